#include "io/table.h"

#include <math.h>
#include <stdlib.h>
#include <strings.h>

#include "io/read/limits.h"
#include "io/read/record.h"
#include "io/read/units.h"
#include "num/array.h"

enum { HEADER_SEARCH_LINES = 100, SAMPLE_ROWS = 12 };

struct table_column {
	struct text name, cell;
	struct file_unit unit;
};

struct table {
	const char *path;
	const struct reporter *reporter;
	struct source source;
	struct cursor cursor;
	struct record header, row;
	struct table_column *columns;
	int width;
	long line;
	char separator;
	enum decimal_mark mark;
};

/* A line that may be the header, with a separator. */
struct candidate {
	struct cursor start;
	char separator;
	size_t score;
};

static struct file_unit split_name(const char *name, struct text *stem)
{
	struct words words;
	bool bare;

	words_split(&words, span_of(name));

	struct file_unit unit = unit_take(&words, &bare);

	if (bare && words.count == 1)
		unit = NO_UNIT;
	else if (bare)
		words.count--;
	text_clear(stem);
	for (size_t k = 0; k < words.count; k++)
		text_add(stem, words.items[k].letters);
	return unit;
}

static bool names_match(const char *one, const char *other)
{
	struct text stems[2] = { { 0 } };
	const enum dimension first = split_name(one, &stems[0]).dimension;
	const enum dimension second = split_name(other, &stems[1]).dimension;
	const bool match =
		stems[0].length && (!first || !second || first == second) &&
		span_equals(span_of_text(&stems[0]), span_of_text(&stems[1]));

	text_release(&stems[0]);
	text_release(&stems[1]);
	return match;
}

static bool is_comment(struct span line)
{
	return line.size && *line.bytes == '#' &&
	       !starts_with_sheet_error(line);
}

static bool read_header(struct table *table, struct cursor *cursor,
			char separator)
{
	struct span line;

	if (!source_line(&table->source, cursor, &line))
		return false;
	if (is_comment(line) && line.size > 1 && line.bytes[1] != separator)
		line = span_from(line, 1);
	record_read(&table->header, &table->source, cursor, line, separator);
	return true;
}

static bool read_row(struct table *table, struct cursor *cursor, char separator)
{
	struct span line;

	while (source_line(&table->source, cursor, &line)) {
		const bool comment = is_comment(line);

		table->line = cursor->line;
		record_read(&table->row, &table->source, cursor, line,
			    separator);
		/* A row may start with a name such as #1. */
		if (comment && (table->row.count < table->header.count ||
				table->row.count == 1 ||
				!is_ascii_digit(table->row.cells[0].bytes[1])))
			continue;
		if (record_filled(&table->row))
			return true;
	}
	return false;
}

static bool has_expected(const struct record *header,
			 const char *const *expected)
{
	for (; expected && *expected; expected++)
		for (size_t k = 0; k < header->count; k++)
			if (strcasecmp(header->cells[k].bytes, *expected) ==
				    0 ||
			    names_match(header->cells[k].bytes, *expected))
				return true;
	return false;
}

/* 0 unless the line is words, and the rows below it are no wider. Of headers
 * that fit, one with an expected name wins, and then the one with most names;
 * spaces come last, since they split titles as well. */
static size_t score_header(struct table *table, struct cursor cursor,
			   char separator, const char *const *expected)
{
	const struct record *const header = &table->header;
	size_t rows = 0, fitting = 0;

	if (!read_header(table, &cursor, separator) || !record_filled(header))
		return 0;
	for (size_t k = 0; k < header->count; k++)
		if (cell_is_number(header->cells[k]))
			return 0;
	for (; rows < SAMPLE_ROWS && read_row(table, &cursor, separator);
	     rows++)
		fitting += record_width(&table->row) <= header->count &&
			   2 * table->row.count > record_width(header);

	const size_t names = record_filled(header);
	const size_t rank = names == 1 ? 1 : separator == ' ' ? 2 : 2 + names;

	if (has_expected(header, expected))
		return 2 * MAX_COLUMNS + (2 * fitting >= rows ? rank : 0);
	return 2 * fitting >= rows ? rank : 0;
}

static struct candidate find_header(struct table *table,
				    const char *const *expected)
{
	struct candidate best = { .score = 0 };
	struct cursor cursor = { 0 }, start = cursor;
	struct span line;

	while (cursor.line < HEADER_SEARCH_LINES &&
	       cursor.offset < MAX_PREAMBLE_BYTES &&
	       source_line(&table->source, &cursor, &line)) {
		for (const char *at = ",;\t| "; *at; at++) {
			const size_t score =
				score_header(table, start, *at, expected);

			if (score > best.score)
				best = (struct candidate){ start, *at, score };
		}
		if (best.score > (expected ? 2 * MAX_COLUMNS + 2 : 2))
			break;
		start = cursor;
	}
	return best;
}

static enum decimal_mark find_mark(struct table *table)
{
	struct cursor cursor = table->cursor;
	unsigned marks = MARK_UNKNOWN;

	for (int rows = 0;
	     rows < SAMPLE_ROWS && read_row(table, &cursor, table->separator);
	     rows++)
		for (size_t k = 0; k < table->row.count; k++)
			if (cell_is_number(table->row.cells[k]))
				marks |= cell_mark(table->row.cells[k]);
	return marks;
}

static bool name_columns(struct table *table)
{
	table->columns =
		calloc(table->header.count + 1, sizeof *table->columns);
	if (!table->columns)
		return false;
	table->width = (int)record_width(&table->header);
	for (int k = 0; k < table->width; k++) {
		struct table_column *const column = &table->columns[k];

		cell_text(&column->name, span_trim(table->header.cells[k]));
		column->unit =
			split_name(text_string(&column->name), &column->cell);
	}
	return true;
}

static bool start(struct table *table, const char *const *expected)
{
	const struct candidate header = find_header(table, expected);

	if (!header.score) {
		source_report(&table->source, table->path, table->reporter);
		if (!source_failed(&table->source))
			report(table->reporter, SEVERITY_ERROR, table->path, 0,
			       "no header found; start the table with a line "
			       "that names its columns");
		return false;
	}
	table->cursor = header.start;
	table->separator = header.separator;
	read_header(table, &table->cursor, table->separator);
	table->mark = find_mark(table);
	table->row.count = 0;
	table->line = header.start.line + 1;
	if (name_columns(table))
		return true;
	report(table->reporter, SEVERITY_ERROR, table->path, 0,
	       "out of memory");
	return false;
}

struct table *table_open(const char *path, const char *const *expected,
			 const struct reporter *reporter)
{
	struct table *const table = calloc(1, sizeof *table);

	if (!table) {
		report(reporter, SEVERITY_ERROR, path, 0, "out of memory");
		return NULL;
	}
	table->path = path;
	table->reporter = reporter;
	source_open(&table->source, path);
	if (start(table, expected))
		return table;
	table_close(table);
	return NULL;
}

int table_width(const struct table *table)
{
	return table->width;
}

static bool has_column(const struct table *table, int column)
{
	return column >= 0 && column < table->width;
}

const char *table_name(const struct table *table, int column)
{
	return has_column(table, column)
		       ? text_string(&table->columns[column].name)
		       : "";
}

int table_find(const struct table *table, const char *name)
{
	for (int k = 0; k < table->width; k++)
		if (strcasecmp(table_name(table, k), name) == 0)
			return k;
	for (int k = 0; k < table->width; k++)
		if (names_match(table_name(table, k), name))
			return k;
	return NO_COLUMN;
}

static bool repeats_header(const struct table *table)
{
	for (size_t k = 0; k < table->header.count; k++)
		if (!span_equals(record_cell(&table->row, k),
				 table->header.cells[k]))
			return false;
	return true;
}

bool table_next(struct table *table)
{
	const struct record *const row = &table->row;

	for (;;) {
		source_forget(&table->source, table->cursor.offset);
		if (!read_row(table, &table->cursor, table->separator))
			break;
		if (row->open_quote)
			report(table->reporter, SEVERITY_ERROR, table->path,
			       table->line,
			       "a quote is not closed, so the row is left "
			       "out; close or remove it");
		else if (row->overflowed ||
			 record_width(row) > table->header.count)
			report(table->reporter, SEVERITY_ERROR, table->path,
			       table->line,
			       "the row has more cells than the header and is "
			       "left out; quote text that holds %s",
			       separator_name(table->separator));
		else if (!repeats_header(table))
			return true;
	}
	source_report(&table->source, table->path, table->reporter);
	return false;
}

long table_line(const struct table *table)
{
	return table->line;
}

const char *table_text(struct table *table, int column)
{
	if (!has_column(table, column))
		return "";
	cell_text(&table->columns[column].cell,
		  record_cell(&table->row, (size_t)column));
	return text_string(&table->columns[column].cell);
}

double table_number(const struct table *table, int column)
{
	double value;

	return has_column(table, column) &&
			       cell_number(
				       record_cell(&table->row, (size_t)column),
				       table->mark, &value)
		       ? value
		       : NAN;
}

double table_quantity(const struct table *table, int column)
{
	struct file_unit unit;
	double value;

	if (!has_column(table, column) ||
	    !cell_quantity(record_cell(&table->row, (size_t)column),
			   table->mark, &value, &unit))
		return NAN;

	const struct file_unit stated = table->columns[column].unit;

	if (unit.dimension && stated.dimension &&
	    unit.dimension != stated.dimension)
		return NAN;
	return unit_apply(unit.dimension ? unit : stated, value);
}

bool table_is_total(struct table *table)
{
	static const char *const labels[] = { "total", "totals", "sum", "mean",
					      "average" };

	for (size_t k = 0; k < COUNT_OF(labels); k++)
		if (strcasecmp(table_text(table, 0), labels[k]) == 0)
			return true;
	return false;
}

void table_close(struct table *table)
{
	if (!table)
		return;
	for (int k = 0; k < table->width; k++) {
		text_release(&table->columns[k].name);
		text_release(&table->columns[k].cell);
	}
	free(table->columns);
	record_release(&table->header);
	record_release(&table->row);
	source_release(&table->source);
	free(table);
}
