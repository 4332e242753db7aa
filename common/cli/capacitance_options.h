/* The options for the cells' own capacitance, the same in every program. */
#ifndef IV_CAPACITANCE_OPTIONS_H
#define IV_CAPACITANCE_OPTIONS_H

#include "cli/options.h"
#include "pv/cell_capacitance.h"

struct capacitance_options {
	const char *cap0; /* C or C,SLOPE */
	double slope_fv, lifetime_s;
};

/* The rows, for a table whose struct has capacitance_options at `base`. */
/* clang-format off */
#define CAPACITANCE_OPTION_SPECS(base)                                         \
	{ "cell-capacitance", OPTION_TEXT,                                     \
	  (base) + offsetof(struct capacitance_options, cap0), "C[,SLOPE]",    \
	  "dq/dv of one cell at 0 V, such as 2.9uF", .letter = 0 },            \
	{ "cell-capacitance-slope", OPTION_QUANTITY,                           \
	  (base) + offsetof(struct capacitance_options, slope_fv), "SLOPE",    \
	  "its rise with the cell's voltage, such as 0.78uF/V",                \
	  .unit = UNIT_FARAD_PER_VOLT, .most = 1 },                            \
	{ "carrier-lifetime", OPTION_QUANTITY,                                 \
	  (base) + offsetof(struct capacitance_options, lifetime_s), "TIME",   \
	  "stored charge per diode current, such as 0.2ms",                    \
	  .unit = UNIT_SECOND, .most = 0.1 }
/* clang-format on */

/* The same rows as a table of their own. */
extern const struct option_spec capacitance_options[];

/* What was not given is 0. False after a message: a usage error. */
bool capacitance_resolve(const struct capacitance_options *options,
			 struct cell_capacitance *cell);

#endif
