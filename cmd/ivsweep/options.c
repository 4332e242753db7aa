#include "options.h"

#include <math.h>
#include <string.h>

#include "io/sweep.h"
#include "option_table.h"
#include "reserved.h"
#include "string_set.h"

/* Whether a word such as --name, --name=VALUE or -n is this option. */
static bool word_names(const char *word, const struct option_spec *spec)
{
	const size_t length = strlen(spec->name);

	if (word[0] != '-' || word[1] != '-')
		return word[0] == '-' && word[1] && word[1] == spec->letter;
	return strncmp(word + 2, spec->name, length) == 0 &&
	       (!word[2 + length] || word[2 + length] == '=');
}

/* Presets hide in the values whether an option was typed. */
static bool was_typed(char *const argv[], const struct option_spec *spec)
{
	while (*++argv)
		if (word_names(*argv, spec))
			return true;
	return false;
}

static bool check_applicable(const struct driver *driver, char *const argv[])
{
	for (const struct option_group *group = sweep_program.groups;
	     group->specs; group++)
		for (const struct option_spec *spec = group->specs; spec->name;
		     spec++) {
			if (!was_typed(argv, spec) ||
			    option_applies(group, spec, driver))
				continue;
			diag("--%s does not apply to %s%s; leave it out",
			     spec->name, driver->baud ? "--driver " : "",
			     driver->baud ? driver->name : "--simulate");
			return false;
		}
	return true;
}

static bool choose_driver(struct sweep_options *options)
{
	if (options->simulate)
		options->driver = &simulated_driver;
	else if (!options->port)
		diag("no tracer is named; give --port and --driver "
		     "(--list-ports shows the ports), or --simulate");
	else if (options->driver_index == OPTION_UNSET)
		diag("--port needs the kind of tracer; add --driver "
		     "ivswinger2, ivtrace or lines");
	else
		options->driver = driver_chosen(options->driver_index);
	return options->driver != NULL;
}

static bool add_tag(struct tags *tags, const char *typed)
{
	const size_t length = strcspn(typed, "=");
	struct text name = { 0 };
	bool valid = false;

	text_add_bytes(&name, typed, length);
	if (length == 0 || !typed[length])
		diag("--tag '%s': write NAME=VALUE, such as site=roof", typed);
	else if (column_is_reserved(text_string(&name)))
		diag("--tag '%s': ivsweep writes that column itself; choose "
		     "another name",
		     typed);
	else
		valid = true;
	if (valid)
		tags_set(tags, text_string(&name), typed + length + 1);
	text_release(&name);
	return valid;
}

/* On a measurement, --irradiance and --cell-temp say what the user read. */
static bool add_conditions(struct sweep_options *options)
{
	const struct quantity_list *const light =
		&options->simulator.irradiance_wm2;

	if (light->count > 1) {
		diag("--irradiance takes a list only with --simulate; give "
		     "the one value that was measured");
		return false;
	}
	if (light->count)
		tags_set_number(&options->tags, TAG_IRRADIANCE,
				light->values[0]);
	if (!isnan(options->simulator.cell_temp_c))
		tags_set_number(&options->tags, TAG_CELL_TEMP,
				options->simulator.cell_temp_c);
	return true;
}

static bool check_values(const struct sweep_options *options)
{
	if (options->voltage.gain == 0 || options->current.gain == 0)
		diag("a gain of 0 would erase the measurement; give the volts "
		     "or amperes for each unit that the tracer reports");
	else if (!options->voltage_column != !options->current_column ||
		 (options->voltage_column &&
		  options->voltage_column == options->current_column))
		diag("give both --voltage-column and --current-column, with "
		     "different numbers");
	else if (options->end_marker && !*options->end_marker)
		diag("--end-marker is empty, and so would match every line; "
		     "give the text with which the last line starts");
	else if (options->strings && !string_set_count(options->strings))
		diag("--strings '%s': give rising numbers and ranges from 1 to "
		     "%d, such as 1-300 or 2,5,9-12",
		     options->strings, STRING_MOST);
	else
		return true;
	return false;
}

static bool settle(struct sweep_options *options, char *const argv[])
{
	static const struct option_spec count = { .name = "count" };

	if (!choose_driver(options) ||
	    !check_applicable(options->driver, argv) || !check_values(options))
		return false;
	if (!was_typed(argv, &count) && isnan(options->interval_s))
		options->count = 1;
	options->endless = options->count == 0;
	if (!options->baud)
		options->baud = options->driver->baud;
	for (size_t k = 0; k < options->tag_list.count; k++)
		if (!add_tag(&options->tags, options->tag_list.items[k]))
			return false;
	return options->simulate || add_conditions(options);
}

bool sweep_options_parse(struct sweep_options *options, int argc, char *argv[],
			 enum status *status)
{
	*options = (struct sweep_options){ 0 };
	if (!options_parse(&sweep_program, argc, argv, options, NULL, status))
		return false;
	if (argc == 1)
		options_usage(&sweep_program);
	else if (options->list_ports && argc > 2)
		diag("--list-ports takes no other option; give it alone");
	else if (options->list_ports || settle(options, argv))
		return true;
	*status = STATUS_USAGE;
	sweep_options_release(options);
	return false;
}

void sweep_options_release(struct sweep_options *options)
{
	tags_release(&options->tags);
	options_release(&sweep_program, options, NULL);
}
