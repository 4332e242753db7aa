/* Green's estimate of the series resistance from the fill factor. */
#ifndef IV_GREEN_H
#define IV_GREEN_H

#include "pv/curve.h"

/* nnsvth_v is a guess at n Ns kT/q. An unknown shunt_ohm counts as none. NAN
 * outside the formulas' range, or if the guess leaves no loss to explain. */
double green_series_ohm(const struct key_points *points, double nnsvth_v,
			double shunt_ohm);

#endif
