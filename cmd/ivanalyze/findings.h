/* Everything that ivanalyze works out about one sweep. */
#ifndef IVANALYZE_FINDINGS_H
#define IVANALYZE_FINDINGS_H

#include "cli/batch.h"
#include "pv/fit.h"
#include "settings.h"

enum verdict { VERDICT_NONE, VERDICT_PASS, VERDICT_FAIL };

/* What --hysteresis reports of the sweep as it was measured. */
struct split {
	struct key_points rising, falling;
	double index, cap0_f, slope_fv, r2;
	struct cell_capacitance error; /* standard */
};

/* Start from all zeroes, and reuse it: it keeps its memory. */
struct findings {
	struct assessment assessment;
	struct fit fit;
	struct split split;
	double thermal_v; /* cells x kT/q, or NAN */
	double green_ohm;
	enum verdict verdict;

	/* With the capacitive current removed; it has the samples of the
	 * analysis's sequence if `is_at_rest`. */
	struct curve at_rest;
	bool is_at_rest;
	struct analysis trial;
	double *channels;
	size_t channel_capacity;
};

/* The sweep gets its flags, and its curve may be corrected. False if memory
 * runs out. */
bool findings_gather(struct findings *findings,
		     const struct analyze_settings *settings,
		     struct batch_item *item);

void findings_release(struct findings *findings);

#endif
