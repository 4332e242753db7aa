/* From raw samples to key points: trim, sort, clean, outline and fit. */
#ifndef IV_ANALYSIS_H
#define IV_ANALYSIS_H

#include "pv/clean.h"
#include "pv/curve.h"
#include "pv/flags.h"
#include "pv/noise.h"
#include "pv/outline.h"
#include "pv/sequence.h"

/* A local maximum of power. */
struct peak {
	double voltage_v, current_a, power_w;
	double plateau_a; /* the current before its knee */
	double bypassed; /* roughly, the share of the string; NAN without Voc */
};

/* Start from all zeroes, and reuse it: it keeps its memory. */
struct analysis {
	struct sequence sequence;
	struct curve curve; /* cleaned, in voltage order */
	struct scale scale;
	struct cleaning cleaning;

	bool has_curve; /* if not, `flags` says why, and the rest is unknown */
	struct key_points points;
	double r_sc_ohm, r_oc_ohm; /* -dV/dI at either axis */
	double end_share; /* the last current, as a share of its plateau */
	size_t steps, peak_count;
	struct peak peaks[MAX_SEGMENTS]; /* by rising voltage */
	struct flags flags;

	struct outline outline;
	struct curve spare;
	double *weights; /* room for a value for each sample */
	size_t weight_capacity;
};

/* voc_pre_v may be NAN. `known` holds the flags that the sweep came with,
 * since a clipped channel voids some results. False if memory runs out. */
bool analyse(struct analysis *analysis, const struct curve *raw,
	     double voc_pre_v, const struct flags *known);

/* Put back the samples that cleaning took out. False if memory runs out. */
bool analysis_keep_all(struct analysis *analysis);

/* The cleaned samples in the order in which they were taken, or in voltage
 * order if they came in none. False if memory runs out. */
bool analysis_samples(const struct analysis *analysis, struct curve *samples);

void analysis_release(struct analysis *analysis);

#endif
