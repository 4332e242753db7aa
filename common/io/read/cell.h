/* What a cell holds: numbers as people and spreadsheets write them, or text. */
#ifndef IV_READ_CELL_H
#define IV_READ_CELL_H

#include <string.h>

#include "io/read/source.h"

/* The decimal mark settles what 1.234 and 1,234 mean. Where it is unknown,
 * either is taken as one. As bits, they add up to what a column has shown. */
enum decimal_mark {
	MARK_UNKNOWN = 0,
	MARK_POINT = 1,
	MARK_COMMA = 2,
	MARK_MIXED = MARK_POINT | MARK_COMMA,
};

/* Read the number with which a cell starts, with any Unicode minus, decimal
 * comma and grouped thousands. Returns its length, or 0 if there is none. */
size_t cell_scan(struct span cell, enum decimal_mark mark, double *value);

/* Whether the cell is one such number and nothing else. */
bool cell_number(struct span cell, enum decimal_mark mark, double *value);
bool cell_is_number(struct span cell);

/* The mark that this number proves: 0,5 does, but not 1,234. */
enum decimal_mark cell_mark(struct span cell);

/* Empty, or a word for "no value": NaN, N/A, ---- and the like. */
bool cell_is_missing(struct span cell);

/* Set a text to the cell, in UTF-8 and without our guard against formulas. */
void cell_text(struct text *text, struct span cell);

/* The length of whichever of the strings, which end with NULL, the span starts
 * with; or 0. */
size_t span_match_any(struct span span, const char *const *strings);

/* Without the spaces around it, the no-break ones included. */
struct span span_trim(struct span span);

static inline struct span span_of(const char *string)
{
	return (struct span){ string, strlen(string) };
}

static inline struct span span_of_text(const struct text *text)
{
	return (struct span){ text_string(text), text->length };
}

static inline struct span span_from(struct span span, size_t start)
{
	return (struct span){ span.bytes + start, span.size - start };
}

static inline bool span_equals(struct span one, struct span other)
{
	return one.size == other.size &&
	       memcmp(one.bytes, other.bytes, one.size) == 0;
}

static inline bool span_has(struct span span, char character)
{
	return memchr(span.bytes, character, span.size) != NULL;
}

static inline bool is_one_of(int character, const char *set)
{
	return character && strchr(set, character);
}

static inline bool is_ascii_digit(char character)
{
	return character >= '0' && character <= '9';
}

static inline bool is_ascii_letter(char character)
{
	return (character | 0x20) >= 'a' && (character | 0x20) <= 'z';
}

#endif
