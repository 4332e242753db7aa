/* The command line of ivstc. */
#ifndef IVSTC_OPTIONS_H
#define IVSTC_OPTIONS_H

#include "cli/assessment.h"
#include "cli/generator_options.h"
#include "cli/input.h"
#include "pv/translate/uncertainty.h"

/* What the user's figures of uncertainty are. */
enum figure_kind { FIGURES_EXPANDED, FIGURES_STANDARD, FIGURES_LIMITS };

struct stc_options {
	int procedure, thermometer, figure_kind, format;
	struct conditions target;
	bool soc, derive, key_points, budget;
	const char *coefficients_path;
	double terms[TERM_COUNT]; /* from TERM_RS on, but for the cells */
	double ref_isc_a, ref_voc_v, back_offset_k;
	struct coefficient ref_alpha, ref_beta;
	double figures[ERROR_COUNT];
	long jobs;
	struct generator_options generator;
	struct field_rules rules;
	struct input_options input;
};

extern const struct program stc_program;

#endif
