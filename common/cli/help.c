#include "cli/help.h"

#include <string.h>

#include "cli/option_value.h"
#include "cli/output.h"

enum { HELP_COLUMN = 30, HELP_WIDTH = 79 };

const struct option_spec request_options[] = {
	[REQUEST_HELP] = { "help", OPTION_SWITCH, 0, NULL, "show this help",
			   .letter = 'h' },
	[REQUEST_VERSION] = { "version", OPTION_SWITCH, 0, NULL,
			      "show the version", .letter = 0 },
	[REQUEST_OPTION_LIST] = { "list-options", OPTION_SWITCH, 0, NULL,
				  "list the options for other programs",
				  .letter = 0 },
	{ 0 },
};

static void add_usage(struct text *out, const struct program *program)
{
	text_printf(out, "Usage: %s [OPTION]...%s%s\n", program->name,
		    program->operands ? " " : "",
		    program->operands ? program->operands : "");
	text_add_wrapped(out, program->summary, 0, HELP_WIDTH);
	text_add(out, "\n\n");
	for (const char *line = program->examples; *line;) {
		const size_t length = strcspn(line, "\n");

		text_printf(out, "  %.*s\n", (int)length, line);
		line += length + (line[length] == '\n');
	}
}

enum status options_usage(const struct program *program)
{
	struct text usage = { 0 };

	add_usage(&usage, program);
	text_printf(&usage, "\nSee '%s --help' or 'man %s'.\n", program->name,
		    program->name);
	diag_print(&usage);
	text_release(&usage);
	return STATUS_USAGE;
}

static void add_option_help(struct text *out, const struct option_spec *spec)
{
	const size_t start = out->length;
	struct text help = { 0 };

	if (spec->letter)
		text_printf(out, "  -%c, ", spec->letter);
	text_pad(out, 6);
	text_printf(out, "--%s", spec->name);
	if (spec->kind == OPTION_OPTIONAL_TEXT)
		text_printf(out, "[=%s]", spec->argument);
	else if (spec->argument)
		text_printf(out, " %s", spec->argument);
	if (out->length - start + 2 > HELP_COLUMN)
		text_add_char(out, '\n');
	text_pad(out, HELP_COLUMN);
	text_add(&help, spec->help);
	if (spec->choices) {
		text_add(&help, ": ");
		text_add_choices(&help, spec->choices);
	}
	if (spec->preset)
		text_printf(&help, " (default %s)", spec->preset);
	text_add_wrapped(out, text_string(&help), HELP_COLUMN, HELP_WIDTH);
	text_add_char(out, '\n');
	text_release(&help);
}

static const char *completion_kind(const struct option_spec *spec)
{
	switch (spec->kind) {
	case OPTION_SWITCH:
		return "switch";
	case OPTION_OPTIONAL_TEXT:
		return "optional";
	case OPTION_FILE:
		return "file";
	case OPTION_PORT:
		return "port";
	default:
		return spec->choices ? "choice" : "value";
	}
}

/* name|letter|kind|choices|help */
static void add_option_record(struct text *out, const struct option_spec *spec)
{
	text_printf(out, "%s|%.1s|%s|", spec->name, &spec->letter,
		    completion_kind(spec));
	for (size_t k = 0; spec->choices && spec->choices[k]; k++)
		text_printf(out, "%s%s", k ? " " : "", spec->choices[k]);
	text_printf(out, "|%s\n", spec->help);
}

static void add_group(struct text *out, const struct option_group *group,
		      enum request request)
{
	if (request == REQUEST_HELP && group->title)
		text_printf(out, "\n%s:\n", group->title);
	for (const struct option_spec *spec = group->specs; spec->name; spec++)
		if (request == REQUEST_HELP)
			add_option_help(out, spec);
		else
			add_option_record(out, spec);
}

enum status help_answer(const struct program *program, enum request request)
{
	static const struct option_group about = { "About", request_options,
						   0 };
	struct output output = output_open();
	struct text out = { 0 };

	if (request == REQUEST_HELP)
		add_usage(&out, program);
	if (request == REQUEST_VERSION) {
		text_printf(&out, "%s (ivtrace) " IVTRACE_VERSION "\n",
			    program->name);
	} else {
		for (const struct option_group *group = program->groups;
		     group->specs; group++)
			add_group(&out, group, request);
		add_group(&out, &about, request);
	}
	if (request == REQUEST_HELP)
		text_printf(&out, "\nThe manual: man %s; a tour: man ivtrace\n",
			    program->name);
	output_write(&output, &out);
	text_release(&out);
	return output_close(&output, STATUS_OK);
}
