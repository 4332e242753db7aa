/* Running gnuplot: once, without a shell, and without a file of its own. */
#ifndef IVPLOT_GNUPLOT_H
#define IVPLOT_GNUPLOT_H

#include "canvas.h"

/* Add what the script draws to `drawing`. False after a message. SIGPIPE must
 * be ignored. */
bool gnuplot_run(const struct text *script, enum medium medium,
		 struct text *drawing);

#endif
