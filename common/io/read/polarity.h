/* Which way round an instrument had its signs, and where it hit its limit. */
#ifndef IV_READ_POLARITY_H
#define IV_READ_POLARITY_H

#include "pv/curve.h"

struct polarity {
	bool flip_voltage, flip_current;
	bool certain; /* the samples draw a lit curve, and no other way */
};

/* What turns the curve into our convention. */
struct polarity polarity_find(const struct curve *curve);

/* Take out of a curve in our convention the points at the stated limit (NAN if
 * there is none), and a level stretch at its end past Voc. True if any were. */
bool compliance_remove(struct curve *curve, double limit_a);

#endif
