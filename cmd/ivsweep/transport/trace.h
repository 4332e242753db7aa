/* A record of the wire: "> " starts what the host sent, "< " what it received,
 * and "# " a comment. */
#ifndef IV_TRACE_H
#define IV_TRACE_H

#include <stdbool.h>
#include <stdio.h>

/* All zeroes records nothing. */
struct trace {
	FILE *file;
	const char *path;
	char direction; /* of the unfinished line, or 0 */
	double start_s, last_s;
};

/* `path` may be NULL. These two give false after a message. */
bool trace_open(struct trace *trace, const char *path);
bool trace_close(struct trace *trace);

void trace_bytes(struct trace *trace, char direction, const char *bytes,
		 size_t size);

#endif
