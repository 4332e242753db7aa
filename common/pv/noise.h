/* The size of a curve and of its noise, by which all else is judged. */
#ifndef IV_NOISE_H
#define IV_NOISE_H

#include "pv/curve.h"

struct scale {
	double voltage_v, current_a; /* roughly, at the highest power; or 0 */
	double noise_v, noise_a;     /* rms, and never quite 0 */
};

/* For a curve in voltage order, of five samples or more. Spikes and steps do
 * not disturb it. */
struct scale scale_measure(const struct curve *curve);

/* The noise in current, with that of the voltage carried along a slope. */
double scale_noise_a(const struct scale *scale, double slope_s);

#endif
