#include "io/read/record.h"

#include <stdlib.h>
#include <string.h>

#include "io/read/cell.h"
#include "io/read/limits.h"
#include "num/array.h"

enum { BLOCK_BYTES = 4096 };

static bool grow(struct record *record)
{
	struct span *const cells =
		array_reserve(record->cells, &record->capacity,
			      record->count + 1, sizeof *cells);

	if (cells)
		record->cells = cells;
	return cells != NULL;
}

/* The caller has made room in the store, so that earlier cells do not move. */
static inline void store_cell(struct record *record, const void *bytes,
			      size_t size)
{
	char *const copy = record->store.bytes + record->store.length;

	if (record->count == MAX_COLUMNS ||
	    (record->count == record->capacity && !grow(record))) {
		record->overflowed = true;
		return;
	}
	if (size)
		memcpy(copy, bytes, size);
	copy[size] = '\0';
	record->store.length += size + 1;
	record->cells[record->count++] = (struct span){ copy, size };
}

static void take_cell(void *bytes, size_t size, void *context)
{
	struct record *const record = context;

	if (size || record->separator != ' ')
		store_cell(record, bytes, size);
}

static void end_row(int terminator, void *context)
{
	(void)terminator;
	((struct record *)context)->open_quote = false;
}

/* False if a quote is left open, or is not as the options demand. */
static bool parse(struct record *record, struct span line, char quote,
		  unsigned char options)
{
	struct csv_parser *const parser = &record->parser;

	record->count = record->store.length = 0;
	record->overflowed = !text_room(&record->store, line.size + 1);
	if (record->overflowed)
		return true;
	if (!record->has_parser) {
		csv_init(parser, 0);
		record->has_parser = true;
	}
	csv_set_blk_size(parser, line.size + BLOCK_BYTES);
	csv_set_opts(parser, options | CSV_REPALL_NL);
	csv_set_delim(parser, (unsigned char)record->separator);
	csv_set_quote(parser, (unsigned char)quote);
	record->open_quote = true;
	if (csv_parse(parser, line.bytes, line.size, take_cell, NULL, record) ==
	    line.size)
		csv_parse(parser, "\n", 1, take_cell, end_row, record);
	if (!record->open_quote)
		return true;
	record->overflowed = csv_error(parser) > CSV_EPARSE;
	csv_set_opts(parser, 0);
	csv_fini(parser, NULL, NULL, NULL);
	return record->overflowed;
}

static struct span without_tabs(struct record *record, struct span line)
{
	struct text *const copy = &record->scratch;

	if (!span_has(line, '\t'))
		return line;
	text_clear(copy);
	text_add_bytes(copy, line.bytes, line.size);
	for (size_t k = 0; k < copy->length; k++)
		if (copy->bytes[k] == '\t')
			copy->bytes[k] = ' ';
	return (struct span){ text_string(copy), copy->length };
}

void record_split(struct record *record, struct span line, char separator)
{
	record->separator = separator;
	record->open_quote = false;
	if (separator == ' ')
		line = without_tabs(record, line);
	/* The second try lets a quote inside a field pass, as in 6" cell. */
	if (parse(record, line, '"', CSV_STRICT) || parse(record, line, '"', 0))
		return;
	parse(record, line, '\r', 0);
	record->open_quote = true;
}

/* Whether the start of a line, up to any quote, has two numbers for cells. */
static bool resembles_row(struct record *record, struct span line)
{
	const char *const quote = memchr(line.bytes, '"', line.size);
	size_t numbers = 0;

	if (quote)
		line.size = (size_t)(quote - line.bytes);
	record_split(record, line, record->separator);
	for (size_t k = 0; k < record->count; k++)
		numbers += cell_is_number(record->cells[k]);
	return numbers >= 2;
}

/* Two stray quotes make a valid field of all the rows between them, so lines
 * that look like rows end the search. */
static bool join_lines(struct record *record, struct source *source,
		       struct cursor *cursor, uint64_t start)
{
	struct cursor ahead = *cursor;
	struct span line;

	for (int k = 1; k < MAX_QUOTED_LINES; k++) {
		if (!source_line(source, &ahead, &line) ||
		    ahead.offset - start > MAX_TEXT_BYTES ||
		    resembles_row(record, line))
			return false;

		const char *const first = source_bytes(source, start, 0).bytes;
		const struct span whole = {
			first, (size_t)(line.bytes - first) + line.size
		};

		if (span_has(line, '"') &&
		    parse(record, whole, '"', CSV_STRICT)) {
			*cursor = ahead;
			return true;
		}
	}
	return false;
}

void record_read(struct record *record, struct source *source,
		 struct cursor *cursor, struct span line, char separator)
{
	record_split(record, line, separator);
	if (!record->open_quote)
		return;

	const uint64_t start = source->window_offset +
			       (uint64_t)(line.bytes - source->window.bytes);

	if (join_lines(record, source, cursor, start))
		return;
	line.bytes = source_bytes(source, start, 0).bytes;
	record_split(record, line, separator);
}

void record_truncate(struct record *record, size_t count)
{
	record->open_quote = record->overflowed = false;
	if (count >= record->count)
		return;
	record->store.length =
		(size_t)(record->cells[count].bytes - record->store.bytes);
	record->count = count;
}

void record_add(struct record *record, struct span cell)
{
	const size_t capacity = record->store.capacity;
	char *const room = text_room(&record->store, cell.size + 1);

	if (record->store.capacity != capacity) {
		const char *at = record->store.bytes;

		for (size_t k = 0; k < record->count; k++) {
			record->cells[k].bytes = at;
			at += record->cells[k].size + 1;
		}
	}
	if (room && record->store.length + cell.size <= MAX_LINE_BYTES)
		store_cell(record, cell.bytes, cell.size);
	else
		record->overflowed = true;
}

void record_copy(struct record *copy, const struct record *original)
{
	record_truncate(copy, 0);
	for (size_t k = 0; k < original->count; k++)
		record_add(copy, original->cells[k]);
}

bool records_equal(const struct record *one, const struct record *other)
{
	if (one->count != other->count)
		return false;
	for (size_t k = 0; k < one->count; k++)
		if (!span_equals(one->cells[k], other->cells[k]))
			return false;
	return true;
}

size_t record_width(const struct record *record)
{
	size_t width = record->count;

	while (width && !record->cells[width - 1].size)
		width--;
	return width;
}

size_t record_filled(const struct record *record)
{
	size_t filled = 0;

	for (size_t k = 0; k < record->count; k++)
		filled += record->cells[k].size > 0;
	return filled;
}

void record_release(struct record *record)
{
	if (record->has_parser)
		csv_free(&record->parser);
	free(record->cells);
	text_release(&record->store);
	text_release(&record->scratch);
	*record = (struct record){ 0 };
}

const char *separator_name(char separator)
{
	static const char *const names[] = { "tabs", "semicolons", "commas",
					     "bars", "spaces" };
	static const char separators[] = SEPARATORS;

	return names[strchr(separators, separator) - separators];
}

bool starts_with_sheet_error(struct span line)
{
	static const char *const errors[] = { "#N/A",	 "#NV",	   "#DIV/0!",
					      "#VALUE!", "#WERT!", "#REF!",
					      "#NUM!",	 "#NAME?", NULL };

	return span_match_any(line, errors) > 0;
}
