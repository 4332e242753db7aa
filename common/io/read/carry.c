/* The columns beside the samples, from a sweep's rows to its tags. An empty
 * cell is no change, as spreadsheets often fill only a sweep's first row. */
#include <math.h>

#include "io/columns.h"
#include "io/number.h"
#include "io/read/limits.h"
#include "io/read/state.h"
#include "io/timestamp.h"

/* Count the value in hand for the rows from its own up to this one. */
static void trend_close(struct trend *trend, size_t row)
{
	const double count = (double)(row - trend->since_row);
	const double mean_x = (double)trend->since_row + (count - 1) / 2;

	trend->since_row = row;
	if (isnan(trend->value))
		return;
	trend->count += count;
	trend->sum_x += count * mean_x;
	trend->sum_xx += count * (mean_x * mean_x + (count * count - 1) / 12);
	trend->sum_y += count * trend->value;
	trend->sum_xy += count * mean_x * trend->value;
}

/* The rise of the least-squares line over the sweep, as a share of the mean. */
static double trend_drift(const struct trend *trend, size_t rows)
{
	const double slope =
		(trend->count * trend->sum_xy - trend->sum_x * trend->sum_y) /
		(trend->count * trend->sum_xx - trend->sum_x * trend->sum_x);

	return trend->sum_y > 0 ? slope * (double)(rows - 1) * trend->count /
					  trend->sum_y
				: NAN;
}

static void take_cell(struct reader *reader, struct column *column,
		      struct span cell)
{
	double number;

	if (cell.size > MAX_TEXT_BYTES) {
		reader_fail(reader, reader->row_line,
			    "a cell is longer than the limit of %d KiB, and is "
			    "not carried; shorten it",
			    MAX_TEXT_BYTES >> 10);
		cell.size = 0;
	}
	text_clear(&column->cell);
	text_add_bytes(&column->cell, cell.bytes, cell.size);
	if (column->role == ROLE_FLAGS && cell.size) {
		cell_text(&reader->scratch, cell);
		if (reader->group.marks.foreign_flags.length < MAX_TEXT_BYTES)
			sweep_add_flags(&reader->group.marks,
					text_string(&reader->scratch));
	} else if (column->role == ROLE_CONDITION) {
		trend_close(&column->trend, reader->group.rows);
		column->trend.value =
			column_number(column, cell, &number)
				? condition_value(column->heading, number)
				: NAN;
	}
}

void carry_begin(struct reader *reader)
{
	const struct layout *const layout = &reader->layout;

	reader->group.line = reader->row_line;
	for (size_t k = 0; k < layout->count; k++) {
		struct column *const column = &layout->columns[k];

		if (column->role < ROLE_CARRIED)
			continue;
		column->varies = false;
		column->trend = (struct trend){ .value = NAN };
		take_cell(reader, column, record_cell(&reader->row, k));
	}
}

void carry_update(struct reader *reader)
{
	const struct layout *const layout = &reader->layout;
	const struct record *const row = &reader->row;

	for (size_t k = 0; k < row->count && k < layout->count; k++) {
		struct column *const column = &layout->columns[k];

		if (column->role < ROLE_CARRIED ||
		    !carry_differs(column, row->cells[k]))
			continue;
		column->varies = column->cell.length > 0;

		if (!column->varies || is_followed(column))
			take_cell(reader, column, row->cells[k]);
	}
}

static void finish_condition(const struct reader *reader, struct column *column,
			     struct sweep *sweep)
{
	const char *const tag = text_string(&column->tag);
	const struct text *const cell = &column->cell;
	struct trend *const trend = &column->trend;
	double written;

	trend_close(trend, reader->group.rows);
	if (trend->count > 0 && condition_is_unsure(column->heading))
		flags_set(&sweep->flags, FLAG_CONDITION_UNITS_ASSUMED);
	if (!column->varies &&
	    number_parse(cell->bytes, cell->length, &written) &&
	    written == trend->value) {
		tags_set(&sweep->tags, tag, text_string(cell));
		return;
	}
	tags_set_number(&sweep->tags, tag, trend->sum_y / trend->count);
}

/* Set last, so that it replaces a column of that name. */
static void add_drift(const struct reader *reader, const struct column *column,
		      struct sweep *sweep)
{
	if (column->role == ROLE_CONDITION && column->varies &&
	    column->heading.meaning == MEANS_IRRADIANCE)
		tags_set_number(
			&sweep->tags, TAG_IRRADIANCE_DRIFT,
			trend_drift(&column->trend, reader->group.rows));
}

/* A column of dates and one of times make one timestamp; times alone go with
 * the preamble's date, or else are carried as they are. */
static void finish_date(struct reader *reader, const struct column *column,
			struct moment *moment, struct sweep *sweep)
{
	const char *const known = tags_get(&sweep->tags, TAG_TIMESTAMP);
	const char *const unsure = tags_get(&sweep->tags, TAG_DATE_TEXT);
	const char *const name = text_string(&column->name);
	struct text *const text = &reader->scratch;
	enum date_order stated = date_order_stated(span_of(name));
	const bool complete = known && strchr(known, 'T');

	cell_text(text, span_of_text(&column->cell));
	if (column->heading.rank == RANK_OURS &&
	    !strchr(text_string(text), ' ') &&
	    (text->length ? !isnan(timestamp_parse(text->bytes)) : !known)) {
		tags_set(&sweep->tags, TAG_TIMESTAMP, text_string(text));
		moment_read(moment, span_of_text(text), &stated);
	} else if (!text->length && !complete) {
		if (!known)
			tags_set(&sweep->tags, TAG_TIMESTAMP, "");
	} else if (complete ||
		   !moment_read(moment, span_of_text(text),
				stated ? &stated : &reader->date_order) ||
		   !(moment->has_date || moment->ambiguous)) {
		tags_set(&sweep->tags,
			 strcmp(name, TAG_TIMESTAMP) ? name : TAG_DATE_TEXT,
			 text_string(text));
	} else {
		if (unsure && *unsure) {
			text_set(text, unsure);
			text_add_char(text, ' ');
			decode_bytes(text, column->cell.bytes,
				     column->cell.length);
		}
		sweep_set_moment(sweep, moment, text_string(text));
	}
}

/* In our own stream, a user's tag such as "date" stays under its name as well
 * as giving its meaning. */
static void carry_text(struct reader *reader, const struct column *column,
		       struct sweep *sweep)
{
	struct text *const text = &reader->scratch;
	const bool plain =
		column->role == ROLE_CARRIED || column->role == ROLE_EXTRA;

	if (!plain &&
	    (!reader->layout.ours || column->heading.rank == RANK_OURS ||
	     column->role > ROLE_DATE))
		return;
	cell_text(text, span_of_text(&column->cell));
	if (column->role != ROLE_EXTRA ||
	    !tags_add_extra(&sweep->tags, text_string(text)))
		tags_set(&sweep->tags,
			 text_string(plain ? &column->tag : &column->name),
			 text_string(text));
}

void carry_finish(struct reader *reader, size_t trace, struct sweep *sweep)
{
	const struct layout *const layout = &reader->layout;
	struct moment moment = reader->facts.moment;

	moment.has_time = false;
	for (size_t k = 0; k < layout->count; k++) {
		struct column *const column = &layout->columns[k];

		if (column->role < ROLE_CARRIED ||
		    (column->trace != NOWHERE && column->trace != trace))
			continue;
		if (column->role == ROLE_CONDITION)
			finish_condition(reader, column, sweep);
		else if (column->role == ROLE_DATE)
			finish_date(reader, column, &moment, sweep);
		/* One stray cell must not let a simulation pass for a
		 * measurement. */
		if (!column->varies ||
		    strcmp(text_string(&column->name), TAG_SOURCE) == 0)
			carry_text(reader, column, sweep);
	}
	for (size_t k = 0; k < layout->count; k++)
		if (layout->columns[k].trace == NOWHERE ||
		    layout->columns[k].trace == trace)
			add_drift(reader, &layout->columns[k], sweep);
}
