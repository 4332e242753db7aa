/* Telling what an input holds without using it up, even if it is a pipe. */
#ifndef IV_PEEK_H
#define IV_PEEK_H

#include "io/table.h"

struct peek {
	const char *const *expected; /* as for table_open() */
	bool is_live; /* wait for no more of a pipe than its first line */
	const void *context;
	int (*judge)(struct table *table, const void *context);
};

/* What `judge` makes of the table's header, or 0 if there is none to be had. It
 * says nothing, which is left to whatever reads the input next. A pipe cannot
 * be rewound, so it is replaced by one that a thread fills with the same bytes.
 */
int peek_at(const char *path, const struct peek *peek);

/* Write all of the bytes; returns 0 or an errno. */
int write_fully(int descriptor, const char *bytes, size_t size);

#endif
