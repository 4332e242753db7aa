#include "options.h"

#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "draw/figure.h"
#include "pv/fit.h"

#define AT(member) offsetof(struct plot_options, member)

static const char *const kind_names[] = {
	[KIND_IV] = "iv",	  [KIND_PV] = "pv",
	[KIND_BOTH] = "both",	  [KIND_TIME] = "time",
	[KIND_CHART] = "chart",	  [KIND_TREND] = "trend",
	[KIND_REPORT] = "report", NULL,
};

static const struct option_spec figure_options[] = {
	{ "output", OPTION_FILE, AT(output), "FILE",
	  "write a .svg, .png, .pdf, .html or .txt file", .letter = 'o' },
	{ "kind", OPTION_CHOICE, AT(kind), "KIND",
	  "what to draw, if not what suits the input", .choices = kind_names },
	{ "title", OPTION_TEXT, AT(title), "TEXT",
	  "the heading, or none if empty", .letter = 0 },
	{ "size", OPTION_TEXT, AT(size), "WxH",
	  "in pixels or characters, or as 16x10cm", .letter = 0 },
	{ "script", OPTION_SWITCH, AT(script), NULL,
	  "print the gnuplot script instead of running it", .letter = 0 },
	{ 0 },
};

static const struct option_spec column_options[] = {
	{ "legend", OPTION_TEXT, AT(legend), "COLUMN",
	  "a colour and a legend entry for each value", .letter = 0 },
	{ "color-by", OPTION_TEXT, AT(color_by), "COLUMN",
	  "a colour scale of its numbers or dates", .letter = 0 },
	{ "x-column", OPTION_TEXT, AT(x_column), "COLUMN",
	  "across a trend (default timestamp)", .letter = 'x' },
	{ "y-column", OPTION_TEXTS, AT(y_columns), "COLUMN",
	  "up a trend (default pmp_W); repeat for more panels", .letter = 'y' },
	{ 0 },
};

static const struct option_spec curve_options[] = {
	{ "fit", OPTION_CHOICE, AT(fit_model), "MODEL",
	  "draw a fitted diode model, with residuals",
	  .choices = fit_model_names },
	{ "objective", OPTION_CHOICE, AT(objective), "RESIDUAL",
	  "what the fit minimises", .choices = fit_objective_names },
	{ "raw", OPTION_SWITCH, AT(raw), NULL,
	  "draw every sample, on axes that hold them all", .letter = 0 },
	{ 0 },
};

static const struct option_group groups[] = {
	{ "Figure", figure_options, 0 },
	{ "Columns", column_options, 0 },
	{ "Curves", curve_options, 0 },
	{ GENERATOR_TITLE, generator_options, AT(generator_options) },
	{ FIELD_RULES_TITLE, field_rule_options, AT(rules) },
	{ INPUT_TITLE, input_options, AT(input) },
	{ 0 },
};

const struct program plot_program = {
	.name = "ivplot",
	.operands = "[FILE]...",
	.summary = "Draw I-V curves, the results of ivanalyze or the chart of "
		   "ivsize: in the terminal, as a figure or as a report.",
	.examples = "ivsweep --simulate | ivplot\n"
		    "ivplot -o roof.svg raw.csv stc.csv\n"
		    "ivplot --kind report -o site.pdf archive/\n"
		    "ivanalyze archive/ | ivplot -y pmp_W -y ff -o trend.png\n",
	.groups = groups,
};

static bool would_overwrite_input(const struct plot_options *options)
{
	const struct string_list *const files = &options->input.files;
	struct stat output, input;

	if (!options->output || stat(options->output, &output) != 0 ||
	    !S_ISREG(output.st_mode))
		return false;
	for (size_t k = 0; k <= files->count; k++)
		if ((k < files->count ? stat(files->items[k], &input)
				      : fstat(STDIN_FILENO, &input)) == 0 &&
		    input.st_dev == output.st_dev &&
		    input.st_ino == output.st_ino)
			return true;
	return false;
}

static const char *find_conflict(const struct plot_options *options)
{
	if (would_overwrite_input(options))
		return "the output is one of the inputs; give -o another name";
	if (options->legend && options->color_by)
		return "--legend and --color-by both choose the colours; give "
		       "one of them";
	if (options->objective != OPTION_UNSET &&
	    options->fit_model == OPTION_UNSET)
		return "--objective belongs to a fit; add --fit single";
	if (options->script && options->medium == MEDIUM_HTML)
		return "gnuplot alone cannot write the HTML page; give "
		       "--script an output that ends in .svg, .png or .pdf";
	if (options->y_columns.count > MOST_PANELS)
		return "a trend has room for four panels; give fewer "
		       "--y-column";
	return NULL;
}

static bool resolve_output(struct plot_options *options)
{
	const char *problem;

	if (options->output && strcmp(options->output, "-") == 0)
		options->output = NULL;
	options->medium = options->script ? MEDIUM_SVG : MEDIUM_TEXT;
	if (options->output &&
	    !medium_of_path(options->output, &options->medium)) {
		diag("the format of '%s' is not known; end the name in .svg, "
		     ".png, .pdf, .html or .txt%s",
		     options->output,
		     options->script ? ", and save the script with >" : "");
		return false;
	}
	if (options->size &&
	    (problem = dimensions_parse(options->size, options->medium,
					&options->dimensions))) {
		diag("--size '%s': %s", options->size, problem);
		return false;
	}
	return true;
}

enum status plot_options_resolve(struct plot_options *options)
{
	if (!resolve_output(options))
		return STATUS_USAGE;

	const char *const conflict = find_conflict(options);

	if (conflict) {
		diag("%s", conflict);
		return STATUS_USAGE;
	}
	if (options->objective == OPTION_UNSET)
		options->objective = FIT_CURRENT;
	if (options->kind == OPTION_UNSET &&
	    (options->x_column || options->y_columns.count))
		options->kind = KIND_TREND;

	const enum status status = generator_resolve(
		&options->generator_options, &options->generator);

	options->input.area_m2 = options->generator.datasheet.area_m2;
	return status;
}

bool plot_options_suit_kind(const struct plot_options *options)
{
	const int kind = options->kind;
	const bool is_table = kind == KIND_CHART || kind == KIND_TREND;
	const char *idle = NULL;

	if (kind != KIND_TREND &&
	    (options->x_column || options->y_columns.count))
		idle = options->x_column ? "--x-column" : "--y-column";
	else if (kind == KIND_CHART && (options->legend || options->color_by))
		idle = options->legend ? "--legend" : "--color-by";
	else if ((is_table || kind == KIND_TIME) &&
		 options->fit_model != OPTION_UNSET)
		idle = "--fit";
	else if (is_table && options->raw)
		idle = "--raw";
	if (idle)
		diag("%s has no meaning for --kind %s; leave it out", idle,
		     kind_names[kind]);
	return !idle;
}
