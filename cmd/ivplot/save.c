#include "save.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cli/diag.h"
#include "cli/peek.h"
#include "pool.h"

static int close_after(int descriptor, int error)
{
	return close(descriptor) != 0 && !error ? errno : error;
}

/* For a device or a pipe, which cannot be replaced. */
static int write_through(const char *path, const struct text *content)
{
	const int descriptor = open(path, O_WRONLY | O_NOCTTY);

	if (descriptor < 0)
		return errno;
	return close_after(descriptor, write_fully(descriptor, content->bytes,
						   content->length));
}

static int write_and_rename(char *draft, const char *path, mode_t mode,
			    const struct text *content)
{
	const int descriptor = mkstemp(draft);

	if (descriptor < 0)
		return errno;

	int error = write_fully(descriptor, content->bytes, content->length);

	fchmod(descriptor, mode); /* a memory card has no permissions to set */
	if (!error && fsync(descriptor) != 0 && errno != EINVAL)
		error = errno;
	error = close_after(descriptor, error);
	if (!error && rename(draft, path) != 0)
		error = errno;
	if (error)
		unlink(draft);
	return error;
}

/* Signals wait until the draft has its name or is gone. */
static int replace(const char *path, mode_t mode, const struct text *content)
{
	const char *const slash = strrchr(path, '/');
	struct text draft = { 0 };
	sigset_t all, before;

	text_printf(&draft, "%.*s.ivplot-XXXXXX",
		    slash ? (int)(slash + 1 - path) : 0, path);
	need_memory(!draft.failed);
	sigfillset(&all);
	pthread_sigmask(SIG_BLOCK, &all, &before);

	const int error = write_and_rename(draft.bytes, path, mode, content);

	pthread_sigmask(SIG_SETMASK, &before, NULL);
	text_release(&draft);
	return error;
}

static int save(const char *path, const struct text *content)
{
	struct stat status;

	if (stat(path, &status) != 0) {
		const mode_t mask = umask(0);

		umask(mask);
		return replace(path, 0666 & ~mask, content);
	}
	if (!S_ISREG(status.st_mode))
		return write_through(path, content);

	char *const target = realpath(path, NULL);
	const int error =
		!target || access(target, W_OK) != 0
			? errno
			: replace(target, status.st_mode & 0777, content);

	free(target);
	return error;
}

bool save_whole(const char *path, const struct text *content)
{
	const int error = save(path, content);
	const bool is_full =
		error == ENOSPC || error == EDQUOT || error == EFBIG;

	if (error)
		diag_at(path, 0, "cannot write: %s; %s", strerror(error),
			is_full ? "make room, or choose another place with -o"
				: "check the name and its directory");
	return !error;
}
