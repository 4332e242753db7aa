#include "peek.h"

#include <errno.h>
#include <pthread.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "cli/diag.h"

enum { RELAY_SIZE = 65536 };

struct relay {
	int from, to;
	size_t size;
	char bytes[RELAY_SIZE];
};

static bool write_all(int to, const char *bytes, size_t size)
{
	while (size > 0) {
		const ssize_t written = write(to, bytes, size);

		if (written < 0 && errno != EINTR)
			return false;
		if (written > 0) {
			bytes += written;
			size -= (size_t)written;
		}
	}
	return true;
}

/* Add to the relay's bytes; false at the end. */
static bool read_more(struct relay *relay)
{
	ssize_t got;

	do
		got = read(relay->from, relay->bytes + relay->size,
			   RELAY_SIZE - relay->size);
	while (got < 0 && errno == EINTR);
	relay->size += got > 0 ? (size_t)got : 0;
	return got > 0;
}

static void *run_relay(void *argument)
{
	struct relay *const relay = argument;

	while (write_all(relay->to, relay->bytes, relay->size)) {
		relay->size = 0;
		if (!read_more(relay))
			break;
	}
	close(relay->to);
	close(relay->from);
	free(relay);
	return NULL;
}

static size_t peek_pipe(char line[PEEK_SIZE])
{
	struct relay *const relay = calloc(1, sizeof *relay);
	int ends[2];
	pthread_t thread;

	if (!relay || (relay->from = dup(STDIN_FILENO)) < 0 ||
	    pipe(ends) != 0) {
		free(relay);
		return 0;
	}
	relay->to = ends[1];
	while (relay->size < PEEK_SIZE &&
	       !memchr(relay->bytes, '\n', relay->size) && read_more(relay))
		continue;

	const size_t size =
		relay->size < PEEK_SIZE ? relay->size : PEEK_SIZE - 1;

	memcpy(line, relay->bytes, size);
	dup2(ends[0], STDIN_FILENO);
	close(ends[0]);
	if (pthread_create(&thread, NULL, run_relay, relay) == 0) {
		pthread_detach(thread);
	} else {
		diag("cannot start a thread to read the pipe; name a file");
		close(relay->to);
		free(relay);
	}
	return size;
}

void peek_first_line(char line[PEEK_SIZE])
{
	const off_t start = lseek(STDIN_FILENO, 0, SEEK_CUR);
	const ssize_t size =
		start < 0 ? (ssize_t)peek_pipe(line)
			  : pread(STDIN_FILENO, line, PEEK_SIZE - 1, start);

	line[size > 0 ? size : 0] = '\0';
	line[strcspn(line, "\n")] = '\0';
}
