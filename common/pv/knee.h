/* The maximum of power on one knee of a curve.
 *
 * A diode curve is fitted to the samples near the peak alone, which holds for
 * each knee of a stepped curve too. Unlike a polynomial it has the knee's own
 * lopsided shape, so it can average over many samples without bias. Where the
 * residuals exceed the noise, the window is narrowed. */
#ifndef IV_KNEE_H
#define IV_KNEE_H

#include "pv/flags.h"
#include "pv/outline.h"

/* The top node is the fallback. `weights` is room for a value a sample. `flags`
 * is told of a spike that was left out, or of a knee that no fit describes. */
struct sample knee_peak(const struct curve *curve, const struct scale *scale,
			const struct outline *outline,
			const struct segment *segment, double *weights,
			struct flags *flags);

#endif
