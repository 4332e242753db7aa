#include "peek.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

#include "../save.h"
#include "io/table.h"
#include "num/array.h"

enum { HEAD_BYTES = 16 << 10, PATH_SIZE = 32 };

/* Passes a pipe's head, and then the rest of it, into a new pipe. */
struct relay {
	int from, to;
	size_t size;
	char bytes[HEAD_BYTES];
};

static bool has_exactly(const struct table *table, const char *name)
{
	return strcasecmp(table_name(table, table_find(table, name)), name) ==
	       0;
}

/* Instruments write "Isc" and the like beside their samples, so only our own
 * spelling counts, unless the user has named the column. */
static enum holding classify(const struct table *table, const char *wanted)
{
	if (has_exactly(table, "marked") && has_exactly(table, "capacitance_F"))
		return HOLDS_CHART;
	if (table_find(table, "voltage_V") != NO_COLUMN ||
	    table_find(table, "V") != NO_COLUMN)
		return HOLDS_SWEEPS;
	if (has_exactly(table, "pmp_W") || has_exactly(table, "isc_A") ||
	    has_exactly(table, "voc_V") ||
	    (wanted && has_exactly(table, wanted)))
		return HOLDS_RESULTS;
	return HOLDS_SWEEPS;
}

static enum holding look_into(const char *path, const char *wanted)
{
	const char *const expected[] = { "voltage_V", "pmp_W", "isc_A", wanted,
					 NULL };
	struct table *const table = table_open(path, expected, NULL);
	const enum holding holding =
		table ? classify(table, wanted) : HOLDS_SWEEPS;

	table_close(table);
	return holding;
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

static void *pass_on(void *context)
{
	struct relay *const relay = context;
	ssize_t got = (ssize_t)relay->size;

	while (got > 0 &&
	       write_fully(relay->to, relay->bytes, (size_t)got) == 0)
		got = read_waiting(relay->from, relay->bytes,
				   sizeof relay->bytes);

	const int from = relay->from, to = relay->to;

	free(relay);
	close(from);
	close(to);
	return NULL;
}

/* The head goes through a pipe of its own, which may take only a part. */
static enum holding look_into_head(const struct relay *relay,
				   const char *wanted)
{
	enum holding holding = HOLDS_SWEEPS;
	char path[PATH_SIZE];
	int ends[2];

	if (pipe(ends) != 0)
		return holding;
	fcntl(ends[1], F_SETFL, O_NONBLOCK);
	write_fully(ends[1], relay->bytes, relay->size);
	close(ends[1]);
	snprintf(path, sizeof path, "/dev/fd/%d", ends[0]);
	holding = look_into(path, wanted);
	close(ends[0]);
	return holding;
}

/* Signals are left to the main thread, which holds them off while it saves. */
static void start_relay(struct relay *relay)
{
	sigset_t all, before;
	pthread_t thread;

	sigfillset(&all);
	pthread_sigmask(SIG_BLOCK, &all, &before);
	need_memory(pthread_create(&thread, NULL, pass_on, relay) == 0);
	pthread_detach(thread);
	pthread_sigmask(SIG_SETMASK, &before, NULL);
}

/* The new pipe takes the descriptor's number, so it keeps its name as well. */
static enum holding look_into_pipe(int descriptor, const char *wanted)
{
	struct relay *const relay = calloc(1, sizeof *relay);
	int ends[2];
	ssize_t got;

	need_memory(relay && pipe(ends) == 0);
	relay->from = fcntl(descriptor, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
	relay->to = fcntl(ends[1], F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
	need_memory(relay->from >= 0 && relay->to >= 0 &&
		    dup2(ends[0], descriptor) >= 0);
	close(ends[0]);
	close(ends[1]);
	while (relay->size < HEAD_BYTES &&
	       (got = read_waiting(relay->from, relay->bytes + relay->size,
				   HEAD_BYTES - relay->size)) > 0)
		relay->size += (size_t)got;

	const enum holding holding = look_into_head(relay, wanted);

	start_relay(relay);
	return holding;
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

enum holding peek_at_input(const struct plot_options *options)
{
	const struct string_list *const files = &options->input.files;
	const char *const path = files->count ? files->items[0] : "-";
	const char *const wanted =
		options->y_columns.count ? options->y_columns.items[0] : NULL;
	const int descriptor = descriptor_named(path);
	struct stat status;

	if (options->input.files_from && !files->count)
		return HOLDS_SWEEPS;
	if (descriptor < 0 ? stat(path, &status) : fstat(descriptor, &status))
		return HOLDS_SWEEPS;
	if (descriptor >= 0 &&
	    (S_ISFIFO(status.st_mode) || S_ISSOCK(status.st_mode)))
		return look_into_pipe(descriptor, wanted);
	if (!S_ISREG(status.st_mode))
		return HOLDS_SWEEPS;

	const off_t place =
		descriptor < 0 ? -1 : lseek(descriptor, 0, SEEK_CUR);
	const enum holding holding = look_into(path, wanted);

	if (place >= 0)
		lseek(descriptor, place, SEEK_SET);
	return holding;
}
