#include "support/run.h"

#include <fcntl.h>
#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

#include "num/array.h"

#define SHARED TEST_ROOT "/../shared"

/* Criterion gives each test a process, so these are the test's own. */
static char scratch[] = "/tmp/ivtrace-test-XXXXXX";
static bool has_scratch;
static void **memories;
static size_t memory_count, memory_capacity;

static int remove_entry(const char *path, const struct stat *status, int type,
			struct FTW *walk)
{
	(void)status, (void)type, (void)walk;
	return remove(path);
}

__attribute__((destructor)) static void clean_up(void)
{
	if (has_scratch)
		nftw(scratch, remove_entry, 16, FTW_DEPTH | FTW_PHYS);
	while (memory_count)
		free(memories[--memory_count]);
	free(memories);
}

void *kept(void *memory)
{
	memories = array_reserve(memories, &memory_capacity, memory_count + 1,
				 sizeof *memories);
	if (!memory || !memories)
		abort();
	return memories[memory_count++] = memory;
}

PRINTF_LIKE(1, 0)
static const char *vformatted(const char *format, va_list arguments)
{
	struct text text = { 0 };

	text_vprintf(&text, format, arguments);
	return text.length ? kept(text.bytes) : "";
}

const char *formatted(const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	const char *string = vformatted(format, arguments);
	va_end(arguments);
	return string;
}

const char *scratch_path(const char *name)
{
	if (!has_scratch)
		cr_assert(mkdtemp(scratch));
	has_scratch = true;
	return formatted("%s/%s", scratch, name);
}

void write_scratch_bytes(const char *name, const void *bytes, size_t size)
{
	FILE *file = fopen(scratch_path(name), "wb");

	cr_assert(file, "cannot write %s", name);
	cr_assert_eq(fwrite(bytes, 1, size, file), size);
	cr_assert_eq(fclose(file), 0);
}

void write_scratch(const char *name, const char *content)
{
	write_scratch_bytes(name, content, strlen(content));
}

const char *read_whole(const char *path)
{
	FILE *file = fopen(path, "rb");
	struct text text = { 0 };
	char block[1 << 16];
	size_t size;

	cr_assert(file, "cannot read %s", path);
	while ((size = fread(block, 1, sizeof block, file)) > 0)
		text_add_bytes(&text, block, size);
	fclose(file);
	return text.length ? kept(text.bytes) : "";
}

const char *need_shared(const char *name)
{
	const char *path = formatted(SHARED "/%s", name);

	if (access(path, R_OK) != 0)
		cr_skip_test("skipped: ../shared/%s is not here", name);
	return path;
}

static void redirect(int descriptor, const char *path, int flags)
{
	int opened = open(path, flags, 0600);

	if (opened < 0 || dup2(opened, descriptor) < 0)
		_exit(126);
	close(opened);
}

static struct result run_command(const char *command)
{
	const char *out = scratch_path(".stdout");
	const char *err = scratch_path(".stderr");
	const char *other = getenv("TEST_PROGRAMS");
	const char *path = formatted("%s:%s", other ? other : TEST_BUILD "/bin",
				     getenv("PATH"));
	int status = 0;
	pid_t child = fork();

	if (child == 0) {
		redirect(STDIN_FILENO, "/dev/null", O_RDONLY);
		redirect(STDOUT_FILENO, out, O_WRONLY | O_CREAT | O_TRUNC);
		redirect(STDERR_FILENO, err, O_WRONLY | O_CREAT | O_TRUNC);
		setenv("PATH", path, 1);
		setenv("ROOT", TEST_ROOT, 1);
		setenv("BUILD", TEST_BUILD, 1);
		setenv("SHARED", SHARED, 1);
		/* Criterion's sandbox must not follow into the programs. */
		unsetenv("BXFI_MAP");
		if (chdir(scratch) == 0)
			execlp("timeout", "timeout", "-k", "5", "60", "bash",
			       "-o", "pipefail", "-c", command, (char *)NULL);
		_exit(126);
	}
	cr_assert(child > 0 && waitpid(child, &status, 0) == child);

	struct result result = { command, read_whole(out), read_whole(err),
				 WIFEXITED(status) ? WEXITSTATUS(status)
						   : 128 + WTERMSIG(status) };

	/* A sanitizer's exit status may be the very one that a test expects. */
	cr_assert(!strstr(result.err, "Sanitizer") &&
			  !strstr(result.err, "runtime error:"),
		  "%s\n%s", command, result.err);
	return result;
}

struct result run(const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	const char *command = vformatted(format, arguments);
	va_end(arguments);
	return run_command(command);
}

const char *output_of(const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	struct result result = run_command(vformatted(format, arguments));
	va_end(arguments);
	cr_assert_eq(result.status, 0, "status %d from: %s\n%s", result.status,
		     result.command, result.err);
	return result.out;
}
