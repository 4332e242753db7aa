#include "cli/peek.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cli/diag.h"
#include "num/array.h"

enum { HEAD_BYTES = 16 << 10, PATH_SIZE = 32 };

/* Passes a pipe's head, and then the rest of it, into a new pipe. */
struct relay {
	int from, to;
	size_t size;
	char bytes[HEAD_BYTES];
};

int write_fully(int descriptor, const char *bytes, size_t size)
{
	while (size > 0) {
		const ssize_t written = write(descriptor, bytes, size);

		if (written < 0 && errno == EINTR)
			continue;
		if (written < 0)
			return errno;
		bytes += written;
		size -= (size_t)written;
	}
	return 0;
}

static int look_into(const char *path, const struct peek *peek)
{
	struct table *const table = table_open(path, peek->expected, NULL);
	const int verdict = table ? peek->judge(table, peek->context) : 0;

	table_close(table);
	return verdict;
}

static ssize_t read_waiting(int descriptor, char *bytes, size_t size)
{
	struct pollfd readable = { .fd = descriptor, .events = POLLIN };
	ssize_t got;

	while ((got = read(descriptor, bytes, size)) < 0 &&
	       (errno == EINTR || errno == EAGAIN))
		poll(&readable, 1, -1);
	return got;
}

/* The reader may end the program once the pipe closes, so that comes last. */
static void close_relay(struct relay *relay)
{
	const int from = relay->from, to = relay->to;

	free(relay);
	if (from >= 0)
		close(from);
	if (to >= 0)
		close(to);
}

static void *pass_on(void *context)
{
	struct relay *const relay = context;
	ssize_t got = (ssize_t)relay->size;

	while (got > 0 &&
	       write_fully(relay->to, relay->bytes, (size_t)got) == 0)
		got = read_waiting(relay->from, relay->bytes,
				   sizeof relay->bytes);
	close_relay(relay);
	return NULL;
}

/* The head goes through a pipe of its own, which may take only a part. */
static int look_into_head(const struct relay *relay, const struct peek *peek)
{
	char path[PATH_SIZE];
	int ends[2];

	if (pipe(ends) != 0)
		return 0;
	fcntl(ends[1], F_SETFL, O_NONBLOCK);
	write_fully(ends[1], relay->bytes, relay->size);
	close(ends[1]);
	snprintf(path, sizeof path, "/dev/fd/%d", ends[0]);

	const int verdict = look_into(path, peek);

	close(ends[0]);
	return verdict;
}

/* Signals are left to the main thread, which may want to hold them off. */
static void start_relay(struct relay *relay)
{
	sigset_t all, before;
	pthread_t thread;

	sigfillset(&all);
	pthread_sigmask(SIG_BLOCK, &all, &before);
	if (pthread_create(&thread, NULL, pass_on, relay) == 0) {
		pthread_detach(thread);
	} else {
		diag("cannot start a thread to read the pipe; name a file");
		close_relay(relay);
	}
	pthread_sigmask(SIG_SETMASK, &before, NULL);
}

/* The new pipe takes the descriptor's number, so it keeps its name as well.
 * NULL, with the descriptor as it was, if that cannot be done. */
static struct relay *open_relay(int descriptor)
{
	struct relay *const relay = calloc(1, sizeof *relay);
	int ends[2];

	if (!relay || pipe(ends) != 0) {
		free(relay);
		return NULL;
	}
	relay->from = fcntl(descriptor, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
	relay->to = fcntl(ends[1], F_DUPFD_CLOEXEC, STDERR_FILENO + 1);

	const bool is_open = relay->from >= 0 && relay->to >= 0 &&
			     dup2(ends[0], descriptor) >= 0;

	close(ends[0]);
	close(ends[1]);
	if (is_open)
		return relay;
	close_relay(relay);
	return NULL;
}

static int look_into_pipe(int descriptor, const struct peek *peek)
{
	struct relay *const relay = open_relay(descriptor);
	ssize_t got;

	if (!relay)
		return 0;
	while (relay->size < HEAD_BYTES &&
	       !(peek->is_live && memchr(relay->bytes, '\n', relay->size)) &&
	       (got = read_waiting(relay->from, relay->bytes + relay->size,
				   HEAD_BYTES - relay->size)) > 0)
		relay->size += (size_t)got;

	const int verdict = look_into_head(relay, peek);

	start_relay(relay);
	return verdict;
}

/* The descriptor that a name such as - or <(command) stands for, or -1. */
static int descriptor_named(const char *path)
{
	static const char *const folders[] = { "/dev/fd/", "/proc/self/fd/" };

	if (strcmp(path, "-") == 0 || strcmp(path, "/dev/stdin") == 0)
		return STDIN_FILENO;
	for (size_t k = 0; k < COUNT_OF(folders); k++)
		if (strncmp(path, folders[k], strlen(folders[k])) == 0)
			return (int)strtol(path + strlen(folders[k]), NULL, 10);
	return -1;
}

int peek_at(const char *path, const struct peek *peek)
{
	const int descriptor = descriptor_named(path);
	struct stat status;

	if (descriptor < 0 ? stat(path, &status) : fstat(descriptor, &status))
		return 0;
	if (descriptor >= 0 &&
	    (S_ISFIFO(status.st_mode) || S_ISSOCK(status.st_mode)))
		return look_into_pipe(descriptor, peek);
	if (!S_ISREG(status.st_mode))
		return 0;

	const off_t place =
		descriptor < 0 ? -1 : lseek(descriptor, 0, SEEK_CUR);
	const int verdict = look_into(path, peek);

	if (place >= 0)
		lseek(descriptor, place, SEEK_SET);
	return verdict;
}
