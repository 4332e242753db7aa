#include "io/text.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "io/escape.h"
#include "num/array.h"

char *text_room(struct text *text, size_t size)
{
	if (text->length + size >= text->capacity) {
		char *const bytes = array_reserve(text->bytes, &text->capacity,
						  text->length + size + 1, 1);

		if (!bytes) {
			text->failed = true;
			return NULL;
		}
		text->bytes = bytes;
	}
	return text->bytes + text->length;
}

void text_advance(struct text *text, size_t size)
{
	text->length += size;
	text->bytes[text->length] = '\0';
}

void text_add_bytes(struct text *text, const char *bytes, size_t size)
{
	char *const room = size ? text_room(text, size) : NULL;

	if (room) {
		memcpy(room, bytes, size);
		text_advance(text, size);
	}
}

void text_add(struct text *text, const char *string)
{
	text_add_bytes(text, string, strlen(string));
}

void text_add_char(struct text *text, char character)
{
	text_add_bytes(text, &character, 1);
}

void text_printf(struct text *text, const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	text_vprintf(text, format, arguments);
	va_end(arguments);
}

void text_vprintf(struct text *text, const char *format, va_list arguments)
{
	va_list again;

	va_copy(again, arguments);

	const int size = vsnprintf(NULL, 0, format, again);
	char *const room = size > 0 ? text_room(text, (size_t)size) : NULL;

	va_end(again);
	if (room) {
		vsnprintf(room, (size_t)size + 1, format, arguments);
		text_advance(text, (size_t)size);
	}
}

static size_t last_line_width(const struct text *text)
{
	size_t start = text->length;

	while (start > 0 && text->bytes[start - 1] != '\n')
		start--;
	return utf8_width(text_string(text) + start, text->length - start);
}

void text_pad(struct text *text, size_t column)
{
	for (size_t at = last_line_width(text); at < column; at++)
		text_add_char(text, ' ');
}

void text_add_wrapped(struct text *text, const char *words, size_t indent,
		      size_t width)
{
	for (bool first = true; *words; first = false) {
		const size_t size = strcspn(words, " ");
		const size_t at = last_line_width(text);

		if (at > indent && at + 1 + utf8_width(words, size) > width) {
			text_add_char(text, '\n');
			text_pad(text, indent);
		} else if (!first) {
			text_add_char(text, ' ');
		}
		text_add_bytes(text, words, size);
		words += size + strspn(words + size, " ");
	}
}

const char *text_string(const struct text *text)
{
	return text->length ? text->bytes : "";
}

void text_set(struct text *text, const char *string)
{
	text_clear(text);
	text_add(text, string);
}

void text_clear(struct text *text)
{
	text->length = 0;
	text->failed = false;
}

void text_release(struct text *text)
{
	free(text->bytes);
	*text = (struct text){ 0 };
}
