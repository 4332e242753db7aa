#include "io/row.h"

#include <math.h>
#include <string.h>

#include "io/escape.h"
#include "io/number.h"
#include "num/array.h"

enum { TABLE_DIGITS = 5, TABLE_WIDTH = 10, TABLE_GAP = 2 };

const char *column_unit(const char *name, size_t *stem_length)
{
	static const struct {
		const char *ending, *unit;
	} units[] = {
		{ "V", "V" },	   { "A", "A" },	  { "W", "W" },
		{ "F", "F" },	   { "s", "s" },	  { "J", "J" },
		{ "S", "S" },	   { "K", "K" },	  { "C", "°C" },
		{ "Hz", "Hz" },	   { "ohm", "Ω" },	  { "Wm2", "W/m²" },
		{ "m2", "m²" },	   { "ms", "m/s" },	  { "Vs", "V/s" },
		{ "As", "A/s" },   { "A2s", "A²s" },	  { "FV", "F/V" },
		{ "AK", "A/K" },   { "VK", "V/K" },	  { "WK", "W/K" },
		{ "ohmK", "Ω/K" }, { "perK", "1/K" },	  { "pctK", "%/K" },
		{ "pct", "%" },	   { "pctyr", "%/year" },
	};
	const char *const mark = strrchr(name, '_');

	if (stem_length)
		*stem_length = strlen(name);
	for (size_t k = 0; mark && k < COUNT_OF(units); k++) {
		if (strcmp(mark + 1, units[k].ending) != 0)
			continue;
		if (stem_length)
			*stem_length = (size_t)(mark - name);
		return units[k].unit;
	}
	return NULL;
}

struct row row_begin(struct text *out, enum format format, bool header)
{
	return (struct row){ .out = out, .format = format, .header = header };
}

static void add_string(const struct row *row, const char *string)
{
	switch (row->format) {
	case FORMAT_CSV:
		escape_csv(row->out, string);
		break;
	case FORMAT_TABLE:
		escape_display(row->out, string, strlen(string));
		break;
	case FORMAT_JSONL:
		escape_json(row->out, string);
		break;
	}
}

/* Write all that comes before a value. True if the value is then due. */
static bool begin_cell(struct row *row, const char *name, bool known)
{
	const bool first = row->cells++ == 0;

	if (row->format == FORMAT_JSONL) {
		if (row->header)
			return false;
		text_add_char(row->out, first ? '{' : ',');
		escape_json(row->out, name);
		text_add(row->out, known ? ":" : ":null");
		return known;
	}
	if (row->format == FORMAT_TABLE) {
		const size_t width = utf8_width(name, strlen(name));

		text_add(row->out, first ? "" : "  ");
		text_pad(row->out, row->column);
		row->column +=
			TABLE_GAP + (width > TABLE_WIDTH ? width : TABLE_WIDTH);
		if (!known && !row->header)
			text_add_char(row->out, '-');
	} else if (!first) {
		text_add_char(row->out, ',');
	}
	if (row->header)
		add_string(row, name);
	return known && !row->header;
}

void row_digits(struct row *row, const char *name, double value, int digits)
{
	if (begin_cell(row, name, isfinite(value)))
		text_add_number(row->out, value,
				row->format == FORMAT_TABLE && fabs(value) < 1e4
					? TABLE_DIGITS
					: digits);
}

void row_number(struct row *row, const char *name, double value)
{
	row_digits(row, name, value, RESULT_DIGITS);
}

void row_text(struct row *row, const char *name, const char *value)
{
	if (begin_cell(row, name, value && *value) && value)
		add_string(row, value);
}

void row_tag(struct row *row, const char *name, const char *value)
{
	double number;

	if (row->format == FORMAT_JSONL && value && column_unit(name, NULL) &&
	    number_parse(value, strlen(value), &number))
		row_digits(row, name, number, 15);
	else
		row_text(row, name, value);
}

static void add_flag_list(struct row *row, struct text *list)
{
	row_text(row, "flags", text_string(list));
	row->out->failed |= list->failed;
	text_release(list);
}

void row_flags(struct row *row, const struct flags *flags)
{
	struct text list = { 0 };

	text_add_flags(&list, flags);
	add_flag_list(row, &list);
}

void row_sweep_flags(struct row *row, const struct sweep *sweep)
{
	struct text list = { 0 };

	text_add_sweep_flags(&list, sweep);
	add_flag_list(row, &list);
}

void row_end(struct row *row)
{
	if (row->format != FORMAT_JSONL)
		text_add_char(row->out, '\n');
	else if (!row->header)
		text_add(row->out, "}\n");
}
