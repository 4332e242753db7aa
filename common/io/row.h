/* Result tables. One function names and fills a row's cells; run with
 * `header` set it writes the header, so the two cannot fall out of step. */
#ifndef IV_ROW_H
#define IV_ROW_H

#include <stdbool.h>

#include "io/sweep.h"
#include "io/text.h"

enum format {
	FORMAT_CSV,
	FORMAT_TABLE, /* aligned columns, for people */
	FORMAT_JSONL, /* has no header */
};

struct row {
	struct text *out;
	enum format format;
	bool header;
	size_t cells, column;
};

struct row row_begin(struct text *out, enum format format, bool header);

/* NAN, infinity, NULL and "" are unknown: an empty cell, or null in JSON. */
void row_number(struct row *row, const char *name, double value);
void row_digits(struct row *row, const char *name, double value, int digits);
void row_text(struct row *row, const char *name, const char *value);

/* A carried value: a number in JSON only if its name ends in a unit. */
void row_tag(struct row *row, const char *name, const char *value);

void row_flags(struct row *row, const struct flags *flags);
void row_sweep_flags(struct row *row, const struct sweep *sweep);
void row_end(struct row *row);

/* The unit in which a column's name ends, as people write it ("W/m²" for
 * irradiance_Wm2), or NULL. *stem_length, if wanted, leaves the ending out. */
const char *column_unit(const char *name, size_t *stem_length);

#endif
