/* Whether the samples can bear the results that were drawn from them. */
#ifndef IV_SUPPORT_H
#define IV_SUPPORT_H

#include "pv/analysis.h"

/* Whether a curve in voltage order delivers no power beyond its noise. */
bool curve_is_dark(const struct curve *curve, const struct scale *scale);

/* Whether it falls as a generator's does, unlike a resistor's or a scatter. */
bool curve_is_falling(const struct outline *outline);

/* Flag what is doubtful, and make unknown what cannot be told. */
void withdraw_unsupported(struct analysis *analysis, const struct flags *known);

#endif
