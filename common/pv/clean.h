/* Taking out the samples that are not on the curve. A real curve never rises,
 * so steps, knees and sparse samples are left as they are. */
#ifndef IV_CLEAN_H
#define IV_CLEAN_H

#include "pv/curve.h"
#include "pv/noise.h"

struct cleaning {
	size_t spikes, inrush; /* the samples removed as such */
	double inrush_end_s;   /* the time of the last of the inrush, or NAN */
};

/* Keep one of each, if a curve in voltage order repeats many of its samples
 * and the reason is not a coarse converter. Copies would hide the noise. */
void curve_drop_copies(struct curve *curve);

/* For a curve in voltage order. `spare` must have room for as many samples. An
 * inrush is left to inrush_remove(). */
struct cleaning curve_clean(struct curve *curve, const struct scale *scale,
			    struct sample *spare);

#endif
