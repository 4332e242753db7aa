/* Lets libserialport open a pseudo-terminal, by giving it an entry in sysfs and
 * modem lines. Each change of DTR is added to the file "dtr" as 0 or 1. */
/* NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */
/* NOLINTBEGIN(readability-inconsistent-declaration-parameter-name) */
#undef _FILE_OFFSET_BITS
#define _GNU_SOURCE
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <unistd.h>

#define ENTRIES "/sys/class/tty/pts/"

static bool is_entry(const char *path)
{
	return strncmp(path, ENTRIES, strlen(ENTRIES)) == 0;
}

int lstat(const char *path, struct stat *facts)
{
	if (!is_entry(path))
		return fstatat(AT_FDCWD, path, facts, AT_SYMLINK_NOFOLLOW);
	facts->st_mode = S_IFLNK;
	return 0;
}

int lstat64(const char *path, struct stat64 *facts)
{
	if (!is_entry(path))
		return fstatat64(AT_FDCWD, path, facts, AT_SYMLINK_NOFOLLOW);
	facts->st_mode = S_IFLNK;
	return 0;
}

/* What a library that was built before glibc 2.33 calls. */
int __lxstat(int version, const char *path, struct stat *facts)
{
	(void)version;
	return lstat(path, facts);
}

int __lxstat64(int version, const char *path, struct stat64 *facts)
{
	(void)version;
	return lstat64(path, facts);
}

ssize_t readlink(const char *path, char *target, size_t size)
{
	return is_entry(path) ? snprintf(target, size, "virtual")
			      : readlinkat(AT_FDCWD, path, target, size);
}

static void set_lines(int *lines, int wanted)
{
	FILE *const log =
		(*lines ^ wanted) & TIOCM_DTR ? fopen("dtr", "a") : NULL;

	*lines = wanted;
	if (!log)
		return;
	fputc(wanted & TIOCM_DTR ? '1' : '0', log);
	fclose(log);
}

int ioctl(int fd, unsigned long request, ...)
{
	static int lines = TIOCM_DTR | TIOCM_RTS;
	int (*const real)(int, unsigned long, ...) = dlsym(RTLD_NEXT, "ioctl");
	va_list arguments;

	va_start(arguments, request);
	int *const bits = va_arg(arguments, int *);
	va_end(arguments);

	const int result = real(fd, request, bits);

	if (result >= 0 || errno != ENOTTY)
		return result;
	if (request == TIOCMGET)
		*bits = lines;
	else if (request == TIOCMBIS)
		set_lines(&lines, lines | *bits);
	else if (request == TIOCMBIC)
		set_lines(&lines, lines & ~*bits);
	else
		return result;
	return 0;
}
/* NOLINTEND(readability-inconsistent-declaration-parameter-name) */
/* NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */
