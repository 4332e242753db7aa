/* What the time stamps tell of a sweep, and of the capacitor that it charged.
 */
#ifndef IV_TIMING_H
#define IV_TIMING_H

#include "pv/analysis.h"

/* Every value is NAN for a sweep that was not timed. */
struct timing {
	double sweep_time_s;  /* to 98 % of Voc or the end; of one pass if
				 several */
	double inrush_time_s; /* NAN if there was none */
	double load_f;	    /* charge per voltage; NAN if it is no capacitor */
	double better_f;    /* what to use instead, if it was the wrong size */
	struct flags flags; /* FLAG_CAPACITOR_TOO_LARGE or _TOO_SMALL */
};

/* stated_f is the load as recorded and expected_voc_v the datasheet's; they
 * serve when the sweep itself cannot tell, and may be NAN. Only the analysis's
 * working memory is changed. */
struct timing timing_assess(struct analysis *analysis, double stated_f,
			    double expected_voc_v);

#endif
