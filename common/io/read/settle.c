/* Completing a layout, and the tables that need no search. */
#include "io/read/state.h"

enum { ROWS_FOR_MARKS = 2000 };

static bool needs_more_marks(const struct layout *layout)
{
	bool open = false;

	for (size_t k = 0; k < layout->count; k++) {
		const struct glimpse *const seen = &layout->columns[k].glimpse;

		if (seen->marks)
			return false;
		open |= seen->open_comma ||
			(seen->open_point && layout->separator == ';');
	}
	return open;
}

/* A damaged row among the first must not widen the table. */
static void drop_stray_columns(struct layout *layout)
{
	for (; layout->count > layout->named && layout->shape == SHAPE_ROWS;
	     layout->count--) {
		const struct column *const last =
			&layout->columns[layout->count - 1];

		if (last->role ||
		    2 * (last->glimpse.numbers + last->glimpse.texts) >
			    layout->rows)
			break;
	}
	if (layout->least_cells > layout->count)
		layout->least_cells = layout->count;
}

bool settle_table(struct reader *reader, struct cursor rows_start)
{
	struct layout *const layout = &reader->layout;

	drop_stray_columns(layout);
	if (!layout_find_roles(layout, reader->settings))
		return false;
	if (needs_more_marks(layout) && layout->rows == SAMPLE_ROWS &&
	    layout->syntax == SYNTAX_DELIMITED) {
		const size_t named = layout->count;

		probe_rows(reader, rows_start, ROWS_FOR_MARKS);
		layout->count = named;
	}
	return layout_find_marks(layout, reader->settings->mark);
}

/* A sweep that states its length may be one row long, and on a live pipe
 * nothing may follow it for hours. */
static size_t rows_to_glimpse(const struct record *names)
{
	for (size_t k = 0; k < names->count; k++)
		if (span_equals(names->cells[k], span_of("samples")))
			return 1;
	return SAMPLE_ROWS;
}

bool try_our_header(struct reader *reader, struct cursor start, char separator)
{
	struct layout *const layout = &reader->layout;
	struct span line;

	source_line(&reader->source, &start, &line);
	record_read(&reader->names, &reader->source, &start, line, separator);
	layout_clear(layout, SYNTAX_DELIMITED, separator);
	layout->header_line = start.line;
	probe_rows(reader, start, rows_to_glimpse(&reader->names));
	if (!layout->rows || layout->widest > reader->names.count)
		return false;
	layout_name(layout, &reader->names, NULL);
	reader->cursor = start;
	reader->gap.end = 0;
	return layout_find_channels(layout, reader->settings, false) &&
	       settle_table(reader, start);
}

bool find_in_json(struct reader *reader)
{
	struct layout *const layout = &reader->layout;

	if (!json_next(&reader->json, &reader->source))
		return false;
	json_repeat(&reader->json);
	layout_clear(layout, SYNTAX_JSON, ',');
	layout->header_line = reader->json.line;
	layout_glimpse(layout, &reader->json.values);
	record_copy(&reader->names, &reader->json.names);
	layout_name(layout, &reader->names, NULL);
	if (layout_find_channels(layout, reader->settings, false) &&
	    settle_table(reader, reader->cursor))
		return true;
	note_refusal(reader, reader->json.line, 1);
	reader->gave_up = true;
	return false;
}
