/* A sweep that runs out and back: its two directions, each analysed alone. */
#ifndef IV_HYSTERESIS_H
#define IV_HYSTERESIS_H

#include "pv/analysis.h"

/* Start from all zeroes, and reuse it: it keeps its memory. */
struct hysteresis {
	bool has_both; /* if not, the rest is NAN */
	struct key_points rising, falling;
	double index;	/* (falling Pmp - rising Pmp) / falling Pmp */
	double noise_v; /* of one direction, free of the split */

	struct analysis part;
	struct curve samples;
};

/* Analyse the directions of an analysed sweep. Where they differ, cleaning and
 * fitting them as one is unsound, so the analysis is given their means and
 * FLAG_HYSTERESIS. False if memory runs out. */
bool hysteresis_resolve(struct hysteresis *hysteresis,
			struct analysis *analysis);

void hysteresis_release(struct hysteresis *hysteresis);

#endif
