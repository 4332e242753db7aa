#include "io/read/json.h"

#include <stdlib.h>
#include <strings.h>

#include "io/read/heading.h"
#include "io/read/limits.h"
#include "io/read/lists.h"

enum { END = -1, LONGEST_LEAD = 4096 };

static int peek(struct json *json, struct source *source)
{
	if (json->ahead.size == 0) {
		source_forget(source, json->offset);
		json->ahead = source_bytes(source, json->offset, 1);
	}
	return json->ahead.size && !json->fault
		       ? (unsigned char)*json->ahead.bytes
		       : END;
}

static int take(struct json *json, struct source *source)
{
	const int next = peek(json, source);

	if (next != END) {
		json->ahead = span_from(json->ahead, 1);
		json->offset++;
		json->lines_passed += next == '\n';
	}
	return next;
}

static int peek_past(struct json *json, struct source *source, const char *set)
{
	while (is_one_of(peek(json, source), set))
		take(json, source);
	return peek(json, source);
}

static void fail(struct json *json, const char *fault)
{
	if (json->fault)
		return;
	json->fault = fault;
	json->fault_line = json->lines_passed + 1;
}

static void keep(struct json *json, struct text *text, int character)
{
	if (text->length < MAX_LINE_BYTES / 2 && !text->failed)
		text_add_char(text, (char)character);
	else
		fail(json, "has a value longer than the limit");
}

/* Escapes gather as UTF-16, so that the halves of a pair meet. */
static void take_escape(struct json *json, struct source *source,
			struct text *text, char units[4], size_t *pending)
{
	static const char letters[] = "bfnrt", meanings[] = "\b\f\n\r\t";
	const int letter = take(json, source);
	char digits[5] = "";

	if (letter != 'u') {
		keep(json, text,
		     is_one_of(letter, letters)
			     ? meanings[strchr(letters, letter) - letters]
			     : letter);
		return;
	}
	for (size_t k = 0; k < 4; k++)
		digits[k] = (char)take(json, source);

	const unsigned long unit = strtoul(digits, NULL, 16);

	units[(*pending)++] = (char)(unit >> 8 & 0xff);
	units[(*pending)++] = (char)(unit & 0xff);
	if (decode_wide(text, ENCODING_UTF16BE, units, *pending) ||
	    *pending == 4)
		*pending = 0;
	if (text->length >= MAX_LINE_BYTES / 2)
		fail(json, "has a value longer than the limit");
}

static void take_string(struct json *json, struct source *source,
			struct text *text)
{
	char units[4];
	size_t pending = 0;
	int next;

	take(json, source);
	while ((next = take(json, source)) != '"' && next != END &&
	       next != '\n')
		if (next == '\\')
			take_escape(json, source, text, units, &pending);
		else
			keep(json, text, next);
	if (next != '"')
		fail(json, "has a string that is not closed");
}

static void take_scalar(struct json *json, struct source *source)
{
	if (peek(json, source) == '"') {
		take_string(json, source, &json->value);
		return;
	}
	for (int next; (next = peek(json, source)) != END &&
		       !is_one_of(next, ",:]}[{\" \t\r\n");)
		keep(json, &json->value, take(json, source));
	if (!json->value.length)
		fail(json, "lacks a value");
	if (strcmp(text_string(&json->value), "null") == 0)
		text_clear(&json->value);
}

/* The rest of an array of values, or of arrays of them, as the text of a list.
 */
static void take_list(struct json *json, struct source *source)
{
	for (size_t depth = 1; depth > 0 && !json->fault;) {
		const int next = peek_past(json, source, " \t\r\n");

		if (next == END) {
			fail(json, "ends inside a list");
		} else if (next == '"') {
			take_string(json, source, &json->value);
		} else {
			depth += (size_t)(next == '[') - (size_t)(next == ']');
			keep(json, &json->value, take(json, source));
		}
	}
}

static void add_member(struct json *json)
{
	const struct span name = span_of_text(&json->name);

	if (json->names.count >= MAX_TAGS) {
		fail(json, "has more members in an object than the limit");
		return;
	}
	record_add(&json->names, name);
	record_add(&json->values, span_of_text(&json->value));
	if (json->names.overflowed || json->values.overflowed)
		fail(json, "has an object larger than the limit");
}

static void enter(struct json *json, bool is_array)
{
	if (json->depth == JSON_DEPTH) {
		fail(json, "is nested too deeply");
		return;
	}
	json->levels[json->depth++] =
		(struct json_level){ is_array, json->names.count,
				     json->lines_passed + 1 };
}

static void take_value(struct json *json, struct source *source, bool is_member)
{
	const int first = peek_past(json, source, " \t\r\n");

	text_clear(&json->value);
	if (first == '{') {
		take(json, source);
		enter(json, false);
		return;
	}
	if (first == '[') {
		keep(json, &json->value, take(json, source));
		if (peek_past(json, source, " \t\r\n") == '{' || !is_member) {
			enter(json, true);
			return;
		}
		take_list(json, source);
	} else {
		take_scalar(json, source);
	}
	if (is_member)
		add_member(json);
}

static bool is_given(const char *given, struct span name)
{
	return given && strcasecmp(given, name.bytes) == 0;
}

/* Lone numbers count only in an element of an array, or at the top: elsewhere
 * a voltage and a current are settings. */
static bool is_row(struct json *json, size_t first, bool may_be_point)
{
	const struct span names = { json->names.store.bytes,
				    json->names.store.length };
	bool voltage = false, current = false;

	if (first == json->names.count)
		return false;
	if (span_equals(names, span_of_text(&json->last_row_names)))
		return true;
	for (size_t k = first; k < json->names.count; k++) {
		const struct span name = json->names.cells[k];
		const struct span value = json->values.cells[k];
		const enum meaning meaning =
			heading_parse(name, NO_UNIT).meaning;

		if (cell_is_list(value) && cell_is_paired(value))
			voltage = current = true;
		if (!may_be_point && *value.bytes != '[')
			continue;
		voltage |= meaning == MEANS_VOLTAGE ||
			   is_given(json->settings->voltage.column, name);
		current |= meaning == MEANS_CURRENT ||
			   is_given(json->settings->current.column, name);
	}
	if (!voltage || !current)
		return false;
	text_clear(&json->last_row_names);
	text_add_bytes(&json->last_row_names, names.bytes, names.size);
	return true;
}

static void drop_members(struct json *json, size_t first)
{
	record_truncate(&json->names, first);
	record_truncate(&json->values, first);
}

/* The members of a plain inner object, such as "conditions", stay. */
static bool leave(struct json *json)
{
	const struct json_level level = json->levels[--json->depth];
	const bool is_element =
		json->depth == 0 || json->levels[json->depth - 1].is_array;

	if (level.is_array) {
		json->after_array = true;
		return false;
	}
	if (is_row(json, level.first_member, is_element)) {
		json->line = level.line;
		json->kept = level.first_member;
		return true;
	}
	if (is_element)
		drop_members(json, level.first_member);
	return false;
}

static void take_member(struct json *json, struct source *source)
{
	text_clear(&json->name);
	if (peek(json, source) != '"')
		fail(json, "lacks the name of a member");
	take_string(json, source, &json->name);
	if (peek_past(json, source, " \t\r\n") != ':')
		fail(json, "lacks a colon");
	take(json, source);
	take_value(json, source, true);
}

bool json_next(struct json *json, struct source *source)
{
	int next;

	if (json->repeat) {
		json->repeat = false;
		return true;
	}
	if (json->has_row)
		drop_members(json, json->kept);
	json->has_row = json->after_array = false;
	json->ahead.size = 0;
	while ((next = peek_past(json, source, " \t\r\n,")) != END) {
		const bool in_object =
			json->depth && !json->levels[json->depth - 1].is_array;

		if (json->depth && next == (in_object ? '}' : ']')) {
			take(json, source);
			json->has_row = leave(json);
			if (json->has_row)
				return true;
		} else if (in_object) {
			take_member(json, source);
		} else {
			take_value(json, source, false);
		}
	}
	if (json->depth)
		fail(json, "ends too early");
	return false;
}

void json_repeat(struct json *json)
{
	json->repeat = true;
}

bool json_open(struct json *json, struct source *source,
	       const struct read_settings *settings)
{
	size_t at = 0, start = 0;
	char opened = '\0';

	for (struct span lead;
	     at < LONGEST_LEAD &&
	     (lead = source_bytes(source, 0, at + 1)).size > at;
	     at++) {
		const char next = lead.bytes[at];

		if (!opened && is_one_of((unsigned char)next, "\xef\xbb\xbf"))
			start = at + 1;
		else if (next == '{' || (next == '[' && !opened))
			opened = next;
		else if (!is_one_of(next, " \t\r\n"))
			break;
	}
	if (opened != '{' || source_bytes(source, at, 0).bytes[0] != '"')
		return false;
	drop_members(json, 0);
	text_clear(&json->last_row_names);
	json->settings = settings;
	json->offset = start;
	json->depth = 0;
	json->lines_passed = 0;
	json->fault = NULL;
	json->repeat = json->has_row = false;
	return true;
}

void json_release(struct json *json)
{
	record_release(&json->names);
	record_release(&json->values);
	text_release(&json->name);
	text_release(&json->value);
	text_release(&json->last_row_names);
}
