/* The sweeps of a whole run: every file, directory and list on the command
 * line, read in order, with their conditions joined and overridden. */
#ifndef IV_INPUT_H
#define IV_INPUT_H

#include <stdbool.h>

#include "cli/options.h"
#include "io/columns.h"
#include "io/reporter.h"
#include "io/sweep.h"

#define INPUT_TITLE "Input"

struct channel_options {
	const char *column, *unit;
	double scale;
};

struct input_options {
	struct string_list files; /* the operands */
	double area_m2;		  /* the program copies --area here */
	double irradiance_wm2, cell_temp_c;
	struct channel_options voltage, current, time;
	double shunt_ohm, conditions_gap_s;
	const char *group_column, *conditions, *files_from;
	int date_order, decimal;
	bool keep_sign, explain;
};

extern const struct option_spec input_options[];

struct input;

/* True if no input is named and standard input is a terminal. */
bool input_is_missing(const struct input_options *options);

/* NULL after a message, with the exit status in *status. The options must
 * outlive the input. */
struct input *input_open(const struct input_options *options,
			 enum status *status);

/* Add to `columns` what the files still to be read will bring, as far as a
 * quick, silent look can tell. Call it after the first input_next(). */
void input_survey(struct input *input, struct columns *columns);

/* Replace *sweep by the next one; false at the end. Bad files and rows go to
 * the reporter and are passed over. Any thread may call it, one at a time. */
bool input_next(struct input *input, struct sweep *sweep,
		const struct reporter *reporter);

/* Whether input_next() might have to wait for a live source, so that what is
 * pending should be written first. */
bool input_would_wait(struct input *input);

void input_close(struct input *input);

#endif
