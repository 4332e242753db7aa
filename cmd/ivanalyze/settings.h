/* What ivanalyze was asked to do. */
#ifndef IVANALYZE_SETTINGS_H
#define IVANALYZE_SETTINGS_H

#include "cli/assessment.h"
#include "cli/capacitance_options.h"
#include "cli/generator_options.h"
#include "cli/input.h"

struct analyze_settings {
	int fit_model, objective, format;
	bool peaks, curves, hysteresis, check;
	const char *summary; /* the column to group by; "" for one group */
	double tolerance, peer_tolerance, green_ideality;
	long jobs;
	struct capacitance_options capacitance_options;
	struct field_rules rules;
	struct generator_options generator_options;
	struct input_options input;

	/* Worked out by analyze_settings_resolve(). */
	struct generator generator;
	struct cell_capacitance capacitance; /* of the whole generator */
};

extern const struct program analyze_program;

/* Check that the options fit together; anything but STATUS_OK comes after a
 * message. */
enum status analyze_settings_resolve(struct analyze_settings *settings);

#endif
