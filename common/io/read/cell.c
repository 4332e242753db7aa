#include "io/read/cell.h"

#include <strings.h>

#include "io/escape.h"
#include "io/number.h"
#include "num/array.h"

enum { LONGEST_NUMBER = 80 };

/* A number in ASCII, with a point, comma or '_' wherever it had a mark. */
struct spelling {
	char bytes[LONGEST_NUMBER];
	size_t size, used; /* of these bytes, and of the cell */
	size_t marks, last_mark;
};

size_t span_match_any(struct span span, const char *const *strings)
{
	for (; span.size && *strings; strings++) {
		if (**strings != *span.bytes)
			continue;

		const size_t size = strlen(*strings);

		if (size <= span.size &&
		    memcmp(span.bytes, *strings, size) == 0)
			return size;
	}
	return 0;
}

static size_t match_minus(struct span span)
{
	static const char *const signs[] = { "-",      "\u2212", "\u2013",
					     "\u2010", "\u2011", "\x96",
					     NULL };

	return span_match_any(span, signs);
}

static size_t match_space(struct span span)
{
	static const char *const spaces[] = { " ",	"\t",	  "\u00a0",
					      "\u202f", "\u2009", "\xa0",
					      "\u200b", NULL };

	return span_match_any(span, spaces);
}

static size_t count_digits(struct span span)
{
	size_t count = 0;

	while (count < span.size && is_ascii_digit(span.bytes[count]))
		count++;
	return count;
}

/* A gap that can only group thousands. */
static size_t match_group_gap(struct span span)
{
	static const char *const gaps[] = { " ",      "'",	"\u2019",
					    "\u00a0", "\u202f", "\u2009",
					    "\xa0",   NULL };
	const size_t size = span_match_any(span, gaps);

	return size && count_digits(span_from(span, size)) == 3 ? size : 0;
}

static void put(struct spelling *spelling, char character, size_t used)
{
	spelling->bytes[spelling->size++] = character;
	spelling->used += used;
}

static void spell_sign(struct spelling *spelling, struct span cell)
{
	const struct span rest = span_from(cell, spelling->used);
	const size_t minus = match_minus(rest);

	if (minus)
		put(spelling, '-', minus);
	else if (rest.size && *rest.bytes == '+')
		spelling->used++;
}

static void spell_mantissa(struct spelling *spelling, struct span cell)
{
	spell_sign(spelling, cell);
	while (spelling->used < cell.size &&
	       spelling->size < LONGEST_NUMBER - 8) {
		const struct span rest = span_from(cell, spelling->used);
		const char next = *rest.bytes;
		size_t gap;

		if (is_ascii_digit(next)) {
			put(spelling, next, 1);
			continue;
		}
		if ((next == '.' && !spelling->marks) ||
		    ((next == '.' || next == ',') && rest.size > 1 &&
		     is_ascii_digit(rest.bytes[1])))
			put(spelling, next, 1);
		else if (spelling->size && (gap = match_group_gap(rest)))
			put(spelling, '_', gap);
		else
			return;
		spelling->marks++;
		spelling->last_mark = spelling->size - 1;
	}
}

static void spell_exponent(struct spelling *spelling, struct span cell)
{
	struct spelling longer = *spelling;

	if (longer.used == cell.size || (cell.bytes[longer.used] | 0x20) != 'e')
		return;
	put(&longer, 'e', 1);
	spell_sign(&longer, cell);

	const size_t digits = count_digits(span_from(cell, longer.used));

	if (digits == 0 || digits > 4)
		return;
	for (size_t k = 0; k < digits; k++)
		put(&longer, cell.bytes[longer.used], 1);
	*spelling = longer;
}

/* Whether the bytes before `end` are groups of thousands, as in 12,345,678. */
static bool is_grouped(const struct spelling *spelling, size_t end)
{
	const size_t first = spelling->bytes[0] == '-';
	const char *const digits = spelling->bytes + first;
	const size_t size = end - first;
	const size_t lead = count_digits((struct span){ digits, size });

	if (lead == 0 || lead > 3 || lead == size || *digits == '0' ||
	    (size - lead) % 4 != 0)
		return false;
	for (size_t k = lead; k < size; k++)
		if ((k - lead) % 4 ? !is_ascii_digit(digits[k])
				   : digits[k] != digits[lead])
			return false;
	return true;
}

static bool has_decimals(const struct spelling *spelling,
			 enum decimal_mark mark)
{
	if (!spelling->marks)
		return false;
	if (!is_grouped(spelling, spelling->size))
		return true;
	return spelling->marks == 1 &&
	       spelling->bytes[spelling->last_mark] != '_' &&
	       mark != (spelling->bytes[spelling->last_mark] == '.'
				? MARK_COMMA
				: MARK_POINT);
}

size_t cell_scan(struct span cell, enum decimal_mark mark, double *value)
{
	struct spelling spelling = { .size = 0 };
	char plain[LONGEST_NUMBER];
	size_t size = 0;

	spell_mantissa(&spelling, cell);
	if (spelling.size == 0)
		return 0;
	spell_exponent(&spelling, cell);

	const bool decimals = has_decimals(&spelling, mark);
	const size_t last = spelling.last_mark;

	if (decimals && (spelling.bytes[last] == '_' ||
			 (spelling.marks > 1 &&
			  (!is_grouped(&spelling, last) ||
			   spelling.bytes[last - 4] == spelling.bytes[last]))))
		return 0;
	for (size_t k = 0; k < spelling.size; k++) {
		const char next = spelling.bytes[k];

		if (next != '.' && next != ',' && next != '_')
			plain[size++] = next;
		else if (decimals && k == last)
			plain[size++] = '.';
	}
	return number_parse(plain, size, value) ? spelling.used : 0;
}

bool cell_number(struct span cell, enum decimal_mark mark, double *value)
{
	if (mark != MARK_COMMA && number_parse(cell.bytes, cell.size, value))
		return true;
	if (cell.size == 0 || is_ascii_letter(*cell.bytes))
		return false;
	cell = span_trim(cell);
	return cell.size && cell_scan(cell, mark, value) == cell.size;
}

bool cell_is_number(struct span cell)
{
	double value;

	return cell_number(cell, MARK_UNKNOWN, &value);
}

enum decimal_mark cell_mark(struct span cell)
{
	struct spelling spelling = { .size = 0 };

	spell_mantissa(&spelling, cell);
	if (!spelling.marks)
		return MARK_UNKNOWN;
	spell_exponent(&spelling, cell);

	const bool point = spelling.bytes[spelling.last_mark] == '.';

	if (!has_decimals(&spelling, point ? MARK_COMMA : MARK_POINT))
		return MARK_UNKNOWN;
	return point ? MARK_POINT : MARK_COMMA;
}

bool cell_is_missing(struct span cell)
{
	static const char *const words[] = { "nan",    "-nan",	 "na",	 "n/a",
					     "#n/a",   "=na()",	 "null", "none",
					     "\u2013", "\u2014", "#nv" };
	size_t dashes = 0;

	cell = span_trim(cell);
	while (dashes < cell.size && cell.bytes[dashes] == '-')
		dashes++;
	if (dashes == cell.size)
		return true;
	for (size_t k = 0; k < COUNT_OF(words); k++)
		if (strlen(words[k]) == cell.size &&
		    strncasecmp(words[k], cell.bytes, cell.size) == 0)
			return true;
	return false;
}

void cell_text(struct text *text, struct span cell)
{
	text_clear(text);
	decode_bytes(text, cell.bytes, cell.size);

	const char *const string = text_string(text);

	if (unescape_formula(string) != string)
		memmove(text->bytes, text->bytes + 1, text->length--);
}

struct span span_trim(struct span span)
{
	for (size_t size; (size = match_space(span));)
		span = span_from(span, size);
	while (span.size) {
		const char *const end = span.bytes + span.size;
		const bool latin_space = span.size >= 2 && end[-1] == '\xa0' &&
					 (unsigned char)end[-2] < 0x80;

		if (end[-1] == ' ' || end[-1] == '\t' || latin_space)
			span.size--;
		else if (span.size >= 2 && memcmp(end - 2, "\u00a0", 2) == 0)
			span.size -= 2;

		else
			break;
	}
	return span;
}
