/* The carried columns of a run. They are settled before the first row, so that
 * the output has one header whatever the inputs hold. */
#ifndef IV_COLUMNS_H
#define IV_COLUMNS_H

#include "io/row.h"
#include "io/tags.h"

/* Holds, as NAME=VALUE;..., the tags that turn up after the header. A
 * backslash protects a following '=', ';' or backslash. */
#define COLUMN_EXTRA "extra"

/* All zeroes is an empty set. */
struct columns {
	struct tags names; /* each one's value is its heading */
	bool timed;	   /* whether samples have time_s */
	bool has_extra;
};

void columns_add(struct columns *columns, const char *name);
void columns_add_sweep(struct columns *columns, const struct sweep *sweep);

/* Give the heading "input_NAME" to carried columns that are named like one in
 * this CSV header, which holds the program's own. */
void columns_avoid(struct columns *columns, const char *header);

/* Add the carried cells to a row; and, last in the row, COLUMN_EXTRA. */
void row_carried(struct row *row, const struct columns *columns,
		 const struct tags *tags);
void row_extra(struct row *row, const struct columns *columns,
	       const struct tags *tags);

/* Turn a COLUMN_EXTRA cell back into tags. False, and nothing is added, if
 * the text is not such a list. */
bool tags_add_extra(struct tags *tags, const char *list);

void columns_release(struct columns *columns);

#endif
