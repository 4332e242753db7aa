/* Starting values for a fit. With the K and Rs of a junction fixed, its other
 * parameters are linear, so a small grid over those is enough. */
#ifndef IV_FIT_START_H
#define IV_FIT_START_H

#include "pv/junction.h"

/* One diode, anchored at open circuit; false if nothing like one fits. */
bool fit_start_single(const struct junction *junction, double isc_a,
		      bool is_ideal, double *parameters);

/* Complete two diodes whose K, K2 and Rs are set; false if that takes a
 * negative one. */
bool fit_start_double(const struct junction *junction, double *parameters);

#endif
