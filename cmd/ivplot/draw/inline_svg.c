#include "inline_svg.h"

#include <string.h>

#include "num/array.h"

#define EMPTY_GROUP_END "\n</g>" /* gnuplot writes many */

static bool starts_with(const char *string, const char *start)
{
	return strncmp(string, start, strlen(start)) == 0;
}

static void add_tag(struct text *page, const char *tag, size_t size,
		    size_t number)
{
	static const char *const leads[] = { " id=\"", " id='", "href=\"#",
					     "href='#", "url(#" };
	size_t copied = 0;

	for (size_t at = 0; at < size; at++) {
		for (size_t k = 0; k < COUNT_OF(leads); k++) {
			if (tag[at] != *leads[k] ||
			    !starts_with(tag + at, leads[k]))
				continue;
			at += strlen(leads[k]);
			text_add_bytes(page, tag + copied, at - copied);
			text_printf(page, "f%zu-", number);
			copied = at;
		}
	}
	text_add_bytes(page, tag + copied, size - copied);
}

/* Gnuplot escapes '<' in words, so each one that is left starts a tag. */
const char *inline_svg(struct text *page, const char *drawings, size_t number)
{
	const char *at = strstr(drawings, "<svg");
	bool is_hidden = false;

	while (at && *at) {
		const char *const tag = at;

		at += strcspn(at, ">");
		at += *at != '\0';
		if (starts_with(tag, "<g ") &&
		    starts_with(at, EMPTY_GROUP_END)) {
			at += strlen(EMPTY_GROUP_END);
			at += strcspn(at, "<");
			continue;
		}
		is_hidden |=
			starts_with(tag, "<title") || starts_with(tag, "<desc");
		if (!is_hidden)
			add_tag(page, tag, (size_t)(at - tag), number);
		if (starts_with(tag, "</svg"))
			return at;
		if (starts_with(tag, "</title") || starts_with(tag, "</desc"))
			is_hidden = false;

		const size_t words = strcspn(at, "<");

		if (!is_hidden && strspn(at, "\t\n") < words)
			text_add_bytes(page, at, words);
		at += words;
	}
	return "";
}
