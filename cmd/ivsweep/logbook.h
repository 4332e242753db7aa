/* Where the sweeps go: standard output, or the end of a file. */
#ifndef IV_LOGBOOK_H
#define IV_LOGBOOK_H

#include "cli/output.h"
#include "io/columns.h"
#include "io/sweep.h"

struct logbook {
	const char *path; /* NULL for standard output */
	struct output output;
	int fd;
	bool regular, durable, failed;
	bool has_header; /* one is in force, with these columns */
	struct columns columns;
	long last_label;
	struct text pending;
};

/* `path` may be NULL or "-". A durable log puts each sweep on the disk before
 * the next is taken. False after a message. */
bool logbook_open(struct logbook *logbook, const char *path, bool durable);

/* Give the sweep a label that is new in the file, and write it whole and at
 * once. False if nothing more can be written. */
bool logbook_write(struct logbook *logbook, struct sweep *sweep);

/* The status with which to exit. */
enum status logbook_close(struct logbook *logbook, enum status status);

#endif
