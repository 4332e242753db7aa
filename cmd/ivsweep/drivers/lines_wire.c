#include "lines_wire.h"

#include <ctype.h>
#include <math.h>
#include <string.h>
#include <strings.h>

#include "../transport/link.h"
#include "io/number.h"
#include "num/array.h"

enum { FIELDS_MOST = 16 };

enum role { ROLE_NONE, ROLE_VOLTAGE, ROLE_CURRENT };

struct word {
	const char *text;
	enum role role;
	double scale; /* as a unit; 0 if it can only be a label */
};

static const struct word known_words[] = {
	{ "v", ROLE_VOLTAGE, 1 },     { "volt", ROLE_VOLTAGE, 1 },
	{ "volts", ROLE_VOLTAGE, 1 }, { "mv", ROLE_VOLTAGE, 1e-3 },
	{ "u", ROLE_VOLTAGE, 0 },     { "voltage", ROLE_VOLTAGE, 0 },
	{ "vpv", ROLE_VOLTAGE, 0 },   { "a", ROLE_CURRENT, 1 },
	{ "amp", ROLE_CURRENT, 1 },   { "amps", ROLE_CURRENT, 1 },
	{ "ma", ROLE_CURRENT, 1e-3 }, { "ua", ROLE_CURRENT, 1e-6 },
	{ "µa", ROLE_CURRENT, 1e-6 }, { "μa", ROLE_CURRENT, 1e-6 },
	{ "i", ROLE_CURRENT, 0 },     { "current", ROLE_CURRENT, 0 },
	{ "ipv", ROLE_CURRENT, 0 },   { "curr", ROLE_CURRENT, 0 },
};

struct field {
	enum role role;
	double value, scale;
};

struct scan {
	struct field fields[FIELDS_MOST];
	size_t count;
	struct field label; /* what the words so far say of the next number */
	size_t leading_words, inner_words; /* of those that are not known */
	uint32_t shape;
	bool spoilt;
};

static bool is_digit(char character)
{
	return character >= '0' && character <= '9';
}

static bool is_letter(char character)
{
	return isalpha((unsigned char)character) || character & 0x80;
}

static size_t word_length(const char *text)
{
	size_t length = 0;

	while (is_letter(text[length]) || (length && is_digit(text[length])))
		length++;
	return length;
}

static const struct word *look_up(const char *text, size_t length)
{
	for (size_t k = 0; k < COUNT_OF(known_words); k++)
		if (strlen(known_words[k].text) == length &&
		    strncasecmp(known_words[k].text, text, length) == 0)
			return &known_words[k];
	return NULL;
}

static void apply_word(struct field *field, const struct word *word)
{
	field->role = word->role;
	field->scale = word->scale > 0 ? word->scale : 1;
}

/* FNV-1a */
static void add_to_shape(struct scan *scan, const char *bytes, size_t size)
{
	for (size_t k = 0; k < size; k++)
		scan->shape = (scan->shape ^ (uint8_t)bytes[k]) * 16777619U;
}

static void add_unknown(struct scan *scan, const char *text, size_t length)
{
	add_to_shape(scan, text, length);
	++*(scan->count ? &scan->inner_words : &scan->leading_words);
	scan->label = (struct field){ .scale = 1 };
}

/* "V12.3" is a label and its number, but "V1" may name a channel. */
static size_t label_length(const char *text)
{
	const size_t whole = word_length(text);
	const size_t letters = strcspn(text, "0123456789");

	return letters < whole && text[whole] == '.' &&
			       is_digit(text[whole + 1]) &&
			       look_up(text, letters)
		       ? letters
		       : whole;
}

static size_t take_word(struct scan *scan, const char *text)
{
	const size_t length = label_length(text);
	const struct word *const word = look_up(text, length);

	if (word)
		apply_word(&scan->label, word);
	else
		add_unknown(scan, text, length);
	return length;
}

/* In "V 12 A 4" and "I=4 V=12" the word after a number labels the next. */
static size_t take_unit(struct field *field, const char *text)
{
	const size_t gap = strspn(text, " "), length = word_length(text + gap);
	const struct word *const unit = look_up(text + gap, length);
	const char *const after = text + gap + length;
	const char next = after[strspn(after, " ")];

	if (!unit || unit->scale == 0 || next == '=' || next == ':' ||
	    (field->role && field->role != unit->role))
		return 0;
	apply_word(field, unit);
	return gap + length;
}

static size_t take_number(struct scan *scan, const char *text, size_t length,
			  double value)
{
	const char *const after = text + length;

	/* A date, a time of day, or two numbers that have run together. */
	if (*after && strchr(".-+:", *after) && is_digit(after[1])) {
		add_unknown(scan, ":", 1);
		return length + strspn(after, ".-+:0123456789");
	}
	if (scan->count == FIELDS_MOST) {
		scan->spoilt = true;
		return length;
	}

	struct field *const field = &scan->fields[scan->count++];

	*field = scan->label;
	field->value = value;
	scan->label = (struct field){ .scale = 1 };
	return length + take_unit(field, after);
}

static void scan_line(struct scan *scan, const char *text)
{
	*scan = (struct scan){ .label.scale = 1, .shape = 2166136261U };
	while (*text) {
		double value;
		const size_t length = number_scan(text, strlen(text), &value);

		if (length)
			text += take_number(scan, text, length, value);
		else if (is_letter(*text))
			text += take_word(scan, text);
		else if (strchr(" \t,;:=|/_\"'()[]{}<>$", *text))
			text++;
		else
			add_unknown(scan, text++, 1);
	}
	scan->shape += (uint32_t)scan->count;
}

/* "12,3;4,5" and "12,3 4,5" have decimal commas; "12,3" is two numbers. */
static void copy_with_points(char copy[LINK_LINE_SIZE], const char *text)
{
	size_t length = strnlen(text, LINK_LINE_SIZE - 1);

	while (length && strchr(" \t", text[length - 1]))
		length--;
	memcpy(copy, text, length);
	copy[length] = '\0';

	char *const first = copy + strcspn(copy, "0123456789");

	if (strchr(first, '.') || !strpbrk(first, "; \t="))
		return;
	for (char *at = first; (at = strchr(at, ',')); at++)
		if (is_digit(at[-1]) && is_digit(at[1]))
			*at = '.';
}

/* The place from 1 of the only field with this role, or 0. */
static size_t place_of(const struct scan *scan, enum role role)
{
	size_t place = 0;

	for (size_t k = 0; k < scan->count; k++) {
		if (scan->fields[k].role != role)
			continue;
		if (place)
			return 0;
		place = k + 1;
	}
	return place;
}

/* Whether a word that is no voltage or current may yet head a column. */
static bool is_column_name(const char *text, size_t length)
{
	static const char *const names[] = { "time",  "index", "sample",
					     "point", "power", "temp" };

	for (size_t k = 0; k < COUNT_OF(names); k++)
		if (strncasecmp(text, names[k], strlen(names[k])) == 0)
			return true;
	return length <= 2 || text[length] == '_' || text[length] == '(';
}

/* A banner can look like a heading: "Starting I V sweep", "Press a key, voltage
 * follows". It spoils the scan by a word that names no column. */
static void take_heading(struct scan *scan, const char *text, const char *end,
			 bool by_spaces)
{
	struct field *const field = &scan->fields[scan->count - 1];

	for (const char *at = text; at < end;) {
		const size_t length = word_length(at);
		const struct word *const word = look_up(at, length);

		if (word)
			apply_word(field, word);
		else if (!is_column_name(at, length))
			scan->spoilt |= at == text
						? by_spaces
						: field->role && at[-1] == ' ';
		at += length ? length : 1;
	}
}

/* Each heading as a field: "Voltage (mV)", "current_A", or just "V I". */
static void scan_heading(struct scan *scan, const char *text)
{
	const char *const separators = strpbrk(text, ",;\t|") ? ",;\t|" : " ";

	*scan = (struct scan){ 0 };
	while (*(text += strspn(text, "# ,;\t|")) &&
	       scan->count < FIELDS_MOST) {
		const char *const end = text + strcspn(text, separators);

		if (!scan->count || !strchr("([", *text))
			scan->fields[scan->count++].scale = 1;
		take_heading(scan, text, end, *separators == ' ');
		text = end;
	}
}

static bool is_users(const struct lines_layout *layout)
{
	return layout->voltage_column && !layout->column_count;
}

/* The user's columns take only their units from a heading. What may be a banner
 * replaces nothing, and is trusted only to confirm the usual order. */
static void learn_heading(struct lines_layout *layout, const char *text)
{
	struct scan scan;

	scan_heading(&scan, text);

	const size_t voltage = place_of(&scan, ROLE_VOLTAGE);
	const size_t current = place_of(&scan, ROLE_CURRENT);
	const bool same = voltage == layout->voltage_column &&
			  current == layout->current_column;

	if (!voltage || !current || (is_users(layout) && !same) ||
	    (scan.spoilt && layout->column_count && !layout->doubtful))
		return;
	*layout = (struct lines_layout){
		voltage,
		current,
		is_users(layout) ? 0 : scan.count,
		scan.fields[voltage - 1].scale,
		scan.fields[current - 1].scale,
		scan.spoilt && (voltage != 1 || current != 2),
	};
}

/* Whether three numbers are voltage, current and power, to two decimals. */
static bool ends_in_power(const struct scan *scan)
{
	const double voltage_v = scan->fields[0].value;
	const double current_a = scan->fields[1].value;
	const double power_w = scan->fields[2].value;

	return scan->count == 3 &&
	       fabs(voltage_v * current_a - power_w) <=
		       0.01 * (fabs(power_w) + fabs(voltage_v) +
			       fabs(current_a) + 1);
}

/* All zeroes if nothing tells. */
static struct lines_layout choose_layout(const struct scan *scan,
					 const struct lines_layout *known)
{
	const size_t voltage = place_of(scan, ROLE_VOLTAGE);
	const size_t current = place_of(scan, ROLE_CURRENT);
	const bool bare = scan->leading_words <= 1 && !scan->inner_words;
	const bool headed = known->column_count == scan->count;

	if (is_users(known))
		return *known;
	if (voltage && current)
		return (struct lines_layout){
			voltage, current, 0, 1, 1, false
		};
	if (!bare || (headed && known->doubtful))
		return (struct lines_layout){ 0 };
	if (headed)
		return *known;
	if (scan->fields[0].role != ROLE_CURRENT &&
	    scan->fields[1].role != ROLE_VOLTAGE &&
	    (scan->count == 2 || ends_in_power(scan)))
		return (struct lines_layout){ 1, 2, 0, 1, 1, false };
	return (struct lines_layout){ 0 };
}

static struct lines_reading read_sample(const struct scan *scan,
					const struct lines_layout *known)
{
	const struct lines_layout layout = choose_layout(scan, known);

	if (!layout.voltage_column || layout.voltage_column > scan->count ||
	    layout.current_column > scan->count)
		return (struct lines_reading){ .kind = LINES_UNCLEAR,
					       .shape = scan->shape };

	const struct field *const v = &scan->fields[layout.voltage_column - 1];
	const struct field *const i = &scan->fields[layout.current_column - 1];

	return (struct lines_reading){
		LINES_SAMPLE,
		v->value * (v->role ? v->scale : layout.voltage_scale),
		i->value * (i->role ? i->scale : layout.current_scale),
		scan->shape
	};
}

struct lines_reading lines_parse(const char *text, struct lines_layout *layout)
{
	char copy[LINK_LINE_SIZE];
	struct scan scan;

	text += strspn(text, " \t");
	copy_with_points(copy, text);
	scan_line(&scan, copy);
	if (scan.spoilt || strchr(text, LINK_DAMAGE))
		return (struct lines_reading){ .kind = LINES_DAMAGED };
	if (scan.count == 0)
		learn_heading(layout, text);
	if (*text == '#')
		return (struct lines_reading){ .kind = LINES_TEXT };
	if (scan.count >= 2)
		return read_sample(&scan, layout);
	/* What is left of a sample starts as one does. */
	if (is_digit(*text) || (scan.count && !scan.leading_words))
		return (struct lines_reading){ .kind = LINES_DAMAGED };
	return (struct lines_reading){ .kind = LINES_TEXT };
}
