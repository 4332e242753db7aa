/* Completing the coefficients that a user has, and doubting them. */
#ifndef IV_ESTIMATE_H
#define IV_ESTIMATE_H

#include "pv/module.h"
#include "pv/translate/procedure.h"

/* Crystalline silicon. */
#define USUAL_ALPHA_PER_K 0.0005
#define USUAL_B1 0.043

/* What is known of the whole generator beforehand; the rest is NAN. */
struct given {
	double value[TERM_COUNT];
	bool is_absolute[TERM_GAMMA + 1]; /* in A/K, V/K or W/K */
	struct key_points nameplate;
};

/* Alpha, beta or gamma as a share of this value at STC. */
double given_relative(const struct given *given, enum term term,
		      double stc_value);

/* Whether a curve's value at STC is further from the datasheet's than ageing
 * and tolerances explain. False if either is unknown. */
bool is_unlike_nameplate(double own, double nameplate);

/* Whether the procedure would lean on the specimen's diode, which then
 * deserves a full fit. */
bool estimate_needs_fit(enum procedure procedure, const struct given *given);

/* Every coefficient that the procedure uses. It needs gamma for
 * PROCEDURE_POWER, the cells for PROCEDURE_4, and else those or beta. */
struct coefficients estimate_coefficients(enum procedure procedure,
					  const struct given *given,
					  const struct specimen *specimen,
					  struct conditions target);

/* A coefficient on the scale of the curve, with the range of real devices. */
struct plausibility {
	double value, least, most;
	const char *measure; /* what these are, such as " % of Isc per K" */
};

struct plausibility term_plausibility(enum term term,
				      const struct coefficients *coefficients,
				      const struct specimen *specimen);

#endif
