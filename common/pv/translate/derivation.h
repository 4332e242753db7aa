/* A device's coefficients, from its curves in several conditions.
 *
 * Each law is fitted to the whole set at once, so the conditions need not lie
 * on a grid. A coefficient counts as found only if its standard error is small.
 */
#ifndef IV_DERIVATION_H
#define IV_DERIVATION_H

#include "pv/translate/estimate.h"

struct derivation {
	double value[TERM_COUNT]; /* NAN where the set cannot tell */
	double error[TERM_COUNT]; /* standard */
	struct key_points stc;	  /* Isc, Voc and Pmp, as the laws give them */
	double scatter; /* of Pmp translated to STC, as a share; or NAN */
};

/* Rs and kappa are those with which this procedure (1, 2 or 2-2009) brings the
 * specimens' Pmp together. There must be at least one specimen. */
struct derivation derive_coefficients(enum procedure procedure,
				      const struct specimen *specimens,
				      size_t count);

#endif
