#include "cli/option_value.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "io/number.h"
#include "num/array.h"

bool string_list_add(struct string_list *list, const char *item)
{
	const char **const items = array_reserve(
		list->items, &list->capacity, list->count + 1, sizeof *items);

	if (!items) {
		diag("out of memory");
		return false;
	}
	list->items = items;
	items[list->count++] = item;
	return true;
}

void text_add_choices(struct text *text, const char *const *choices)
{
	for (size_t k = 0; choices[k]; k++) {
		if (k > 0)
			text_add(text, choices[k + 1] ? ", " : " or ");
		text_add(text, choices[k]);
	}
}

static void add_limit(struct text *text, const struct option_spec *spec,
		      double limit)
{
	const bool share = spec->unit == UNIT_SHARE;
	const char *const symbol = share ? "%" : unit_symbol(spec->unit);

	text_add_number(text, share ? 100 * limit : limit, EXACT_DIGITS);
	if (*symbol)
		text_printf(text, " %s", symbol);
}

static bool check_range(const struct option_spec *spec, const char *typed,
			double value)
{
	const bool bounded = spec->least != 0 || spec->most != 0;
	struct text range = { 0 };

	if (spec->positive && value <= 0) {
		diag("--%s %s: must be above zero", spec->name, typed);
		return false;
	}
	if (!bounded || (value >= spec->least && value <= spec->most))
		return true;
	text_add(&range, value < spec->least ? "at least " : "at most ");
	add_limit(&range, spec, value < spec->least ? spec->least : spec->most);
	if (spec->unit != UNIT_NONE)
		text_printf(&range, "; check the unit, and give %s",
			    unit_example(spec->unit));
	diag("--%s %s: must be %s", spec->name, typed, text_string(&range));
	text_release(&range);
	return false;
}

static bool store_count(const struct option_spec *spec, long *target,
			const char *value)
{
	char *end;

	errno = 0;
	*target = strtol(value, &end, 10);
	if (end == value || *end || errno) {
		diag("--%s '%s': give a whole number", spec->name, value);
		return false;
	}
	return check_range(spec, value, (double)*target);
}

static bool store_quantity(const struct option_spec *spec, double *target,
			   const char *value)
{
	if (quantity_parse(value, spec->unit, target))
		return check_range(spec, value, *target);
	diag("--%s '%s': give %s%s", spec->name, value,
	     unit_example(spec->unit),
	     strchr(value, ',') ? ", with a point for decimals" : "");
	return false;
}

static bool store_quantities(const struct option_spec *spec,
			     struct quantity_list *list, const char *value)
{
	struct text item = { 0 };
	bool valid;

	list->count = 0;
	do {
		const size_t length = strcspn(value, ",");
		double *const values =
			array_reserve(list->values, &list->capacity,
				      list->count + 1, sizeof *values);

		text_clear(&item);
		text_add_bytes(&item, value, length);
		value += length;
		if (values)
			list->values = values;
		else
			diag("out of memory");
		valid = values && store_quantity(spec, &values[list->count++],
						 text_string(&item));
	} while (valid && *value++);
	text_release(&item);
	return valid;
}

static bool store_coefficient(const struct option_spec *spec,
			      struct coefficient *target, const char *value)
{
	if (coefficient_parse(value, spec->unit, target))
		return true;
	diag("--%s '%s': a temperature coefficient needs its unit; write it "
	     "as the datasheet does, in %%/K, %s/K or m%s/K",
	     spec->name, value, unit_symbol(spec->unit),
	     unit_symbol(spec->unit));
	return false;
}

static bool store_choice(const struct option_spec *spec, int *target,
			 const char *value)
{
	struct text choices = { 0 };

	for (*target = 0; spec->choices[*target]; ++*target)
		if (strcmp(value, spec->choices[*target]) == 0)
			return true;
	text_add_choices(&choices, spec->choices);
	diag("--%s '%s': choose %s", spec->name, value, text_string(&choices));
	text_release(&choices);
	return false;
}

bool option_store(const struct option_spec *spec, void *target,
		  const char *value)
{
	switch (spec->kind) {
	case OPTION_SWITCH:
		*(bool *)target = true;
		return true;
	case OPTION_COUNT:
		return store_count(spec, target, value);
	case OPTION_QUANTITY:
		return store_quantity(spec, target, value);
	case OPTION_QUANTITIES:
		return store_quantities(spec, target, value);
	case OPTION_COEFFICIENT:
		return store_coefficient(spec, target, value);
	case OPTION_CHOICE:
		return store_choice(spec, target, value);
	case OPTION_TEXTS:
		return string_list_add(target, value);
	default:
		*(const char **)target = value;
		return true;
	}
}

void option_reset(const struct option_spec *spec, void *target)
{
	switch (spec->kind) {
	case OPTION_SWITCH:
		*(bool *)target = false;
		break;
	case OPTION_COUNT:
		*(long *)target = 0;
		break;
	case OPTION_QUANTITY:
		*(double *)target = NAN;
		break;
	case OPTION_QUANTITIES:
		*(struct quantity_list *)target = (struct quantity_list){ 0 };
		break;
	case OPTION_COEFFICIENT:
		*(struct coefficient *)target =
			(struct coefficient){ NAN, false };
		break;
	case OPTION_CHOICE:
		*(int *)target = OPTION_UNSET;
		break;
	case OPTION_TEXTS:
		*(struct string_list *)target = (struct string_list){ 0 };
		break;
	default:
		*(const char **)target = NULL;
	}
	if (spec->preset)
		option_store(spec, target, spec->preset);
}

void option_release(const struct option_spec *spec, void *target)
{
	if (spec->kind == OPTION_QUANTITIES)
		free(((struct quantity_list *)target)->values);
	else if (spec->kind == OPTION_TEXTS)
		free(((struct string_list *)target)->items);
}
