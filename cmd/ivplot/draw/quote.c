#include "quote.h"

#include <string.h>

#include "io/escape.h"

/* Between single quotes these are literal, and the script stays readable. */
static bool is_plain(unsigned char byte)
{
	return byte >= ' ' && byte != 0x7f && !strchr("'\"\\`@#$", byte);
}

/* Otherwise every byte is octal, since a digit would join an escape. */
static void add_string(struct text *script, struct text *string)
{
	const unsigned char *const bytes =
		(const unsigned char *)text_string(string);
	size_t plain = 0;

	while (is_plain(bytes[plain]))
		plain++;
	if (plain == string->length) {
		text_printf(script, "'%s'", text_string(string));
	} else {
		text_add_char(script, '"');
		for (size_t k = 0; k < string->length; k++)
			text_printf(script, "\\%03o", bytes[k]);
		text_add_char(script, '"');
	}
	script->failed |= string->failed;
	text_release(string);
}

/* U+FFFE and U+FFFF are UTF-8, but may not stand in XML. */
static bool is_noncharacter(const char *at)
{
	return strncmp(at, "\xef\xbf\xbe", 3) == 0 ||
	       strncmp(at, "\xef\xbf\xbf", 3) == 0;
}

static void add_words(struct text *script, enum medium medium,
		      const char *words, bool is_format)
{
	const bool is_svg = medium == MEDIUM_SVG || medium == MEDIUM_HTML;
	struct text line = { 0 }, string = { 0 };

	escape_display(&line, words, strlen(words));
	for (const char *at = text_string(&line); *at; at++) {
		if (is_noncharacter(at)) {
			text_add_char(&string, '?');
			at += 2;
		} else if (is_svg && strncmp(at, "&#x", 3) == 0) {
			/* Gnuplot passes this on as the start of an entity. */
			text_add(&string, "&#x26;");
		} else if (is_svg && strncmp(at, "]]>", 3) == 0) {
			text_add(&string, "&#x5d;"); /* XML forbids the three */
		} else if (is_format && *at == '%') {
			text_add(&string, "%%");
		} else {
			text_add_char(&string, *at);
		}
	}
	string.failed |= line.failed;
	text_release(&line);
	add_string(script, &string);
}

void quote_words(struct text *script, enum medium medium, const char *words)
{
	add_words(script, medium, words, false);
}

void quote_tick(struct text *script, enum medium medium, const char *words)
{
	add_words(script, medium, words, true);
}

void quote_path(struct text *script, const char *path)
{
	struct text string = { 0 };

	text_printf(&string, "%s%s", *path == '/' ? "" : "./", path);
	add_string(script, &string);
}

void quote_html(struct text *page, const char *words)
{
	struct text line = { 0 };

	escape_display(&line, words, strlen(words));
	for (const char *at = text_string(&line); *at; at++) {
		if (*at == '<')
			text_add(page, "&lt;");
		else if (*at == '>')
			text_add(page, "&gt;");
		else if (*at == '&')
			text_add(page, "&amp;");
		else if (*at == '"')
			text_add(page, "&quot;");
		else
			text_add_char(page, *at);
	}
	page->failed |= line.failed;
	text_release(&line);
}
