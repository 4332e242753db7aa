/* Where a curve meets the axes.
 *
 * Each end is fitted over ever wider windows, and the widest is taken that
 * still agrees with all the narrower ones (Lepski's rule). Clean data thus
 * gets a narrow window without bias, and noisy data a wide one. */
#ifndef IV_INTERCEPT_H
#define IV_INTERCEPT_H

#include "pv/outline.h"

struct intercept {
	double value;	       /* Isc or Voc; NAN if the data cannot tell */
	double resistance_ohm; /* -dV/dI there; NAN if lost in the noise */
	double gap; /* from the nearest sample to the axis, as a share */
};

/* A gap above this is an extrapolation. */
#define INTERCEPT_NEAR 0.03

/* For a cleaned curve in voltage order, and its outline, which has nodes. */
struct intercept intercept_isc(const struct curve *curve,
			       const struct scale *scale,
			       const struct outline *outline);
struct intercept intercept_voc(const struct curve *curve,
			       const struct scale *scale,
			       const struct outline *outline);

#endif
