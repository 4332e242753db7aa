/* Keeping users' text as text, wherever it is written. */
#ifndef IV_ESCAPE_H
#define IV_ESCAPE_H

#include <stddef.h>

#include "io/text.h"

/* An RFC 4180 field. Text that a spreadsheet would run as a formula gets a
 * leading apostrophe, which unescape_formula() takes off again. */
void escape_csv(struct text *out, const char *string);
const char *unescape_formula(const char *field);

/* A JSON string with its quotes. Bytes that are not UTF-8 count as Latin-1. */
void escape_json(struct text *out, const char *string);

/* Valid UTF-8 on one line: tabs and line ends become spaces, and other
 * control characters and stray bytes become '?'. */
void escape_display(struct text *out, const char *bytes, size_t size);

/* The length of the well-formed character that starts here, or 0. */
size_t utf8_sequence(const char *bytes, size_t size);

/* The number of characters. */
size_t utf8_width(const char *bytes, size_t size);

#endif
