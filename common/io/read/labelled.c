/* Logs that name every value: "V: 1.2, I: 3.4", or one such pair a line. */
#include "io/read/limits.h"
#include "io/read/pairs.h"
#include "io/read/state.h"

enum {
	LONGEST_LINE = 1024,
	MOST_LABELS = 32,
	ROWS_TO_BELIEVE = 3,
	LINES_TRIED = 200
};

static size_t find_name(const struct record *names, struct span name)
{
	for (size_t k = 0; k < names->count; k++)
		if (span_equals(names->cells[k], name))
			return k;
	return NOWHERE;
}

/* What stands before a number's label: "[INFO]" is dropped, and "module=A" is
 * a pair of its own. Returns the label. */
static struct span take_words(struct reader *reader, struct span name)
{
	const char *const close = memchr(name.bytes, ']', name.size);
	const char *equals;

	if (*name.bytes == '[' && close && close + 1 < name.bytes + name.size)
		name = span_trim(
			span_from(name, (size_t)(close + 1 - name.bytes)));
	while ((equals = memchr(name.bytes, '=', name.size))) {
		const struct span rest =
			span_from(name, (size_t)(equals + 1 - name.bytes));
		const char *const space = memchr(rest.bytes, ' ', rest.size);

		if (!space)
			break;
		record_add(&reader->units,
			   (struct span){ name.bytes,
					  (size_t)(equals - name.bytes) });
		record_add(&reader->other,
			   (struct span){ rest.bytes,
					  (size_t)(space - rest.bytes) });
		name = span_trim(span_from(rest, (size_t)(space - rest.bytes)));
	}
	return name;
}

/* Add a line's pairs; how many, or NOWHERE if one is there already. */
static size_t add_pairs(struct reader *reader, struct span line)
{
	const size_t before = reader->units.count;
	struct pair pair;

	if (line.size > LONGEST_LINE)
		return 0;
	text_clear(&reader->scratch);
	decode_bytes(&reader->scratch, line.bytes, line.size);
	for (line = span_of_text(&reader->scratch);
	     reader->units.count < MOST_LABELS && pair_take(&line, &pair);) {
		if ((pair.joint != ':' && pair.joint != '=') || !pair.name.size)
			continue;
		pair.name = take_words(reader, pair.name);
		if (find_name(&reader->units, pair.name) < before) {
			record_truncate(&reader->units, before);
			record_truncate(&reader->other, before);
			return NOWHERE;
		}
		record_add(&reader->units, pair.name);
		record_add(&reader->other, pair.whole);
	}
	return reader->units.count - before;
}

/* Read the labels into reader->units and the values into reader->other: those
 * of one line, or of lines with one each until a label comes again. */
static bool read_entry(struct reader *reader, struct cursor *cursor)
{
	struct cursor next = *cursor;
	struct span line;
	bool any = false;

	record_truncate(&reader->units, 0);
	record_truncate(&reader->other, 0);
	while (source_line(&reader->source, &next, &line)) {
		const size_t before = reader->units.count;
		const size_t added = add_pairs(reader, line);

		if (any && added != 1) {
			record_truncate(&reader->units, before);
			record_truncate(&reader->other, before);
			break;
		}
		any = true;
		*cursor = next;
		if (added != 1 || reader->layout.one_line)
			break;
	}
	return any;
}

bool labelled_starts_table(struct reader *reader, struct cursor cursor)
{
	struct layout *const layout = &reader->layout;
	const long first_line = cursor.line + 1;

	layout_clear(layout, SYNTAX_LABELLED, ',');
	if (!read_entry(reader, &cursor) || reader->units.count < 2)
		return false;
	record_copy(&reader->names, &reader->units);
	layout->header_line = first_line;
	layout->one_line = cursor.line == first_line;
	layout_glimpse(layout, &reader->other);
	/* A preamble has such lines too, but not again and again. */
	for (int others = 0; layout->rows < SAMPLE_ROWS &&
			     others < ROWS_TO_BELIEVE &&
			     cursor.line < first_line + LINES_TRIED &&
			     read_entry(reader, &cursor);)
		if (records_equal(&reader->units, &reader->names))
			layout_glimpse(layout, &reader->other);
		else
			others += reader->units.count > 0;
	if (layout->rows < ROWS_TO_BELIEVE)
		return false;
	layout_name(layout, &reader->names, NULL);
	if (layout_find_channels(layout, reader->settings, false) &&
	    layout->shape == SHAPE_ROWS)
		return true;
	note_refusal(reader, first_line, layout->rows);
	return false;
}

static bool has_label(const struct reader *reader, struct span line)
{
	const struct span label =
		reader->names.cells[reader->layout.traces[0].voltage];

	for (size_t at = 0; at + label.size < line.size; at++)
		if ((at == 0 || !is_ascii_letter(line.bytes[at - 1])) &&
		    memcmp(line.bytes + at, label.bytes, label.size) == 0 &&
		    is_one_of(line.bytes[at + label.size], ":="))
			return true;
	return false;
}

/* Lines without a voltage or current are the logger's chatter. */
enum row_status labelled_next(struct reader *reader)
{
	struct gap *const gap = &reader->gap;
	const char *cause;

	for (;; gap->seen = true) {
		const struct cursor start = reader->cursor;
		struct cursor again = start;
		struct span line;

		if (!gap->seen ||
		    start.offset - gap->start.offset > MAX_PREAMBLE_BYTES)
			gap->start = start;
		source_forget(&reader->source, gap->start.offset);
		if (!read_entry(reader, &reader->cursor))
			return ROW_END;
		reader->row_line = start.line + 1;
		reader->row_offset = start.offset;
		record_truncate(&reader->row, 0);
		for (size_t k = 0; k < reader->names.count; k++)
			record_add(
				&reader->row,
				record_cell(&reader->other,
					    find_name(&reader->units,
						      reader->names.cells[k])));

		enum row_status status =
			judge_row(reader, &reader->row, &cause);

		source_line(&reader->source, &again, &line);
		if (status == ROW_EMPTY && has_label(reader, line)) {
			status = ROW_BAD;
			cause = "has no number for the voltage";
		}

		if (status == ROW_BAD)
			report_bad_row(reader, reader->row_line, cause);
		if (status != ROW_EMPTY)
			return status;
		if (!reader->units.count && probe_header(reader, line)) {
			reader->cursor = gap->start;
			return ROW_END;
		}
	}
}
