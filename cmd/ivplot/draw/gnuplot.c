#include "gnuplot.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "cli/diag.h"

extern char **environ;

enum { STREAMS = 3, CHUNK_BYTES = 64 << 10, TAIL_BYTES = 32 };

struct child {
	pid_t id;
	struct pollfd streams[STREAMS]; /* our ends; -1 once closed */
};

/* Both ends get numbers above the standard streams, which may be closed. */
static int open_pipe(int ends[2])
{
	int first[2], error = 0;

	if (pipe(first) != 0)
		return errno;
	for (int k = 0; k < 2; k++) {
		ends[k] = fcntl(first[k], F_DUPFD_CLOEXEC, STREAMS);
		if (ends[k] < 0)
			error = errno;
		close(first[k]);
	}
	return error;
}

/* -d skips the user's start-up file. Given as a file, the script stops at the
 * first error; piped plainly, it would go on. Returns an errno. */
static int start(struct child *child)
{
	char name[] = "gnuplot", defaults[] = "-d", file[] = "/dev/stdin";
	char *const arguments[] = { name, defaults, file, NULL };
	int theirs[STREAMS];
	posix_spawn_file_actions_t actions;
	int error = posix_spawn_file_actions_init(&actions);

	need_memory(!error);
	for (int k = 0; k < STREAMS; k++) {
		int ends[2] = { -1, -1 };

		if (!error)
			error = open_pipe(ends);
		theirs[k] = ends[k != STDIN_FILENO];
		child->streams[k] =
			(struct pollfd){ .fd = ends[k == STDIN_FILENO],
					 .events = k == STDIN_FILENO ? POLLOUT
								     : POLLIN };
		if (!error)
			error = posix_spawn_file_actions_adddup2(&actions,
								 theirs[k], k);
	}
	if (!error)
		error = posix_spawnp(&child->id, name, &actions, NULL,
				     arguments, environ);
	posix_spawn_file_actions_destroy(&actions);
	for (int k = 0; k < STREAMS; k++)
		if (theirs[k] >= 0)
			close(theirs[k]);
	return error;
}

static void finish(struct pollfd *stream)
{
	if (stream->fd >= 0)
		close(stream->fd);
	stream->fd = -1;
}

static bool is_passing(ssize_t size)
{
	return size < 0 && (errno == EINTR || errno == EAGAIN);
}

static void feed(struct pollfd *stream, const struct text *script, size_t *sent)
{
	const ssize_t size = write(stream->fd, script->bytes + *sent,
				   script->length - *sent);

	if (is_passing(size))
		return;
	if (size < 0 || (*sent += (size_t)size) == script->length)
		finish(stream);
}

static void drain(struct pollfd *stream, struct text *into)
{
	char *const room = text_room(into, CHUNK_BYTES);

	need_memory(room);

	const ssize_t size = read(stream->fd, room, CHUNK_BYTES);

	if (is_passing(size))
		return;
	text_advance(into, size > 0 ? (size_t)size : 0);
	if (size <= 0)
		finish(stream);
}

/* All three at once, or each side could wait for the other to read. */
static void converse(struct child *child, const struct text *script,
		     struct text *drawing, struct text *complaints)
{
	struct pollfd *const streams = child->streams;
	size_t sent = 0;

	fcntl(streams[STDIN_FILENO].fd, F_SETFL, O_NONBLOCK);
	while (streams[STDOUT_FILENO].fd >= 0 ||
	       streams[STDERR_FILENO].fd >= 0) {
		if (poll(streams, STREAMS, -1) < 0) {
			if (errno == EINTR)
				continue;
			return;
		}
		if (streams[STDIN_FILENO].revents)
			feed(&streams[STDIN_FILENO], script, &sent);
		if (streams[STDOUT_FILENO].revents)
			drain(&streams[STDOUT_FILENO], drawing);
		if (streams[STDERR_FILENO].revents)
			drain(&streams[STDERR_FILENO], complaints);
	}
}

/* Gnuplot's status is 0 for some failures, so the drawing has to tell. */
static bool is_whole(const struct text *drawing, enum medium medium)
{
	static const char *const endings[] = { [MEDIUM_TEXT] = "\n",
					       [MEDIUM_SVG] = "</svg>",
					       [MEDIUM_HTML] = "</svg>",
					       [MEDIUM_PNG] = "IEND",
					       [MEDIUM_PDF] = "%%EOF" };
	const size_t size = strlen(endings[medium]);

	for (size_t back = size; back <= drawing->length && back < TAIL_BYTES;
	     back++)
		if (memcmp(drawing->bytes + drawing->length - back,
			   endings[medium], size) == 0)
			return true;
	return false;
}

/* The cause is on the last line, below an echo of the command. */
static const char *last_line(struct text *complaints)
{
	while (complaints->length &&
	       strchr(" \t\r\n", complaints->bytes[complaints->length - 1]))
		complaints->bytes[--complaints->length] = '\0';

	const char *const all = text_string(complaints);
	const char *const end = strrchr(all, '\n');
	const char *const line = end ? end + 1 : all;

	return *line ? line + strspn(line, " \t") : "it gave no reason";
}

static bool judge(pid_t id, bool drew, struct text *complaints)
{
	int status = 0;

	while (waitpid(id, &status, 0) < 0 && errno == EINTR)
		;
	if (WIFSIGNALED(status))
		diag("gnuplot was ended by signal %d, so nothing is written; "
		     "try a smaller figure, or run the output of --script",
		     WTERMSIG(status));
	else if (WEXITSTATUS(status) != 0 || !drew)
		diag("gnuplot failed, so nothing is written: %s; check that it "
		     "is version 5.4 or later, with the cairo terminals",
		     last_line(complaints));
	else
		return true;
	return false;
}

bool gnuplot_run(const struct text *script, enum medium medium,
		 struct text *drawing)
{
	struct child child = { 0 };
	struct text complaints = { 0 };
	const int error = start(&child);

	if (error)
		diag("cannot run gnuplot: %s; install it (gnuplot-nox on "
		     "Debian and Ubuntu) and have it on PATH",
		     strerror(error));
	else
		converse(&child, script, drawing, &complaints);
	for (int k = 0; k < STREAMS; k++)
		finish(&child.streams[k]);

	const bool done = !error && judge(child.id, is_whole(drawing, medium),
					  &complaints);

	text_release(&complaints);
	return done;
}
