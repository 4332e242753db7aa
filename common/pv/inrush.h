/* Taking out the current peak with which a sweep may start.
 *
 * A generator's curve starts straight and bends downwards. An inrush starts
 * high and flattens out, or is a box with no knee that charges nothing. */
#ifndef IV_INRUSH_H
#define IV_INRUSH_H

#include "pv/clean.h"
#include "pv/outline.h"

/* For a cleaned curve in voltage order; the outline is kept up to date. Unless
 * `is_charge`, a high current below 0 V is reverse conduction, and stays. */
void inrush_remove(struct curve *curve, const struct scale *scale,
		   struct outline *outline, bool is_charge,
		   struct cleaning *cleaning);

#endif
