/* Telling what an input holds without using it up, even if it is a pipe. */
#ifndef IVPLOT_PEEK_H
#define IVPLOT_PEEK_H

#include "../options.h"

enum holding { HOLDS_SWEEPS, HOLDS_RESULTS, HOLDS_CHART };

/* By the header of the first input. It says nothing: what it cannot read counts
 * as sweeps, whose reader tells what is wrong. SIGPIPE must be ignored. */
enum holding peek_at_input(const struct plot_options *options);

#endif
