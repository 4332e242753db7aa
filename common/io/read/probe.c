/* First looks at a line: is it a row or a header, and how is it separated? */
#include "io/read/lists.h"
#include "io/read/state.h"

enum { LONGEST_HEADER_TRIED = 4096 };

bool line_is_blank(struct span line)
{
	for (size_t k = 0; k < line.size; k++)
		if (!strchr(" \t,;|\"\f\x1a", line.bytes[k]))
			return !span_trim(line).size;
	return true;
}

bool line_is_comment(struct span line)
{
	line = span_trim(line);
	if (line.size > 1 && *line.bytes == '"')
		line = span_from(line, 1);
	return line.size &&
	       ((*line.bytes == '#' && !starts_with_sheet_error(line)) ||
		*line.bytes == '%' ||
		(line.size > 1 && memcmp(line.bytes, "//", 2) == 0));
}

/* The bytes that are numbers, or 0 if there are too few for a row. The right
 * separator leaves most: "1,5;2,3" has six with ';' and two with ','. */
static size_t numeric_bytes(const struct record *record, bool with_lists)
{
	size_t numbers = 0, bytes = 0;

	for (size_t k = 0; k < record->count; k++) {
		const struct span cell = record->cells[k];
		struct file_unit unit;
		double value;

		if (cell_quantity(cell, MARK_UNKNOWN, &value, &unit)) {
			numbers++;
			bytes += cell.size;
		} else if (with_lists && cell_is_list(cell)) {
			numbers += 2;
			bytes += cell.size;
		}
	}
	return numbers >= 2 ? bytes : 0;
}

bool record_is_row(const struct record *record)
{
	size_t numbers = 0;

	for (size_t k = 0; k < record->count && numbers < 2; k++)
		numbers += cell_is_number(record->cells[k]);
	return numbers == 2 || numeric_bytes(record, true) > 0;
}

unsigned separators_in(struct span line)
{
	unsigned set = 0;

	for (unsigned k = 0; SEPARATORS[k] != ' '; k++)
		set |= (unsigned)span_has(line, SEPARATORS[k]) << k;
	return set;
}

char probe_row(struct reader *reader, struct span line, unsigned of_header)
{
	const bool packed = span_has(line, '#') && span_has(line, '*');
	size_t best = 0;
	char chosen = '\0', last = '\0';

	if (line_is_comment(line) && (*line.bytes != '#' || line.size < 2 ||
				      !is_ascii_digit(line.bytes[1])))
		return '\0';
	for (const char *at = SEPARATORS; *at; at++, of_header >>= 1) {
		if (!span_has(line, *at) && !(packed && *at == ',') &&
		    !(*at == ' ' && span_has(line, '\t')))
			continue;
		record_split(&reader->other, line, last = *at);

		const size_t bytes = numeric_bytes(
			&reader->other,
			(packed && *at == ',') ||
				(of_header & 1 &&
				 record_filled(&reader->other) > 1));

		if (bytes > best) {
			best = bytes;
			chosen = *at;
		}
	}
	if (chosen && chosen != last)
		record_split(&reader->other, line, chosen);
	return chosen;
}

static const char *find_word(struct span line, const char *word)
{
	const size_t size = strlen(word);

	for (size_t at = 0; at + size <= line.size; at++)
		if (line.bytes[at] == *word &&
		    memcmp(line.bytes + at, word, size) == 0)
			return line.bytes + at;
	return NULL;
}

char probe_our_header(struct reader *reader, struct span line)
{
	if (!find_word(line, "voltage_V") || line_is_comment(line))
		return '\0';
	for (const char *at = ",;\t"; *at; at++) {
		bool voltage = false, current = false;

		record_split(&reader->other, line, *at);
		for (size_t k = 0; k < reader->other.count; k++) {
			const struct span cell = reader->other.cells[k];

			voltage |= span_equals(cell, span_of("voltage_V"));
			current |= span_equals(cell, span_of("current_A"));
		}
		if (voltage && current)
			return *at;
	}
	return '\0';
}

bool probe_our_results(struct span line)
{
	return !find_word(line, "voltage_V") && find_word(line, ",flags") &&
	       (find_word(line, ",pmp_W,") ||
		find_word(line, ",half_current_time_s,"));
}

bool probe_header(struct reader *reader, struct span line)
{
	const struct record *const names = &reader->other;

	if (line.size > LONGEST_HEADER_TRIED)
		return false;
	for (const char *at = SEPARATORS; *at; at++) {
		size_t voltages = 0, currents = 0, unknown = 0;

		if (!span_has(line, *at))
			continue;
		record_split(&reader->other, line, *at);
		for (size_t k = 0; k < names->count; k++) {
			cell_text(&reader->scratch, names->cells[k]);

			const enum meaning meaning =
				heading_parse(span_of_text(&reader->scratch),
					      NO_UNIT)
					.meaning;

			voltages += meaning == MEANS_VOLTAGE;
			currents += meaning == MEANS_CURRENT;
			unknown += !meaning && reader->scratch.length > 1;
		}
		/* Spaces also split a title such as "Current voltage curve". */
		if (voltages && currents && !(*at == ' ' && unknown))
			return true;
	}
	return false;
}

void probe_rows(struct reader *reader, struct cursor cursor, size_t most)
{
	const uint64_t end = cursor.offset + (1 << 20);
	struct span line;

	for (size_t rows = 0; rows < most && cursor.offset < end &&
			      source_line(&reader->source, &cursor, &line);) {
		if (line_is_blank(line))
			continue;

		const bool comment = line_is_comment(line);

		record_read(&reader->other, &reader->source, &cursor, line,
			    reader->layout.separator);
		if (rows && comment)
			continue;
		if (!record_is_row(&reader->other) && !reader->other.overflowed)
			break;
		layout_glimpse(&reader->layout, &reader->other);
		rows++;
	}
}
