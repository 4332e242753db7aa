#include "io/read/log_rows.h"

#include <math.h>
#include <stdlib.h>

#include "io/number.h"
#include "io/read/heading.h"
#include "io/read/limits.h"
#include "io/sweep.h"
#include "io/table.h"
#include "io/timestamp.h"
#include "num/array.h"

enum { ISO_ROOM = sizeof "2024-06-21T12:30:05.123456+02:00" };

struct log_value {
	int column;
	struct heading heading; /* with no meaning if it is carried as text */
};

struct log_reading {
	struct log_rows *rows;
	struct table *table;
	const char *path;
	const struct reporter *reporter;
	enum date_order order;
	bool noted_date;
	int file, sweep, dates[2];
	struct log_value values[MAX_TAGS];
};

static struct heading heading_at(const struct table *table, int column)
{
	struct heading heading =
		heading_parse(span_of(table_name(table, column)), NO_UNIT);

	if (heading.meaning == MEANS_TIME && !heading.unit.dimension)
		heading.meaning = MEANS_DATE;
	return heading;
}

static bool is_best(const struct table *table, int column, struct heading own)
{
	for (int k = 0; k < table_width(table); k++) {
		const struct heading other = heading_at(table, k);

		if (other.meaning == own.meaning &&
		    (other.rank > own.rank ||
		     (other.rank == own.rank && k < column)))
			return false;
	}
	return true;
}

static void add_value(struct log_reading *reading, int column,
		      struct heading heading)
{
	struct tags *const names = &reading->rows->names;
	const char *name = table_name(reading->table, column);

	if (is_condition(heading.meaning) &&
	    is_best(reading->table, column, heading))
		name = condition_tag(heading.meaning);
	else if (is_condition(heading.meaning) || heading.rank != RANK_OURS)
		heading.meaning = MEANS_NOTHING;
	else
		return;
	if (!*name || tags_get(names, name))
		return;
	reading->rows->units_assumed |= condition_is_unsure(heading);
	reading->values[names->count] = (struct log_value){ column, heading };
	tags_append(names, name, "");
}

static bool sort_columns(struct log_reading *reading)
{
	struct log_rows *const rows = reading->rows;
	size_t dates = 0, conditions = 0;

	reading->file = reading->sweep = NO_COLUMN;
	reading->dates[0] = reading->dates[1] = NO_COLUMN;
	for (int k = 0; k < table_width(reading->table) && k < MAX_TAGS; k++) {
		const struct heading heading = heading_at(reading->table, k);
		struct words words;

		words_split(&words, span_of(table_name(reading->table, k)));
		conditions += is_condition(heading.meaning);
		if (reading->file == NO_COLUMN &&
		    words_have(&words,
			       "file filename path datei archivo fichier"))
			reading->file = k;
		else if (reading->sweep == NO_COLUMN &&
			 heading.meaning == MEANS_SWEEP)
			reading->sweep = k;
		else if (dates < 2 && heading.meaning == MEANS_DATE)
			reading->dates[dates++] = k;
		else
			add_value(reading, k, heading);
	}
	rows->has_file = reading->file != NO_COLUMN;
	rows->has_sweep = reading->sweep != NO_COLUMN;
	rows->has_time = dates > 0;
	if (!rows->has_file && !rows->has_sweep && !rows->has_time)
		report(reading->reporter, SEVERITY_ERROR, reading->path, 0,
		       "nothing says which sweep a row belongs to; add a "
		       "column "
		       "file, sweep or timestamp");
	else if (!conditions)
		report(reading->reporter, SEVERITY_ERROR, reading->path, 0,
		       "no column holds a condition; name them "
		       "like " TAG_IRRADIANCE " and " TAG_CELL_TEMP);
	return conditions &&
	       (rows->has_file || rows->has_sweep || rows->has_time);
}

static void store(struct log_rows *rows, const char *text)
{
	text_add_bytes(&rows->store, text, strlen(text) + 1);
}

static void store_value(struct log_reading *reading, struct log_value value)
{
	const char *const text = table_text(reading->table, value.column);
	double number = table_number(reading->table, value.column);
	char converted[NUMBER_SIZE];
	struct file_unit unit;

	if (!value.heading.meaning) {
		store(reading->rows, text);
		return;
	}
	if (isnan(number) &&
	    cell_quantity(span_of(text), MARK_UNKNOWN, &number, &unit))
		value.heading.unit = unit;
	else if (isnan(table_number(reading->table, value.column)))
		number = NAN;
	if (isnan(number) && !cell_is_missing(span_of(text)))
		report(reading->reporter, SEVERITY_ERROR, reading->path,
		       table_line(reading->table),
		       "\"%.40s\" under %s is no number, and is left out; mend "
		       "it",
		       text, table_name(reading->table, value.column));
	number_format(converted, condition_value(value.heading, number),
		      RESULT_DIGITS);
	store(reading->rows, converted);
}

/* The date is kept as written, since a later row may show its order. */
static bool store_row(struct log_reading *reading)
{
	struct log_rows *const rows = reading->rows;
	struct table *const table = reading->table;
	struct log_row *const items = array_reserve(
		rows->items, &rows->capacity, rows->count + 1, sizeof *items);
	struct moment moment = { 0 };

	if (!items)
		return false;
	rows->items = items;
	items[rows->count++] = (struct log_row){ .start = rows->store.length,
						 .line = table_line(table) };
	store(rows, table_text(table, reading->file));
	store(rows, table_text(table, reading->sweep));
	for (size_t k = 0; k < 2; k++) {
		const char *const date = table_text(table, reading->dates[k]);

		moment_read(&moment, span_of(date), &reading->order);
		store(rows, date);
	}
	/* Room for the timestamp. */
	text_printf(&rows->store, "%*s", ISO_ROOM, "");
	for (size_t k = 0; k < rows->names.count; k++)
		store_value(reading, reading->values[k]);
	return !rows->store.failed;
}

static char *next_text(char *text)
{
	return text + strlen(text) + 1;
}

double timestamp_clock_s(const char *timestamp)
{
	const char *const time = strchr(timestamp, ':');
	const size_t size =
		time ? (size_t)(time - timestamp) + strcspn(time, "Z+-")
		     : strlen(timestamp);
	char clock[ISO_ROOM];

	if (size >= sizeof clock)
		return NAN;
	memcpy(clock, timestamp, size);
	clock[size] = '\0';
	return timestamp_parse(clock);
}

static bool complete_row(struct log_reading *reading, struct log_row *row,
			 struct text *iso)
{
	struct log_rows *const rows = reading->rows;
	char *const sweep = next_text(rows->store.bytes + row->start);
	char *const date = next_text(sweep), *const time = next_text(date);
	char *const timestamp = next_text(time);
	const bool is_key = !rows->has_file && !rows->has_sweep;
	struct moment moment = { 0 };

	moment_read(&moment, span_of(date), &reading->order);
	if (!moment.has_date || !moment.has_time)
		moment_read(&moment, span_of(time), &reading->order);
	moment_write(iso, &moment);
	memcpy(timestamp, text_string(iso), iso->length + 1);
	row->file = rows->store.bytes + row->start;
	row->sweep = sweep;
	row->timestamp = timestamp;
	row->values = timestamp + ISO_ROOM;
	row->time_s = timestamp_parse(timestamp);
	row->clock_s = timestamp_clock_s(timestamp);
	rows->has_zone |= moment.has_zone;
	if (moment.ambiguous && !reading->noted_date)
		report(reading->reporter,
		       is_key ? SEVERITY_ERROR : SEVERITY_NOTE, reading->path,
		       row->line,
		       "the date \"%s\" can be read in more than one order; "
		       "give "
		       "--date-order dmy, mdy or ymd",
		       date);
	else if (is_key && !moment.has_date)
		report(reading->reporter, SEVERITY_ERROR, reading->path,
		       row->line,
		       "\"%.40s\" is no date, so the row is left out; write it "
		       "like 2024-06-21T12:30:00",
		       date);
	reading->noted_date |= moment.ambiguous;
	return !(is_key && moment.ambiguous);
}

static bool read_all(struct log_reading *reading)
{
	struct log_rows *const rows = reading->rows;
	struct text iso = { 0 };
	bool good = sort_columns(reading);

	if (!reading->order)
		reading->order = date_order_stated(
			span_of(table_name(reading->table, reading->dates[0])));
	while (good && table_next(reading->table))
		if (!(good = store_row(reading)))
			report(reading->reporter, SEVERITY_ERROR, reading->path,
			       0, "out of memory");
	for (size_t k = 0; good && k < rows->count; k++)
		good = complete_row(reading, &rows->items[k], &iso);
	text_release(&iso);
	return good;
}

bool log_rows_read(struct log_rows *rows, const char *path,
		   enum date_order order, const struct reporter *reporter)
{
	static const char *const keys[] = { "file",	 "filename", "sweep",
					    "timestamp", "date",     "time",
					    NULL };
	struct log_reading reading = { .rows = rows,
				       .table =
					       table_open(path, keys, reporter),
				       .path = path,
				       .reporter = reporter,
				       .order = order };
	const bool good = reading.table && read_all(&reading);

	table_close(reading.table);
	return good;
}

void log_rows_release(struct log_rows *rows)
{
	tags_release(&rows->names);
	text_release(&rows->store);
	free(rows->items);
}
