/* A table in memory, with a row for each sweep or each row of results. */
#ifndef IVPLOT_SHEET_H
#define IVPLOT_SHEET_H

#include "../pool.h"

enum content { CONTENT_NONE, CONTENT_NUMBER, CONTENT_DATE, CONTENT_TEXT };

struct sheet_cell {
	size_t words; /* an offset into the column's; 0 for an empty cell */
	double value;
};

struct sheet_column {
	struct text name, words;
	struct sheet_cell *cells;
	size_t count, capacity;
	size_t filled, numbers, dates;
	bool is_result; /* worked out here, rather than read */

	/* Dates are kept as the clock of the first one's zone shows them. */
	bool has_zone;
	double zone_s;
};

/* All zeroes is an empty sheet. */
struct sheet {
	struct sheet_column *columns;
	size_t column_count, capacity, rows;
};

/* The column of exactly this name, which is added if it is new. The pointer
 * lasts until another is added. */
struct sheet_column *sheet_claim(struct sheet *sheet, const char *name);

/* Fill a cell of the last row, once. `number` is NAN unless the words are one.
 */
void sheet_put(struct sheet *sheet, struct sheet_column *column,
	       const char *words, double number);

/* By its name in any case, with or without its unit; or NULL. */
const struct sheet_column *sheet_find(const struct sheet *sheet,
				      const char *name);

/* The same, for what a user has asked for: NULL comes after a message. */
const struct sheet_column *sheet_require(const struct sheet *sheet,
					 const char *option, const char *name);

/* These take NULL for a column that is all empty. */
enum content sheet_content(const struct sheet_column *column);
const char *sheet_words(const struct sheet_column *column, size_t row);
double sheet_value(const struct sheet_column *column, size_t row);

void sheet_release(struct sheet *sheet);

#endif
