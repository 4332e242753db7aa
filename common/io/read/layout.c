#include "io/read/layout.h"

#include <math.h>
#include <stdlib.h>
#include <strings.h>

#include "io/read/lists.h"
#include "num/array.h"

void layout_clear(struct layout *layout, enum syntax syntax, char separator)
{
	*layout = (struct layout){ .syntax = syntax,
				   .separator = separator,
				   .columns = layout->columns,
				   .capacity = layout->capacity,
				   .traces = layout->traces,
				   .trace_capacity = layout->trace_capacity,
				   .least_cells = SIZE_MAX };
}

static void widen(struct layout *layout, size_t count)
{
	const size_t ready = layout->capacity;
	struct column *const columns = array_reserve(
		layout->columns, &layout->capacity, count, sizeof *columns);

	if (!columns) {
		layout->failed = true;
		return;
	}
	memset(columns + ready, 0,
	       (layout->capacity - ready) * sizeof *columns);
	layout->columns = columns;
	for (; layout->count < count; layout->count++) {
		struct glimpse *const glimpse = &columns[layout->count].glimpse;

		*glimpse = (struct glimpse){ .unit = NO_UNIT };
		for (size_t k = 0; k < SAMPLE_ROWS; k++)
			glimpse->values[k] = NAN;
	}
}

static double hash(struct span text)
{
	uint32_t sum = 2166136261;

	for (size_t k = 0; k < text.size; k++)
		sum = (sum ^ (unsigned char)text.bytes[k]) * 16777619;
	return sum;
}

static void glimpse_marks(struct glimpse *glimpse, struct span cell,
			  double value)
{
	const bool comma = span_has(cell, ',');
	const bool point = span_has(cell, '.');

	glimpse->fractional |= comma || point || value != floor(value);
	glimpse->hundreds |= !comma && !point && fabs(value) >= 100;
	if ((!comma && !point) || (!comma && glimpse->marks == MARK_POINT))
		return;

	const enum decimal_mark mark = cell_mark(cell);

	glimpse->marks |= mark;
	glimpse->open_comma |= comma && !mark;
	glimpse->open_point |= point && !mark;
}

static double glimpse_cell(struct glimpse *glimpse, struct span cell)
{
	struct file_unit unit;
	double value;

	if (cell_quantity(cell, MARK_UNKNOWN, &value, &unit)) {
		glimpse->numbers++;
		glimpse_marks(glimpse, cell, value);
		if (!glimpse->unit.dimension)
			glimpse->unit = unit;
		return value;
	}
	if (cell_is_missing(cell))
		return NAN;
	if (cell_is_list(cell)) {
		glimpse->lists++;
		glimpse->paired |= cell_is_paired(cell);
	} else {
		glimpse->texts++;
	}
	return hash(cell);
}

void layout_glimpse(struct layout *layout, const struct record *row)
{
	widen(layout, row->count);
	layout->failed |= row->overflowed;
	if (layout->failed)
		return;
	for (size_t k = 0; k < row->count; k++) {
		struct glimpse *const glimpse = &layout->columns[k].glimpse;
		const double value = glimpse_cell(glimpse, row->cells[k]);

		if (layout->rows < SAMPLE_ROWS)
			glimpse->values[layout->rows] = value;
	}
	if (layout->rows == SAMPLE_ROWS)
		return;
	layout->rows++;
	if (row->count < layout->least_cells)
		layout->least_cells = row->count;
	if (record_width(row) > layout->widest)
		layout->widest = record_width(row);
}

static void name_column(struct column *column, struct span name,
			struct span unit_name)
{
	struct file_unit unit = NO_UNIT, level;
	double number;

	cell_text(&column->name, span_trim(name));
	cell_text(&column->unit_name, span_trim(unit_name));
	if (column->unit_name.length)
		unit = unit_named(span_of_text(&column->unit_name));
	if (!unit.dimension)
		unit = column->glimpse.unit;
	/* A name such as "800 W/m2" labels a curve. */
	if (cell_quantity(name, MARK_UNKNOWN, &number, &level))
		name = span_of("");
	else
		name = span_of_text(&column->name);
	if (name.size || unit.dimension)
		column->heading = heading_parse(name, unit);
	else
		column->heading =
			(struct heading){ MEANS_NOTHING, RANK_NONE, NO_UNIT };
}

void layout_name(struct layout *layout, const struct record *names,
		 const struct record *units)
{
	static const struct record none;

	names = names ? names : &none;
	units = units ? units : &none;
	widen(layout, names->count);
	layout->named = names->count;
	for (size_t k = 0; k < layout->count; k++)
		name_column(&layout->columns[k], record_cell(names, k),
			    record_cell(units, k));
}

static bool holds_channel(const struct column *column)
{
	return column->role == ROLE_VOLTAGE || column->role == ROLE_CURRENT;
}

/* 1,234 beside 987 may be either. And samples become thousands only on the
 * word of other samples, not on that of some other column. */
static bool is_in_doubt(const struct layout *layout,
			const struct column *column, unsigned of_samples)
{
	const struct glimpse *const seen = &column->glimpse;

	if (!holds_channel(column) && column->role != ROLE_CONDITION)
		return false;
	if (!column->mark)
		return seen->hundreds &&
		       (seen->open_comma ||
			(seen->open_point && layout->separator == ';'));
	return holds_channel(column) && !of_samples && !seen->hundreds &&
	       (column->mark == MARK_COMMA
			? seen->open_point
			: column->mark == MARK_POINT && seen->open_comma);
}

bool layout_find_marks(struct layout *layout, enum decimal_mark given)
{
	unsigned marks = MARK_UNKNOWN, of_samples = MARK_UNKNOWN;

	for (size_t k = 0; k < layout->count; k++) {
		const struct column *const column = &layout->columns[k];

		if (column_is_numeric(column))
			marks |= column->glimpse.marks;
		if (holds_channel(column))
			of_samples |= column->glimpse.marks;
	}
	layout->mark = given ? given : marks;
	for (size_t k = 0; k < layout->count; k++) {
		struct column *const column = &layout->columns[k];
		const struct glimpse *const seen = &column->glimpse;

		column->mark =
			given || !seen->marks ? layout->mark : seen->marks;
		if (!given && is_in_doubt(layout, column, of_samples))
			return layout_refuse(layout, PROBLEM_DECIMAL_MARK,
					     text_string(&column->name));
	}
	return true;
}

bool layout_add_trace(struct layout *layout, size_t voltage, size_t current)
{
	const size_t ready = layout->trace_capacity;
	struct trace *const traces =
		array_reserve(layout->traces, &layout->trace_capacity,
			      layout->trace_count + 1, sizeof *traces);

	if (!traces)
		return layout_refuse(layout, PROBLEM_TOO_WIDE, NULL);
	memset(traces + ready, 0,
	       (layout->trace_capacity - ready) * sizeof *traces);
	layout->traces = traces;

	struct trace *const trace = &traces[layout->trace_count++];

	trace->voltage = voltage;
	trace->current = current;
	trace->time = NOWHERE;
	trace->curve.count = 0;
	text_clear(&trace->label);
	return true;
}

size_t layout_next_with(const struct layout *layout, size_t from,
			enum role role)
{
	for (size_t k = from; k < layout->count; k++)
		if (layout->columns[k].role == role)
			return k;
	return NOWHERE;
}

/* "CH1" also stands for "CH1 (V)". */
static bool is_stem_of(const char *stem, const char *name)
{
	const size_t size = strlen(stem);

	if (strncasecmp(stem, name, size) != 0)
		return false;

	const char next = name[size + strspn(name + size, " ")];

	return next && strchr("([/", next);
}

size_t layout_find_column(struct layout *layout, const char *wanted)
{
	char *end;
	const long number = strtol(wanted, &end, 10);

	if (!*end && number >= 1 && (size_t)number <= layout->count)
		return (size_t)number - 1;
	for (int pass = 0; pass < 3 && *wanted; pass++)
		for (size_t k = 0; k < layout->count; k++) {
			const char *const name =
				text_string(&layout->columns[k].name);

			if (pass == 0	? strcmp(name, wanted) == 0
			    : pass == 1 ? strcasecmp(name, wanted) == 0
					: is_stem_of(wanted, name))
				return k;
		}
	layout_refuse(layout, PROBLEM_NO_SUCH_COLUMN, wanted);
	return NOWHERE;
}

void layout_release(struct layout *layout)
{
	for (size_t k = 0; k < layout->capacity; k++) {
		text_release(&layout->columns[k].name);
		text_release(&layout->columns[k].unit_name);
		text_release(&layout->columns[k].tag);
		text_release(&layout->columns[k].cell);
	}
	for (size_t k = 0; k < layout->trace_capacity; k++) {
		text_release(&layout->traces[k].label);
		curve_release(&layout->traces[k].curve);
	}
	free(layout->columns);
	free(layout->traces);
}

bool column_is_numeric(const struct column *column)
{
	return column->glimpse.numbers >
	       column->glimpse.texts + column->glimpse.lists;
}

bool column_is_constant(const struct layout *layout,
			const struct column *column)
{
	for (size_t k = 1; k < layout->rows; k++)
		if (column->glimpse.values[k] != column->glimpse.values[0])
			return false;
	return layout->rows >= 4;
}

bool column_counts_rows(const struct layout *layout,
			const struct column *column)
{
	const double *const values = column->glimpse.values;

	for (size_t k = 1; k < layout->rows; k++)
		if (values[k] != values[0] + (double)k)
			return false;
	return layout->rows >= 3 && !column->glimpse.fractional &&
	       (values[0] == 0 || values[0] == 1);
}

bool column_number(const struct column *column, struct span cell, double *value)
{
	const struct file_unit ours = column->heading.unit;
	struct file_unit unit;

	if (!cell_quantity(cell, column->mark, value, &unit))
		return false;
	if (!unit.dimension ||
	    (unit.dimension == DIMENSION_CAPACITANCE && ours.offset != 0))
		return true;
	*value = (unit_apply(unit, *value) - ours.offset) / ours.scale;
	return unit.dimension == ours.dimension;
}
