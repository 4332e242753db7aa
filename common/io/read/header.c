/* The names of a table's columns, from the lines above its rows. */
#include <stdlib.h>
#include <strings.h>

#include "io/read/state.h"
#include "io/read/vocabulary.h"

static bool is_units_line(struct reader *reader, const struct record *record)
{
	size_t units = 0, words = 0;

	for (size_t k = 0; k < record->count; k++) {
		cell_text(&reader->scratch, record->cells[k]);
		if (unit_named(span_of_text(&reader->scratch)).dimension)
			units++;
		else if (is_ascii_letter(*record->cells[k].bytes))
			words++;
	}
	return units >= 2 && units >= words;
}

static bool has_numbers(const struct record *names)
{
	for (size_t k = 0; k < names->count; k++)
		if (cell_is_number(names->cells[k]))
			return true;
	return false;
}

/* Names of curves side by side: those of their currents if they differ, else
 * those on the line above, else their numbers. */
static void label_traces(struct reader *reader, const struct record *upper)
{
	struct layout *const layout = &reader->layout;
	const struct trace *const traces = layout->traces;
	const bool distinct = !span_equals(
		span_of_text(&layout->columns[traces[0].current].name),
		span_of_text(&layout->columns[traces[1].current].name));

	for (size_t k = 0; k < layout->trace_count; k++) {
		struct trace *const trace = &layout->traces[k];
		const struct column *const column =
			&layout->columns[trace->current];
		struct span name = span_of_text(&column->name);

		if (column->heading.unit.dimension && !column->unit_name.length)
			name.size = strcspn(name.bytes, "([");
		if (!distinct) {
			name = record_cell(upper, trace->current);
			if (!name.size)
				name = record_cell(upper, trace->voltage);
		}
		cell_text(&trace->label, span_trim(name));
	}
}

static bool try_line(struct reader *reader, const struct above *above,
		     size_t index, bool with_units, bool may_assume)
{
	struct layout *const layout = &reader->layout;
	struct cursor upper =
		above->lines[index + 1 < above->count ? index + 1 : 0];
	struct span line;

	layout_name(layout, &reader->names, with_units ? &reader->units : NULL);
	layout->header_line = above->lines[index].line + 1;
	if (!layout_find_channels(layout, reader->settings, may_assume))
		return false;
	if (layout->trace_count < 2)
		return true;
	record_truncate(&reader->other, 0);
	if (index + 1 < above->count &&
	    source_line(&reader->source, &upper, &line))
		record_split(&reader->other, line, layout->separator);
	if (record_filled(&reader->other) < layout->trace_count)
		record_truncate(&reader->other, 0);
	label_traces(reader, &reader->other);
	return true;
}

/* Try a line as the header: with the one above it, if it holds the units. */
static bool try_header(struct reader *reader, const struct above *above,
		       size_t index, bool may_assume)
{
	if (index + 1 < above->count && is_units_line(reader, &reader->names)) {
		const struct record spare = reader->units;

		reader->units = reader->names;
		reader->names = spare;
		if (split_names(reader, above->lines[index + 1],
				&reader->names) &&
		    !has_numbers(&reader->names) &&
		    (try_line(reader, above, index + 1, true, may_assume) ||
		     may_assume))
			return !reader->layout.problem;
		split_names(reader, above->lines[index], &reader->names);
	}
	return try_line(reader, above, index, false, may_assume);
}

/* The number in "Label2:" or "# Column 2 =", or 0; *rest is what follows. */
static long label_number(struct span line, struct span *rest)
{
	struct words words;

	line = span_trim(without_comment_mark(line));
	if (!line.size || !strchr("LlCc", *line.bytes))
		return 0;
	words_split(&words, line);
	if (words.count < 3 ||
	    !word_in(words.items[0].letters, "label column col"))
		return 0;
	*rest = span_trim(span_from(line, words.items[1].end));
	if (*rest->bytes != ':' && *rest->bytes != '=')
		return 0;
	*rest = span_trim(span_from(*rest, 1));
	return strtol(words.items[1].letters, NULL, 10);
}

bool line_labels_column(struct span line)
{
	struct span rest;

	return label_number(line, &rest) == 1;
}

static void names_from_labels(struct reader *reader, struct cursor cursor)
{
	struct span line, name = span_of("");

	while (source_line(&reader->source, &cursor, &line) &&
	       label_number(line, &name) == (long)reader->names.count + 1)
		record_add(&reader->names, name);
}

/* Rows such as "V 1.2 I 3.4" and "1.2 V 340 mA" name their own numbers. */
static void names_from_neighbours(struct reader *reader, struct cursor cursor)
{
	const struct layout *const layout = &reader->layout;
	const struct record *const row = &reader->other;
	struct span line;
	size_t first = 0;

	source_line(&reader->source, &cursor, &line);
	record_split(&reader->other, line, layout->separator);
	while (first < row->count && !cell_is_number(row->cells[first]))
		first++;

	const bool trailing =
		!cell_is_number(record_cell(row, record_width(row) - 1));

	for (size_t k = 0; k < layout->count; k++) {
		const size_t beside = trailing ? k + 1 : k - 1;
		const bool named =
			beside < layout->count &&
			column_is_numeric(&layout->columns[k]) &&
			layout->columns[beside].glimpse.texts &&
			column_is_constant(layout, &layout->columns[beside]);

		record_add(&reader->names,
			   named ? record_cell(row, beside) : span_of(""));
	}
}

static bool find_without_header(struct reader *reader,
				const struct above *above,
				struct cursor rows_start)
{
	struct layout *const layout = &reader->layout;

	layout->header_line = 0;
	record_truncate(&reader->names, 0);
	if (above->has_labels)
		names_from_labels(reader, above->labels);
	else
		names_from_neighbours(reader, rows_start);
	layout_name(layout, &reader->names, NULL);
	if (layout_find_channels(layout, reader->settings, false))
		return true;
	layout_name(layout, NULL, NULL);
	return layout_find_channels(layout, reader->settings, true);
}

static struct cursor after(struct reader *reader, struct cursor cursor)
{
	struct span line;

	source_line(&reader->source, &cursor, &line);
	return cursor;
}

static bool reads_like_title(struct span cell)
{
	size_t spaces = 0;

	for (size_t k = 0; k < cell.size; k++)
		spaces += cell.bytes[k] == ' ';
	return spaces >= 3 || (spaces && span_has(cell, ':'));
}

static bool names_a_sweep(struct span line)
{
	struct words words;

	words_split(&words, line);
	return words_have(&words, SWEEP_WORDS " data module");
}

/* Words over the rows are their header, even if we do not know them; but not
 * a title that happens to have as many words as there are columns. */
static bool is_unknown_header(struct reader *reader, const struct above *above)
{
	struct cursor cursor = above->lines[0];
	const char separator = reader->layout.separator;
	struct span line;

	if (!above->count || !source_line(&reader->source, &cursor, &line) ||
	    (separator != ' ' && !span_has(line, separator)) ||
	    !split_names(reader, above->lines[0], &reader->names) ||
	    record_filled(&reader->names) < 2)
		return false;

	const enum meaning first =
		heading_parse(reader->names.cells[0], NO_UNIT).meaning;

	if ((!first && reads_like_title(reader->names.cells[0])) ||
	    (separator == ' ' && reader->names.count == 2 &&
	     !is_channel(first) && names_a_sweep(line)) ||
	    (above->has_own_rows &&
	     record_filled(&reader->names) > reader->layout.widest))
		return false;
	return !has_numbers(&reader->names) || first == MEANS_VOLTAGE ||
	       is_units_line(reader, &reader->names);
}

bool find_header(struct reader *reader, const struct above *above,
		 struct cursor *rows_start)
{
	const bool by_number =
		reader->settings->voltage.column &&
		is_ascii_digit(*reader->settings->voltage.column);
	struct span line;

	for (size_t k = 0; k < above->count && !by_number; k++)
		if (split_names(reader, above->lines[k], &reader->names) &&
		    try_header(reader, above, k, false)) {
			*rows_start = after(reader, above->lines[k]);
			return true;
		}
	if (is_unknown_header(reader, above))
		return try_header(reader, above, 0, true);
	for (size_t k = 0; k < above->count && k < 2 && !by_number; k++) {
		struct cursor cursor = above->lines[k];

		if (source_line(&reader->source, &cursor, &line) &&
		    probe_header(reader, line)) {
			reader->layout.header_line = cursor.line;
			return layout_refuse(&reader->layout, PROBLEM_WIDTH,
					     NULL);
		}
	}
	return find_without_header(reader, above, *rows_start);
}
