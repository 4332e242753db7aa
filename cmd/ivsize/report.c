#include "report.h"

#include <math.h>
#include <string.h>

#include "io/escape.h"
#include "io/number.h"

enum { DIGITS = 4, LABEL_WIDTH = 31, VALUE_WIDTH = 12, PAGE_WIDTH = 79 };

static void add_value(struct text *out, const char *column, double value)
{
	const char *const unit = column_unit(column, NULL);

	if (isnan(value)) {
		text_add_char(out, '-');
	} else if (strcmp(column, "voc_share") == 0) {
		text_add_number(out, 100 * value, DIGITS);
		text_add(out, " %");
	} else if (!unit || value == 0) {
		text_add_number(out, value, value < 1e3 ? DIGITS : 9);
		text_printf(out, "%s%s", unit ? " " : "", unit ? unit : "");
	} else {
		text_add_quantity(out, value, unit, DIGITS);
	}
}

/* A line that only repeats another, or is not known, is left out. */
static bool tells_something(const struct figure *figure,
			    const struct sized *sized, size_t count)
{
	for (size_t k = 0; k < count; k++) {
		const double value = figure_value(figure, &sized[k]);
		const bool repeats =
			figure->offset ==
				offsetof(struct design, fastest_time_s) &&
			value == sized[k].design.sweep_time_s;

		if (!isnan(value) && !repeats)
			return true;
	}
	return false;
}

static void add_figure(struct text *out, const struct figure *figure,
		       const struct sized *sized, size_t count)
{
	text_printf(out, "  %s", figure->label);
	for (size_t k = 0; k < count; k++) {
		text_add_char(out, ' ');
		text_pad(out, LABEL_WIDTH + k * VALUE_WIDTH);
		add_value(out, figure->column, figure_value(figure, &sized[k]));
	}
	text_add_char(out, '\n');
}

static void add_heading(struct text *out, const struct tags *tags,
			const struct sized *sized, size_t count)
{
	for (size_t k = 0; k < tags->count; k++) {
		const char *const name = tag_name(tags, k);
		const char *const value = tag_value(tags, k);

		if (!*value)
			continue;
		escape_display(out, name, strlen(name));
		text_add_char(out, ' ');
		text_pad(out, LABEL_WIDTH);
		escape_display(out, value, strlen(value));
		text_add_char(out, '\n');
	}
	text_add(out, "Method");
	for (size_t k = 0; k < count; k++) {
		text_pad(out, LABEL_WIDTH + k * VALUE_WIDTH);
		text_add(out, size_method_names[sized[k].method]);
	}
	text_add_char(out, '\n');
}

static void add_bank_units(struct text *out, const struct sized *sized,
			   size_t count)
{
	for (size_t k = 0; k < count; k++) {
		if (!sized[k].bank_units.length)
			continue;
		text_add(out, "  Switch in");
		if (count > 1)
			text_printf(out, " for %s",
				    size_method_names[sized[k].method]);
		text_pad(out, LABEL_WIDTH);
		text_add_wrapped(out, text_string(&sized[k].bank_units),
				 LABEL_WIDTH, PAGE_WIDTH);
		text_add_char(out, '\n');
	}
}

static void add_warning(struct text *out, enum flag flag,
			const struct sweep *origin, const struct sized *sized,
			size_t count)
{
	struct text methods = { 0 };
	size_t raised = 0;

	for (size_t k = 0; k < count; k++)
		if (flags_has(&sized[k].design.flags, flag))
			text_printf(&methods, "%s%s", raised++ ? ", " : "",
				    size_method_names[sized[k].method]);
	if (raised || flags_has(&origin->flags, flag)) {
		text_printf(out, "\nWarning: %s", flag_name(flag));
		if (raised && raised < count)
			text_printf(out, " (%s)", text_string(&methods));
		text_add(out, "\n  ");
		text_add_wrapped(out, flag_advice(flag), 2, PAGE_WIDTH);
		text_add_char(out, '\n');
	}
	text_release(&methods);
}

void size_report(struct text *out, const struct sweep *origin,
		 const struct sized *sized, size_t count)
{
	add_heading(out, &origin->tags, sized, count);
	for (const struct figure *figure = design_figures;
	     figure->label && sized->valid; figure++) {
		if (!figure->column)
			text_printf(out, "\n%s\n", figure->label);
		else if (tells_something(figure, sized, count))
			add_figure(out, figure, sized, count);
		if (figure->offset ==
		    offsetof(struct design, bank_capacitance_f))
			add_bank_units(out, sized, count);
	}
	for (enum flag flag = 0; flag < FLAG_COUNT; flag++)
		add_warning(out, flag, origin, sized, count);
}
