/* The command line of ivplot. */
#ifndef IVPLOT_OPTIONS_H
#define IVPLOT_OPTIONS_H

#include "cli/assessment.h"
#include "cli/generator_options.h"
#include "cli/input.h"
#include "draw/canvas.h"

enum plot_kind {
	KIND_IV,
	KIND_PV,
	KIND_BOTH,
	KIND_TIME,
	KIND_CHART,
	KIND_TREND,
	KIND_REPORT,
};

struct plot_options {
	const char *output, *title, *size;
	int kind; /* an enum plot_kind, or OPTION_UNSET */
	bool script, raw;
	const char *legend, *color_by, *x_column;
	struct string_list y_columns;
	int fit_model, objective;
	struct generator_options generator_options;
	struct field_rules rules;
	struct input_options input;

	/* Set by plot_options_resolve(). */
	enum medium medium;
	struct dimensions dimensions;
	struct generator generator;
};

extern const struct program plot_program;

/* Check that the options fit together, and settle the kind if they imply one.
 * Anything but STATUS_OK comes after a message. */
enum status plot_options_resolve(struct plot_options *options);

/* Check them against the kind, once that is known. False after a message. */
bool plot_options_suit_kind(const struct plot_options *options);

#endif
