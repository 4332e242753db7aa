/* Which of the things that can be drawn the input holds. */
#ifndef IVPLOT_HOLDING_H
#define IVPLOT_HOLDING_H

#include "../options.h"

enum holding { HOLDS_SWEEPS, HOLDS_RESULTS, HOLDS_CHART };

/* By the header of the first input. It says nothing: what it cannot read counts
 * as sweeps, whose reader tells what is wrong. */
enum holding input_holding(const struct plot_options *options);

#endif
