/* A growing string. All zeroes is an empty one. When memory runs out it stops
 * growing and says so in `failed`, so callers check once, at the end. */
#ifndef IV_TEXT_H
#define IV_TEXT_H

#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>

#include "num/compiler.h"

struct text {
	char *bytes;
	size_t length, capacity;
	bool failed;
};

/* Room for `size` more bytes and a NUL, or NULL. The caller writes there and
 * then calls text_advance(). */
char *text_room(struct text *text, size_t size);
void text_advance(struct text *text, size_t size);

void text_add_bytes(struct text *text, const char *bytes, size_t size);
void text_add(struct text *text, const char *string);
void text_add_char(struct text *text, char character);
void text_printf(struct text *text, const char *format, ...) PRINTF_LIKE(2, 3);
void text_vprintf(struct text *text, const char *format, va_list arguments)
	PRINTF_LIKE(2, 0);

/* Add words, starting a line with `indent` spaces before any that would pass
 * column `width`. */
void text_add_wrapped(struct text *text, const char *words, size_t indent,
		      size_t width);

/* Add spaces until the last line is `column` characters long. */
void text_pad(struct text *text, size_t column);

const char *text_string(const struct text *text); /* never NULL */
void text_set(struct text *text, const char *string);
void text_clear(struct text *text); /* keeps the memory */
void text_release(struct text *text);

#endif
