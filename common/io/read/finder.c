/* Finding the next table. One that names its voltage and current is taken at
 * once; one that has to be assumed only if no such table follows it. */
#include "io/read/limits.h"
#include "io/read/lists.h"
#include "io/read/state.h"

enum {
	LEAST_ROWS = 3,
	SURE_ROWS = 2000, /* too many to be part of a preamble */
};

/* A run of rows, and what is above it. */
struct place {
	struct cursor start, previous; /* its first line, and the one before */
	struct above above;
	char separator;
	size_t rows, width;
	bool stacked, named;
	bool has_labels; /* its rows start with words, as in a preamble */
};

struct search {
	struct cursor start;
	struct place here, fallback;
	long unread_line; /* of the first block of numbers passed over */
};

static bool try_place(struct reader *reader, const struct place *place)
{
	reader->cursor = place->start;
	reader->gap.end = place->start.offset;
	if (place->stacked)
		return stacked_begin(reader, place->separator);
	layout_clear(&reader->layout, SYNTAX_DELIMITED, place->separator);
	probe_rows(reader, place->start, SAMPLE_ROWS);
	return find_header(reader, &place->above, &reader->cursor) &&
	       settle_table(reader, place->start);
}

static bool is_sure(const struct reader *reader)
{
	const struct layout *const layout = &reader->layout;
	const struct heading voltage =
		layout->columns[layout->traces[0].voltage].heading;
	const char *const given = reader->settings->voltage.column;

	if (layout->shape != SHAPE_ROWS)
		return layout->header_line > 0 || !layout->assumed;
	if (given && is_ascii_digit(*given))
		return voltage.meaning == MEANS_VOLTAGE &&
		       layout->rows >= LEAST_ROWS;
	if (layout->assumed && !layout->header_line)
		return false;
	return layout->rows >= LEAST_ROWS || voltage.rank == RANK_OURS ||
	       reader->tables;
}

/* Move past the rows that are as wide as the first, and count them. */
static size_t pass_run(struct reader *reader, struct cursor *cursor,
		       char separator)
{
	const uint64_t end = cursor->offset + MAX_PREAMBLE_BYTES / 4;
	struct cursor next = *cursor;
	struct span line;
	size_t rows = 0, width = 0;

	while (rows < SURE_ROWS && source_line(&reader->source, &next, &line)) {
		if (line_is_blank(line))
			continue;
		record_split(&reader->other, line, separator);
		if (rows && (!record_is_row(&reader->other) ||
			     record_width(&reader->other) != width))
			break;
		width = record_width(&reader->other);
		*cursor = next;
		rows = next.offset > end ? SURE_ROWS : rows + 1;
	}
	return rows;
}

static struct span first_filled(const struct record *record)
{
	for (size_t k = 0; k < record->count; k++)
		if (record->cells[k].size)
			return record->cells[k];
	return span_of("");
}

/* "Voltage,1000,800" is no row if the line below has a number in first place.
 */
static bool heads_next_line(struct reader *reader, struct cursor next,
			    char separator)
{
	const struct span first = first_filled(&reader->other);
	struct span line;

	if (is_ascii_digit(*first.bytes) || cell_is_number(first) ||
	    cell_is_missing(first) || cell_is_list(first))
		return false;
	while (source_line(&reader->source, &next, &line))
		if (!line_is_blank(line)) {
			record_split(&reader->other, line, separator);
			return cell_is_number(first_filled(&reader->other));
		}
	return false;
}

/* Rules of dashes and damaged rows would only push the header out of sight. */
static void remember_text(struct above *above, struct cursor start,
			  struct span line)
{
	const struct span trimmed = span_trim(line);
	size_t letters = 0;

	for (size_t k = 0; k < line.size; k++)
		letters += is_ascii_letter(line.bytes[k]) ||
			   (unsigned char)line.bytes[k] >= 0x80;
	if (!letters ||
	    (above->count && letters <= 6 &&
	     (is_ascii_digit(*trimmed.bytes) || *trimmed.bytes == '-')))
		return;
	if (line_labels_column(line)) {
		above->labels = start;
		above->has_labels = true;
	}
	above->count += above->count < LINES_ABOVE;
	memmove(above->lines + 1, above->lines,
		(above->count - 1) * sizeof *above->lines);
	above->lines[0] = start;
	above->has_own_rows = false;
	above->separators = separators_in(line) |
			    (above->count > 1 ? above->separators : 0);
}

static void note_unread(struct search *search, const struct place *place)
{
	if ((place->named ||
	     place->rows >= (place->has_labels ? SAMPLE_ROWS : LEAST_ROWS)) &&
	    !search->unread_line)
		search->unread_line = place->start.line + 1;
}

static void offer_fallback(struct reader *reader, struct search *search)
{
	const struct place *const here = &search->here;
	const struct place *const best = &search->fallback;
	const bool alike = here->separator == best->separator &&
			   here->width == best->width && !here->named &&
			   !here->has_labels && !best->has_labels;

	if (!here->named && reader->tables && !reader->first_was_unnamed) {
		note_unread(search, here);
		return;
	}
	/* Rows that go on after a damaged one belong with those before it. */
	if (best->rows >= SAMPLE_ROWS || here->rows <= best->rows)
		return;
	if (alike &&
	    here->start.line <= best->start.line + (long)best->rows + 2) {
		search->fallback.rows += here->rows;
		return;
	}
	if (alike)
		note_unread(search, best);
	search->fallback = *here;
}

/* True if the rows at search->here are a table; else they are passed. */
static bool try_rows(struct reader *reader, struct search *search,
		     struct cursor *cursor)
{
	struct place *const here = &search->here;
	const enum stacking stacking =
		stacked_probe(reader, here->start, here->separator);

	here->stacked = stacking == STACKED_NAMED;

	const bool understood = try_place(reader, here);

	if (understood && (here->stacked || is_sure(reader)))
		return true;
	*cursor = here->start;
	here->rows = pass_run(reader, cursor, here->separator);
	here->stacked = stacking == STACKED_UNNAMED;
	if (here->stacked)
		here->rows = SAMPLE_ROWS;
	here->width = reader->layout.widest;
	here->has_labels =
		reader->layout.count && reader->layout.columns[0].glimpse.texts;
	here->named =
		understood && !here->stacked && reader->layout.header_line;
	if (understood || here->stacked) {
		offer_fallback(reader, search);
	} else {
		note_refusal(reader, here->start.line + 1, here->rows);
		note_unread(search, here);
	}
	here->above.has_own_rows = true;
	if (here->rows >= LEAST_ROWS)
		here->above.count = 0;
	return false;
}

/* Looking ahead may move a line's bytes, so it is fetched afresh. */
static struct span line_at(struct reader *reader, struct cursor cursor)
{
	struct span line = span_of("");

	source_line(&reader->source, &cursor, &line);
	return line;
}

static bool try_line(struct reader *reader, struct search *search,
		     struct cursor *cursor)
{
	struct place *const here = &search->here;
	const struct span line = line_at(reader, here->start);
	const char ours = probe_our_header(reader, line);
	const bool may_have_labels = span_has(line, ':') || span_has(line, '=');

	if (ours && try_our_header(reader, here->start, ours)) {
		facts_clear(&reader->facts);
		return true;
	}
	if (may_have_labels && labelled_starts_table(reader, here->start) &&
	    settle_table(reader, here->start)) {
		reader->cursor = here->start;
		return true;
	}
	here->separator = probe_row(reader, line_at(reader, here->start),
				    here->above.separators);
	if (here->separator &&
	    !heads_next_line(reader, *cursor, here->separator))
		return try_rows(reader, search, cursor);
	remember_text(&here->above, here->start, line_at(reader, here->start));
	return false;
}

static bool is_too_far(struct cursor from, struct cursor to)
{
	return to.line - from.line > MAX_PREAMBLE_LINES ||
	       to.offset - from.offset > MAX_PREAMBLE_BYTES;
}

static bool has_waited_enough(const struct search *search, struct cursor cursor)
{
	const struct place *const fallback = &search->fallback;

	return fallback->rows &&
	       (cursor.line - fallback->start.line >= SURE_ROWS ||
		cursor.offset - fallback->start.offset >
			MAX_PREAMBLE_BYTES / 4);
}

/* Past the limit, a file that has given a table is searched on, forgetfully. */
static bool goes_on(struct reader *reader, struct search *search,
		    struct cursor cursor)
{
	if (!is_too_far(search->start, cursor))
		return !has_waited_enough(search, cursor);
	if (search->fallback.rows)
		return false;
	if (!reader->tables) {
		reader->gave_up = true;
		return false;
	}
	search->start = search->here.start = cursor;
	search->here.above = (struct above){ .count = 0 };
	source_forget(&reader->source, cursor.offset);
	return true;
}

static bool search_table(struct reader *reader, struct search *search)
{
	struct cursor cursor = search->start;
	struct span line;

	while (goes_on(reader, search, cursor)) {
		search->here.previous =
			cursor.line == search->here.start.line + 1
				? search->here.start
				: cursor;
		search->here.start = cursor;
		if (!source_line(&reader->source, &cursor, &line))
			break;
		if (cursor.line == 1 && probe_our_results(line)) {
			layout_clear(&reader->layout, SYNTAX_DELIMITED, ',');
			layout_refuse(&reader->layout, PROBLEM_RESULTS, NULL);
			note_refusal(reader, 1, 1);
			return false;
		}
		if (line_is_blank(line) || !try_line(reader, search, &cursor))
			continue;
		if (search->fallback.start.offset < reader->cursor.offset)
			note_unread(search, &search->fallback);
		return true;
	}
	search->here = search->fallback;
	/* A few stray numbers must not hide what is wrong with a real table. */
	return search->here.rows &&
	       (reader->tables || reader->refusal.rows <= search->here.rows) &&
	       try_place(reader, &search->here) &&
	       (search->here.rows >= LEAST_ROWS || reader->layout.header_line);
}

bool find_table(struct reader *reader)
{
	struct search search = { .start = reader->cursor,
				 .here.start = reader->cursor };

	if (reader->is_json)
		return find_in_json(reader);

	const bool found = search_table(reader, &search);

	if (search.unread_line && (found || reader->tables))
		report(reader->reporter, SEVERITY_NOTE,
		       text_string(&reader->path), search.unread_line,
		       "the numbers from this line on are not named as a "
		       "curve, "
		       "and are left out; if they are one, give them a header");
	if (!found)
		return false;
	if (!reader->tables)
		reader->first_was_unnamed = !reader->layout.header_line;
	if (reader->layout.shape == SHAPE_STACKED) {
		/* The line above the first curve may be its key points. */
		reader->gap.start = search.start;
		reader->cursor = search.here.previous;
		return true;
	}
	reader->gap.start = reader->cursor;
	/* A header alone, as most files have, says nothing more. */
	if (reader->layout.trace_count > 1 || !reader->layout.header_line ||
	    search.here.start.line > search.start.line + 1 ||
	    reader->layout.header_line > search.start.line + 1)
		facts_read(&reader->facts, &reader->source, search.start,
			   search.here.start.offset, reader_habits(reader));
	return true;
}
