/* Splitting a line into names, one for each column of the rows below it. */
#include "io/read/state.h"

enum { LONGEST_SPACED_HEADER = 64 << 10 };

/* Where names that may have spaces in them part, if spaces separate them. */
enum parting {
	AT_WORDS,
	AT_WIDE_GAPS,
	NOT_BEFORE_UNITS,
	AFTER_BRACKETS,
	AFTER_CHANNELS
};

struct span without_comment_mark(struct span line)
{
	const struct span trimmed = span_trim(line);
	size_t marks = 0;

	while (marks < trimmed.size && trimmed.bytes[marks] &&
	       strchr("#%/!", trimmed.bytes[marks]))
		marks++;
	return marks ? span_from(trimmed, marks) : line;
}

static bool parts_at(enum parting parting, struct span name, struct span gap,
		     struct span word)
{
	const char before = name.bytes[name.size - 1];
	const bool attached = strchr("([{/", *word.bytes) || before == '/';

	switch (parting) {
	case AT_WIDE_GAPS:
		return gap.size > 1 || *gap.bytes == '\t';
	case NOT_BEFORE_UNITS:
		return !attached && !unit_named(word).dimension &&
		       !span_equals(word, span_of("in"));
	case AFTER_BRACKETS:
		return before == ')' || before == ']';
	case AFTER_CHANNELS:
		return !attached &&
		       is_channel(heading_parse(name, NO_UNIT).meaning);
	default:
		return !attached;
	}
}

static size_t run_length(struct span text, bool of_spaces)
{
	size_t size = 0;
	int depth = 0;

	for (; size < text.size; size++) {
		const char next = text.bytes[size];

		if (depth <= 0 && (next == ' ' || next == '\t') != of_spaces)
			break;
		depth += (next == '(' || next == '[') -
			 (next == ')' || next == ']');
	}
	return size;
}

static void split_spaced(struct record *names, struct span line,
			 enum parting parting)
{
	const char *start = line.bytes;

	record_truncate(names, 0);
	for (struct span rest = span_from(line, run_length(line, false));
	     rest.size;) {
		const struct span gap = { rest.bytes, run_length(rest, true) };
		const struct span after = span_from(rest, gap.size);
		const struct span word = { after.bytes,
					   run_length(after, false) };
		const struct span name = { start, (size_t)(gap.bytes - start) };

		if (word.size && parts_at(parting, name, gap, word)) {
			record_add(names, name);
			start = word.bytes;
		}
		rest = span_from(after, word.size);
	}
	record_add(names, span_from(line, (size_t)(start - line.bytes)));
}

static bool is_used(const struct column *column)
{
	return column->glimpse.numbers || column->glimpse.texts ||
	       column->glimpse.lists;
}

static size_t used_columns(const struct layout *layout)
{
	size_t used = 0;

	for (size_t k = 0; k < layout->count; k++)
		used += is_used(&layout->columns[k]);
	return used;
}

/* Put the names over the columns that hold something, leaving out the first
 * `skipped` of those. */
static void spread(struct reader *reader, struct record *names, size_t skipped)
{
	const struct layout *const layout = &reader->layout;
	const struct record packed = *names;
	size_t next = 0;

	*names = reader->other;
	reader->other = packed;
	record_truncate(names, 0);
	for (size_t k = 0; k < layout->count; k++) {
		const bool used = is_used(&layout->columns[k]);

		while (next < packed.count && !packed.cells[next].size)
			next++;
		record_add(names, used && !skipped
					  ? record_cell(&packed, next++)
					  : span_of(""));
		skipped -= used && skipped;
	}
}

static bool covers_numbers(const struct layout *layout,
			   const struct record *names)
{
	for (size_t k = names->count; k < layout->count; k++)
		if (layout->columns[k].glimpse.numbers * 2 > layout->rows ||
		    layout->columns[k].glimpse.lists)
			return false;
	return true;
}

static bool ends_in_point_count(const struct record *names)
{
	const size_t width = record_width(names);

	return width &&
	       heading_parse(names->cells[width - 1], NO_UNIT).meaning ==
		       MEANS_POINT_COUNT;
}

/* Whether the names match the rows, once empty cells are allowed for. */
static bool align(struct reader *reader, struct record *names,
		  bool own_separator)
{
	const struct layout *const layout = &reader->layout;
	const size_t filled = record_filled(names), used = used_columns(layout);

	if (filled == used) {
		if (names->count != filled || layout->count != used)
			spread(reader, names, 0);
		return true;
	}
	if (filled < 2 || !own_separator)
		return false;
	if (ends_in_point_count(names) && used > filled + 5) {
		record_truncate(names, record_width(names));
		return true;
	}
	if (covers_numbers(layout, names))
		return true;
	/* R leaves its column of row numbers without a name. */
	if (filled + 1 != used || !column_counts_rows(layout, layout->columns))
		return false;
	spread(reader, names, 1);
	return true;
}

bool split_names(struct reader *reader, struct cursor at, struct record *names)
{
	const char separator = reader->layout.separator;
	struct span line;

	if (!source_line(&reader->source, &at, &line))
		return false;
	line = without_comment_mark(line);
	for (int k = -1; k < (int)strlen(SEPARATORS); k++) {
		const char tried = (char)(k < 0 ? separator : SEPARATORS[k]);

		if (k >= 0 && (tried == separator || !span_has(line, tried)))
			continue;
		record_split(names, line, tried);
		if ((tried != ' ' || span_has(line, '"')) &&
		    align(reader, names, k < 0 && tried != ' '))
			return true;
	}
	line = span_trim(line);
	for (enum parting k = AT_WORDS; k <= AFTER_CHANNELS && line.size &&
					line.size < LONGEST_SPACED_HEADER;
	     k++) {
		split_spaced(names, line, k);
		if (align(reader, names, false))
			return true;
	}
	return false;
}
