/* The rows of a table of conditions, as they are kept for joining. */
#ifndef IV_READ_LOG_ROWS_H
#define IV_READ_LOG_ROWS_H

#include "io/read/dates.h"
#include "io/reporter.h"
#include "io/tags.h"

struct log_row {
	size_t start; /* of its texts in the store */
	/* Its texts; each of the `values` follows the NUL of the one before. */
	const char *file, *sweep, *timestamp, *values;
	double time_s, clock_s; /* with and without its zone; or NAN */
	long line;
};

/* All zeroes is an empty one. */
struct log_rows {
	struct tags names; /* of the values */
	bool has_file, has_sweep, has_time, has_zone;
	bool units_assumed;
	struct log_row *items;
	size_t count, capacity;
	struct text store;
};

/* False after an error that leaves the table of no use. */
bool log_rows_read(struct log_rows *rows, const char *path,
		   enum date_order order, const struct reporter *reporter);
void log_rows_release(struct log_rows *rows);

/* The time that a timestamp's clock showed, whatever its zone. */
double timestamp_clock_s(const char *timestamp);

#endif
