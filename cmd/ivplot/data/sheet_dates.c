#include "sheet_dates.h"

#include <math.h>
#include <strings.h>

#include "io/read/cell.h"
#include "io/read/dates.h"
#include "io/sweep.h"
#include "io/timestamp.h"

enum { MISSES_TO_GIVE_UP = 8 };

/* Only in `timestamp` may a number be a spreadsheet's date. */
static bool read_cell(const struct sheet_column *column, size_t row,
		      struct moment *moment, enum date_order *order)
{
	const char *const words = sheet_words(column, row);

	*moment = (struct moment){ 0 };
	return (isnan(sheet_value(column, row)) ||
		strcasecmp(text_string(&column->name), TAG_TIMESTAMP) == 0) &&
	       moment_read(moment, span_of(words), order) &&
	       (moment->has_date || moment->ambiguous);
}

/* A late row such as 13/04/2024 settles the order for the early ones. */
static bool survey(const struct sheet_column *column, enum date_order *order)
{
	size_t hits = 0, misses = 0;
	struct moment moment;

	for (size_t row = 0;
	     row < column->count && misses < hits + MISSES_TO_GIVE_UP; row++) {
		if (read_cell(column, row, &moment, order))
			hits++;
		else if (*sheet_words(column, row))
			misses++;
	}
	return hits > misses;
}

static void convert(struct sheet_column *column, enum date_order order)
{
	struct text stamp = { 0 };
	struct moment moment;

	column->numbers = 0;
	for (size_t row = 0; row < column->count; row++) {
		double seconds = NAN;

		if (read_cell(column, row, &moment, &order) &&
		    !moment.ambiguous) {
			moment_write(&stamp, &moment);
			seconds = timestamp_parse(text_string(&stamp));
		}
		if (!isnan(seconds) && moment.has_zone) {
			if (!column->has_zone)
				column->zone_s = 60.0 * moment.offset_minutes;
			column->has_zone = true;
			seconds += column->zone_s;
		}
		if (!isnan(seconds))
			column->dates++;
		column->cells[row].value = seconds;
	}
	text_release(&stamp);
}

void sheet_read_dates(struct sheet *sheet, int date_order_option)
{
	for (size_t k = 0; k < sheet->column_count; k++) {
		enum date_order order =
			(enum date_order)(date_order_option + 1);

		if (survey(&sheet->columns[k], &order))
			convert(&sheet->columns[k], order);
	}
}
