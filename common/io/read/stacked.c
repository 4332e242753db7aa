/* Curves that run along the lines: one of voltages, then one of currents.
 * The lines may start with their names, or follow a line of key points. */
#include <math.h>

#include "io/read/limits.h"
#include "io/read/state.h"

enum { LEAST_NAMED = 5, LEAST_UNNAMED = 8, KEY_POINT_CELLS = 7 };

/* A line of numbers, after any cells of text. */
struct series {
	size_t first, count;
	struct heading heading;
	struct span label; /* the text that is not its heading */
	bool named, damaged;
};

static struct series read_series(struct reader *reader,
				 const struct record *row)
{
	struct series series = { .heading.unit = NO_UNIT,
				 .label = span_of("") };
	const size_t width = record_width(row);
	size_t numbers = 0;

	for (;
	     series.first < width && !cell_is_number(row->cells[series.first]);
	     series.first++) {
		const struct span cell = row->cells[series.first];

		cell_text(&reader->scratch, cell);

		const struct heading heading =
			heading_parse(span_of_text(&reader->scratch), NO_UNIT);

		series.named |= cell.size > 0;
		if (heading.meaning && heading.meaning != MEANS_SWEEP &&
		    heading.meaning != MEANS_IDENTITY)
			series.heading = heading;
		else if (cell.size)
			series.label = cell;
	}
	for (size_t k = series.first; k < width; k++) {
		const bool number = cell_is_number(row->cells[k]);

		numbers += number;
		series.damaged |= !number && !cell_is_missing(row->cells[k]);
	}
	if (2 * numbers > width - series.first)
		series.count = width - series.first;
	return series;
}

static bool next_series(struct reader *reader, struct cursor *cursor,
			char separator, struct series *series)
{
	struct span line;

	do {
		if (!source_line(&reader->source, cursor, &line))
			return false;
	} while (line_is_blank(line));
	record_split(&reader->row, line, separator);
	*series = read_series(reader, &reader->row);
	return true;
}

/* Whether the numbers cover a range and go mostly one way. */
static bool sweeps(const struct record *row, const struct series *series)
{
	struct group path = { .rows = 0 };
	double value;

	for (size_t k = 0; k < series->count; k++)
		if (cell_number(row->cells[series->first + k], MARK_UNKNOWN,
				&value))
			group_follow(&path, path.rows++, value);
	return path.travel_v < 1.5 * fabs(path.last_v - path.first_v);
}

enum stacking stacked_probe(struct reader *reader, struct cursor cursor,
			    char separator)
{
	struct series first, second, third;

	if (!next_series(reader, &cursor, separator, &first) ||
	    first.count < LEAST_NAMED || first.damaged)
		return NOT_STACKED;

	const bool swept = sweeps(&reader->row, &first);

	if (!next_series(reader, &cursor, separator, &second) ||
	    second.count > first.count || second.count < LEAST_NAMED)
		return NOT_STACKED;
	if (first.named && second.named &&
	    (first.heading.meaning == MEANS_VOLTAGE) !=
		    (second.heading.meaning == MEANS_VOLTAGE) &&
	    is_channel(first.heading.meaning) &&
	    first.heading.rank > RANK_DOUBTFUL)
		return STACKED_NAMED;
	if (first.named || second.named || !swept ||
	    first.count < LEAST_UNNAMED || first.count != second.count)
		return NOT_STACKED;
	return next_series(reader, &cursor, separator, &third) &&
			       third.count == first.count
		       ? NOT_STACKED
		       : STACKED_UNNAMED;
}

bool stacked_begin(struct reader *reader, char separator)
{
	struct layout *const layout = &reader->layout;

	layout_clear(layout, SYNTAX_DELIMITED, separator);
	layout->shape = SHAPE_STACKED;
	layout->mark = reader->settings->mark;
	layout->label = layout->samples = NOWHERE;
	reader->shared.count = 0;
	return layout_add_trace(layout, NOWHERE, NOWHERE);
}

/* Keep the first line of a pair, in the voltages of reader->shared. */
static void hold(struct reader *reader, const struct series *series)
{
	reader->shared.count = 0;
	reader->shared_heading = series->heading;
	reader->shared_uses = 0;
	reader->shared_line = reader->cursor.line;
	for (size_t k = 0; k < series->count; k++)
		curve_append(&reader->shared,
			     (struct sample){
				     row_number_at(reader, series->first + k),
				     0, NAN });
}

static void drop_held(struct reader *reader)
{
	if (reader->shared.count && !reader->shared_uses)
		report_bad_row(reader, reader->shared_line,
			       "has no line of as many numbers to go with it");
	reader->shared.count = 0;
}

static void pair_with_held(struct reader *reader, const struct series *series)
{
	struct group *const group = &reader->group;
	struct curve *const curve = &reader->layout.traces[0].curve;
	const bool swapped = series->heading.meaning == MEANS_VOLTAGE;

	for (size_t k = 0; k < series->count; k++) {
		const double held = reader->shared.samples[k].voltage_v;
		const double own = row_number_at(reader, series->first + k);

		if (!isnan(held + own))
			curve_append(curve,
				     (struct sample){ swapped ? own : held,
						      swapped ? held : own,
						      NAN });
	}
	group->voltage = swapped ? series->heading : reader->shared_heading;
	group->current = swapped ? reader->shared_heading : series->heading;
	group->line = reader->shared_line;
	group->rows = 1;
	cell_text(&group->marks.label, series->label);
	flags_clear(&group->marks.flags, FLAG_ROWS_SKIPPED);
	if (!series->heading.meaning)
		flags_set(&group->marks.flags, FLAG_COLUMNS_ASSUMED);
	reader->shared_uses++;
	if (!series->named)
		reader->shared.count = 0;
}

/* Sandia's files put Isc, Imp, Vmp, Voc, irradiance, cell temperature and
 * effective irradiance above each curve. The curve shows if that is so. */
static void use_key_points(struct reader *reader, const double *summary)
{
	const struct curve *const curve = &reader->layout.traces[0].curve;
	struct sweep *const marks = &reader->group.marks;
	double high_v = 0, high_a = 0;

	for (size_t k = 0; k < curve->count; k++) {
		high_v = fmax(high_v, curve->samples[k].voltage_v);
		high_a = fmax(high_a, curve->samples[k].current_a);
	}
	if (!(fabs(summary[0] / high_a - 1) < 0.05 &&
	      fabs(summary[3] / high_v - 1) < 0.05 && summary[1] < summary[0] &&
	      summary[2] < summary[3] && fabs(summary[5]) < 120))
		return;
	flags_clear(&marks->flags, FLAG_COLUMNS_ASSUMED);
	tags_set_number(&marks->tags, TAG_IRRADIANCE, summary[4]);
	tags_set_number(&marks->tags, TAG_CELL_TEMP, summary[5]);
}

static bool completes_pair(const struct reader *reader,
			   const struct series *series)
{
	const enum meaning held = reader->shared_heading.meaning;
	const enum meaning own = series->heading.meaning;

	if (!held)
		return !series->named && series->count == reader->shared.count;
	return series->named && series->count <= reader->shared.count &&
	       own != held &&
	       (is_channel(own) || (!own && held == MEANS_VOLTAGE)) &&
	       (held == MEANS_VOLTAGE || !reader->shared_uses);
}

bool gather_stacked(struct reader *reader)
{
	double summary[KEY_POINT_CELLS] = { 0 };
	struct cursor start = reader->cursor;
	struct series series;

	for (; next_series(reader, &reader->cursor, reader->layout.separator,
			   &series);
	     start = reader->cursor) {
		if (series.count <
		    (series.named ? LEAST_NAMED : LEAST_UNNAMED)) {
			for (size_t k = 0; k < KEY_POINT_CELLS; k++)
				summary[k] = series.count == KEY_POINT_CELLS
						     ? row_number_at(reader, k)
						     : NAN;
			if (!reader->shared_heading.meaning)
				drop_held(reader);
			if (start.offset - reader->gap.start.offset <
			    MAX_PREAMBLE_BYTES)
				continue;
		} else if (series.damaged || reader->row.overflowed) {
			report_bad_row(reader, reader->cursor.line,
				       "has a point that is no number");
			reader->shared_uses++;
			if (series.heading.meaning != MEANS_CURRENT)
				drop_held(reader);
		} else if (completes_pair(reader, &series)) {
			pair_with_held(reader, &series);
			use_key_points(reader, summary);
		} else if (!series.named ||
			   is_channel(series.heading.meaning)) {
			drop_held(reader);
			hold(reader, &series);
			facts_read(&reader->facts, &reader->source,
				   reader->gap.start, start.offset,
				   reader_habits(reader));
		}
		reader->gap.start = reader->cursor;
		source_forget(&reader->source, reader->cursor.offset);
		if (reader->group.rows)
			return true;
	}
	drop_held(reader);
	reader->in_table = false;
	return false;
}
