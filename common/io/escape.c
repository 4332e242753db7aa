#include "io/escape.h"

#include <string.h>

#include "io/number.h"

/* Leading apostrophes are skipped so that the guard can itself be guarded. */
static bool looks_like_formula(const char *string)
{
	const char *const start = string + strspn(string, "'");
	double number;

	return *start && strcmp(start, "-") != 0 &&
	       strchr("=+-@\t\r", *start) &&
	       !number_parse(start, strlen(start), &number);
}

void escape_csv(struct text *out, const char *string)
{
	const size_t size = strlen(string);
	const bool quoted = string[strcspn(string, ",\"\r\n\t")] ||
			    *string == '#' || *string == ' ' ||
			    (size && string[size - 1] == ' ');

	if (quoted)
		text_add_char(out, '"');
	if (looks_like_formula(string))
		text_add_char(out, '\'');
	for (const char *quote; (quote = strchr(string, '"'));
	     string = quote + 1) {
		text_add_bytes(out, string, (size_t)(quote - string));
		text_add(out, "\"\"");
	}
	text_add(out, string);
	if (quoted)
		text_add_char(out, '"');
}

const char *unescape_formula(const char *field)
{
	return *field == '\'' && looks_like_formula(field) ? field + 1 : field;
}

size_t utf8_sequence(const char *bytes, size_t size)
{
	const unsigned char *const b = (const unsigned char *)bytes;

	if (size == 0)
		return 0;
	if (b[0] < 0x80)
		return 1;

	const size_t length = b[0] < 0xe0 ? 2 : b[0] < 0xf0 ? 3 : 4;
	/* The second byte's range rules out overlong forms and surrogates. */
	const unsigned low = b[0] == 0xe0 ? 0xa0 : b[0] == 0xf0 ? 0x90 : 0x80;
	const unsigned high = b[0] == 0xed ? 0x9f : b[0] == 0xf4 ? 0x8f : 0xbf;

	if (b[0] < 0xc2 || b[0] > 0xf4 || size < length || b[1] < low ||
	    b[1] > high)
		return 0;
	for (size_t k = 2; k < length; k++)
		if ((b[k] & 0xc0) != 0x80)
			return 0;
	return length;
}

size_t utf8_width(const char *bytes, size_t size)
{
	size_t width = 0;

	for (size_t k = 0; k < size; k++)
		width += ((unsigned char)bytes[k] & 0xc0) != 0x80;
	return width;
}

/* C0, DEL, or C1, which terminals also obey. */
static bool is_control(const char *character, size_t length)
{
	const unsigned char *const b = (const unsigned char *)character;

	return b[0] < 0x20 || b[0] == 0x7f ||
	       (length == 2 && b[0] == 0xc2 && b[1] < 0xa0);
}

void escape_json(struct text *out, const char *string)
{
	const char *const end = string + strlen(string);

	text_add_char(out, '"');
	while (string < end) {
		const size_t valid =
			utf8_sequence(string, (size_t)(end - string));
		const size_t length = valid ? valid : 1;

		if (!valid || is_control(string, length)) {
			text_printf(out, "\\u%04x",
				    (unsigned char)string[length - 1]);
		} else {
			if (*string == '"' || *string == '\\')
				text_add_char(out, '\\');
			text_add_bytes(out, string, length);
		}
		string += length;
	}
	text_add_char(out, '"');
}

void escape_display(struct text *out, const char *bytes, size_t size)
{
	for (size_t at = 0; at < size;) {
		const size_t valid = utf8_sequence(bytes + at, size - at);

		if (bytes[at] == '\t' || bytes[at] == '\n' || bytes[at] == '\r')
			text_add_char(out, ' ');
		else if (!valid || is_control(bytes + at, valid))
			text_add_char(out, '?');
		else
			text_add_bytes(out, bytes + at, valid);
		at += valid ? valid : 1;
	}
}
