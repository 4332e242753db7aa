/* JSON and JSON Lines, as rows of named values. A row is an object with lists
 * of voltages and currents, or one point of a curve; it has the members of the
 * objects around it too, as far as they come before it. */
#ifndef IV_READ_JSON_H
#define IV_READ_JSON_H

#include "io/read/record.h"
#include "io/reader.h"

enum { JSON_DEPTH = 32 };

struct json_level {
	bool is_array;
	size_t first_member;
	long line;
};

/* All zeroes is ready for json_open(). */
struct json {
	struct record names, values; /* of the row */
	long line;		     /* where it starts */
	bool after_array;	     /* one has ended since the row before */
	const char *fault; /* why reading stopped, if not at the end */
	long fault_line;

	const struct read_settings *settings;
	uint64_t offset;
	long lines_passed;
	struct span ahead;
	struct json_level levels[JSON_DEPTH];
	size_t depth, kept;
	bool repeat, has_row;
	struct text name, value, last_row_names;
};

/* Whether the source holds JSON; if so, get ready to read it. */
bool json_open(struct json *json, struct source *source,
	       const struct read_settings *settings);

bool json_next(struct json *json, struct source *source);

/* Have json_next() give this row once more. */
void json_repeat(struct json *json);

void json_release(struct json *json);

#endif
