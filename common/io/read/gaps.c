/* Text among the rows: a damaged row, a title between curves, a footer, or the
 * start of another table. */
#include "io/read/limits.h"
#include "io/read/state.h"

enum { LONGEST_FOOTER_LINES = 50 };

static bool starts_like_number(struct span cell)
{
	return is_ascii_digit(*cell.bytes) || cell_is_number(cell);
}

static bool is_failed_reading(struct span cell)
{
	struct words words;

	words_split(&words, cell);
	return starts_like_number(cell) || cell_is_missing(cell) ||
	       *cell.bytes == '#' ||
	       (words.count == 1 &&
		words_have(&words, "inf infinity err error ovf overflow ol"));
}

static bool has_current(const struct reader *reader)
{
	return cell_is_number(
		record_cell(&reader->row, reader->layout.traces[0].current));
}

/* Whether so much of it is like a row that it can be nothing else. */
static bool is_damaged_row(const struct reader *reader)
{
	const struct layout *const layout = &reader->layout;
	const struct record *const row = &reader->row;
	const struct column *const lead = &layout->columns[0];
	const struct span first = record_cell(row, 0);
	const struct span voltage = record_cell(row, layout->traces[0].voltage);
	const bool current = has_current(reader);

	if (row->overflowed ||
	    (row->open_quote &&
	     starts_like_number(span_from(first, *first.bytes == '"'))))
		return true;
	if (lead->role >= ROLE_CARRIED && reader->group.rows && first.size &&
	    span_equals(first, span_of_text(&lead->cell)))
		return true;
	if (layout->shape != SHAPE_ROWS)
		return row->count >= layout->least_cells &&
		       starts_like_number(first);
	if (lead->glimpse.numbers)
		return cell_is_number(first) ||
		       (current &&
			(is_failed_reading(first) ||
			 (reader->row_offset < reader->first_row_offset &&
			  !heading_parse(first, NO_UNIT).meaning)));
	return row->count >= layout->least_cells && !is_summary_label(first) &&
	       (cell_is_number(voltage) ||
		(current &&
		 (is_failed_reading(voltage) || starts_like_number(first))));
}

/* A line of words in two cells or more, of which one names a quantity or ends
 * in a colon, or which is set off by a blank line. */
static bool is_header(struct reader *reader, struct span line, bool set_off)
{
	const struct record *const names = &reader->other;
	bool telling = set_off;

	if (probe_our_header(reader, line) || probe_header(reader, line))
		return true;
	if (line_is_comment(line))
		return false;
	record_split(&reader->other, line, reader->layout.separator);
	if (records_equal(names, &reader->names) && reader->layout.header_line)
		return true;
	if (record_filled(names) < 2 || reader->layout.separator == ' ')
		return false;
	for (size_t k = 0; k < names->count; k++) {
		const struct span name = names->cells[k];

		if (starts_like_number(name))
			return false;
		telling |= name.size && (heading_parse(name, NO_UNIT).meaning ||
					 name.bytes[name.size - 1] == ':');
	}
	return telling && record_width(names) >= 2 &&
	       (record_filled(names) > 2 || names->cells[0].size == 0 ||
		names->cells[0].bytes[names->cells[0].size - 1] != ':' ||
		strchr(names->cells[record_width(names) - 1].bytes, ':'));
}

static void read_footer(struct reader *reader, struct cursor start,
			struct cursor end)
{
	if (reader->sweeps == 0 &&
	    end.line - start.line <= LONGEST_FOOTER_LINES)
		facts_read(&reader->footer, &reader->source, start, end.offset,
			   reader_habits(reader));
}

/* Whether more rows of this table follow; notes the gap if so. */
static bool table_goes_on(struct reader *reader, struct cursor start)
{
	struct cursor cursor = start, before = start;
	bool set_off = reader->gap.seen, numbers = false;
	struct span line;
	const char *cause;

	for (; source_line(&reader->source, &cursor, &line); before = cursor) {
		if (cursor.line - start.line > MAX_PREAMBLE_LINES ||
		    cursor.offset - start.offset > MAX_PREAMBLE_BYTES)
			return false;
		if (line_is_blank(line)) {
			set_off = true;
			continue;
		}
		record_split(&reader->other, line, reader->layout.separator);
		if (judge_row(reader, &reader->other, &cause) == ROW_GOOD) {
			reader->gap.end = before.offset;
			reader->gap.harmless =
				reader->layout.shape == SHAPE_ROWS &&
				group_restarts(&reader->group,
					       reader->layout.traces[0]
						       .next.voltage_v);
			return true;
		}
		numbers |= is_ascii_digit(*line.bytes);
		if (!is_ascii_digit(*line.bytes) &&
		    is_header(reader, line, set_off))
			return false;
		set_off = false;
	}
	if (!numbers)
		read_footer(reader, start, cursor);
	return false;
}

static enum row_status bad_row(struct reader *reader, const char *cause)
{
	report_bad_row(reader, reader->row_line, cause);
	return ROW_BAD;
}

/* Right under the header or the last row, a line with no word that we know may
 * be a damaged row as well as a remark. */
static void note_if_suspect(struct reader *reader)
{

	const struct span first = record_cell(&reader->row, 0);
	struct words words;

	words_split(&words, first);
	if (reader->gap.seen || reader->layout.shape != SHAPE_ROWS ||
	    !words.count || heading_parse(first, NO_UNIT).meaning ||
	    is_summary_label(first) || record_filled(&reader->row) < 2)
		return;
	report(reader->reporter, SEVERITY_NOTE, text_string(&reader->path),
	       reader->row_line,
	       "this line is taken as a remark, not as a row; mend it if it is "
	       "one");
}

enum row_status judge_text(struct reader *reader, struct cursor start,
			   bool comment, const char *cause)
{
	struct gap *const gap = &reader->gap;

	if (!comment && is_damaged_row(reader))
		return bad_row(reader, cause);
	if (start.offset >= gap->end && !table_goes_on(reader, start)) {
		if (!comment && has_current(reader))
			note_if_suspect(reader);
		reader->cursor = gap->start;
		return ROW_END;
	}
	if (!comment && gap->harmless && !reader->group.rows)
		note_if_suspect(reader);
	if (comment || gap->harmless)
		return ROW_EMPTY;
	return bad_row(reader, record_filled(&reader->row) == 1 &&
					       !reader->row.open_quote
				       ? "is text among the numbers"
				       : cause);
}
