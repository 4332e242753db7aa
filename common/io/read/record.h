/* Lines split into cells, by libcsv. */
#ifndef IV_READ_RECORD_H
#define IV_READ_RECORD_H

#include <csv.h>

#include "io/read/source.h"

/* In order of preference. A space stands for any run of spaces and tabs. */
#define SEPARATORS "\t;,| "

/* All zeroes is an empty record. Cells end with a NUL, and last until the
 * next split. */
struct record {
	struct span *cells;
	size_t count, capacity;
	bool open_quote; /* was never closed, and is taken as a character */
	bool overflowed; /* MAX_COLUMNS, or memory */

	struct text store, scratch;
	struct csv_parser parser;
	bool has_parser;
	char separator;
};

/* Split bytes that do not belong to this record. */
void record_split(struct record *record, struct span line, char separator);

/* Split the line that source_line() has just given. If a quoted field goes on
 * in later lines, take those too and move the cursor; `line` is then stale. */
void record_read(struct record *record, struct source *source,
		 struct cursor *cursor, struct span line, char separator);

/* Build a record cell by cell, from bytes that do not belong to it. */
void record_truncate(struct record *record, size_t count);
void record_add(struct record *record, struct span cell);
void record_copy(struct record *copy, const struct record *original);

/* Empty past the last cell. */
static inline struct span record_cell(const struct record *record, size_t index)
{
	return index < record->count ? record->cells[index]
				     : (struct span){ "", 0 };
}

size_t record_width(const struct record *record);  /* to the last filled cell */
size_t record_filled(const struct record *record); /* cells that are */

bool records_equal(const struct record *one, const struct record *other);

void record_release(struct record *record);

const char *separator_name(char separator);

/* A row that starts with #DIV/0! or the like is no comment. */
bool starts_with_sheet_error(struct span line);

#endif
