#include "cli/input_settings.h"

#include <math.h>

#include "num/stats.h"

#define AT(member) offsetof(struct input_options, member)

/* In the order of enum date_order and enum decimal_mark. */
static const char *const date_orders[] = { "dmy", "mdy", "ymd", NULL };
static const char *const decimal_marks[] = { "point", "comma", NULL };

const struct option_spec input_options[] = {
	{ "irradiance", OPTION_QUANTITY, AT(irradiance_wm2), "G",
	  "of every sweep, in W/m2", .unit = UNIT_IRRADIANCE, .positive = true,
	  .most = 5e6 },
	{ "cell-temp", OPTION_QUANTITY, AT(cell_temp_c), "T",
	  "of every sweep, in degrees Celsius", .unit = UNIT_CELSIUS,
	  .least = -200, .most = 200 },
	{ "conditions", OPTION_FILE, AT(conditions), "FILE",
	  "join conditions by file, sweep or timestamp", .letter = 0 },
	{ "conditions-gap", OPTION_QUANTITY, AT(conditions_gap_s), "TIME",
	  "how far off that timestamp may be", .preset = "300s",
	  .unit = UNIT_SECOND, .most = 1e9 },
	{ "files-from", OPTION_FILE, AT(files_from), "FILE",
	  "read the files listed, by lines or NULs", .letter = 0 },
	{ "voltage-column", OPTION_TEXT, AT(voltage.column), "COLUMN",
	  "its name, or its number from 1", .letter = 0 },
	{ "current-column", OPTION_TEXT, AT(current.column), "COLUMN",
	  "its name, or its number from 1", .letter = 0 },
	{ "time-column", OPTION_TEXT, AT(time.column), "COLUMN",
	  "its name, or its number from 1", .letter = 0 },
	{ "group-column", OPTION_TEXT, AT(group_column), "COLUMN",
	  "a new sweep starts where it changes", .letter = 0 },
	{ "voltage-unit", OPTION_TEXT, AT(voltage.unit), "UNIT",
	  "such as V or mV", .letter = 0 },
	{ "current-unit", OPTION_TEXT, AT(current.unit), "UNIT",
	  "such as A, mA or mA/cm2", .letter = 0 },
	{ "time-unit", OPTION_TEXT, AT(time.unit), "UNIT", "such as s or ms",
	  .letter = 0 },
	{ "voltage-scale", OPTION_QUANTITY, AT(voltage.scale), "FACTOR",
	  "multiply by this, as for a divider", .least = -1e12, .most = 1e12 },
	{ "current-scale", OPTION_QUANTITY, AT(current.scale), "FACTOR",
	  "multiply by this, as for a probe's A/V", .least = -1e12,
	  .most = 1e12 },
	{ "shunt", OPTION_QUANTITY, AT(shunt_ohm), "RESISTANCE",
	  "the current is the voltage across this", .unit = UNIT_OHM,
	  .least = 1e-9, .most = 1e12 },
	{ "keep-sign", OPTION_SWITCH, AT(keep_sign), NULL,
	  "never turn voltage or current round", .letter = 0 },
	{ "decimal", OPTION_CHOICE, AT(decimal), "MARK",
	  "where 1,234 or 1.234 is in doubt", .choices = decimal_marks },
	{ "date-order", OPTION_CHOICE, AT(date_order), "ORDER",
	  "where 03/04/2024 is in doubt", .choices = date_orders },
	{ "explain", OPTION_SWITCH, AT(explain), NULL,
	  "say how each file was understood", .letter = 0 },
	{ 0 },
};

static bool set_channel(struct channel_settings *settings,
			const struct channel_options *options, const char *name,
			enum dimension dimension, const char *examples)
{
	*settings = (struct channel_settings){
		options->column,
		unit_named(span_of(options->unit ? options->unit : "")),
		known_or(options->scale, 0)
	};

	const enum dimension given = settings->unit.dimension;

	if (!options->unit || given == dimension ||
	    (given == DIMENSION_DENSITY && dimension == DIMENSION_CURRENT))
		return true;
	diag("--%s-unit: \"%s\" is no unit of %s; give one such as %s", name,
	     options->unit, name, examples);
	return false;
}

static bool is_standard_input(const char *path)
{
	return path && strcmp(path, "-") == 0;
}

static bool check_together(const struct input_options *options)
{
	int readers = (!options->files.count && !options->files_from) +
		      is_standard_input(options->files_from) +
		      is_standard_input(options->conditions);
	bool named = false;

	for (size_t k = 0; k < options->files.count; k++)
		named |= is_standard_input(options->files.items[k]);
	if (readers + named > 1)
		diag("standard input is wanted for two things; name a file for "
		     "one of them");
	else if (options->voltage.scale == 0 || options->current.scale == 0)
		diag("a scale of 0 leaves nothing of the curve; give the "
		     "factor "
		     "that turns the column into volts or amperes");
	else if (!isnan(options->shunt_ohm) && !isnan(options->current.scale))
		diag("--shunt and --current-scale both give the current's "
		     "scale; "
		     "use one of them");
	else
		return true;
	return false;
}

bool input_settings(const struct input_options *options,
		    struct read_settings *settings)
{
	*settings = (struct read_settings){
		.group_column = options->group_column,
		.area_m2 = known_or(options->area_m2, 0),
		.date_order = (enum date_order)(options->date_order + 1),
		.mark = (enum decimal_mark)(options->decimal + 1),
		.keep_sign = options->keep_sign,
		.explain = options->explain,
	};
	if (!check_together(options) ||
	    !set_channel(&settings->voltage, &options->voltage, "voltage",
			 DIMENSION_VOLTAGE, "V, mV or kV") ||
	    !set_channel(&settings->current, &options->current, "current",
			 DIMENSION_CURRENT, "A, mA or mA/cm2") ||
	    !set_channel(&settings->time, &options->time, "time",
			 DIMENSION_TIME, "s, ms or us"))
		return false;
	if (!isnan(options->shunt_ohm))
		settings->current.scale = 1 / options->shunt_ohm;
	return true;
}
