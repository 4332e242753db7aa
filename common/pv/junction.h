/* Diode models in the form in which they are fitted:
 *
 *	I = S - G Vd - sum over the diodes of exp(L + K (Vd - Vd0))
 *
 * Vd = V + I Rs is the junction's voltage, and Vd0 its value at an anchor on
 * the knee. Unlike I0, L cannot underflow and hardly depends on K = 1/a. */
#ifndef IV_JUNCTION_H
#define IV_JUNCTION_H

#include "num/least_squares.h"
#include "pv/curve.h"
#include "pv/noise.h"

enum junction_parameter {
	JUNCTION_S,
	JUNCTION_G,
	JUNCTION_RS,
	JUNCTION_L,
	JUNCTION_K,
	JUNCTION_L2,
	JUNCTION_K2,
	JUNCTION_TWO_DIODES, /* the number of parameters */
	JUNCTION_ONE_DIODE = JUNCTION_L2,
};

struct junction {
	const struct sample *samples;
	size_t count;
	const double *weights; /* NULL for even ones */
	struct sample anchor;
	size_t unknowns;
	bool implicit; /* put the measured current on both sides */
	size_t skip;   /* samples passed over after each, for a rough fit */
};

/* The model at one sample's voltage. */
struct junction_point {
	double residual_a; /* measured minus modelled */
	double slope_s;	   /* -dI/dV */
	double derivatives[JUNCTION_TWO_DIODES];
};

void junction_evaluate(const struct junction *junction,
		       const double *parameters, const struct sample *sample,
		       struct junction_point *point);

/* The problem, with the bounds that physics sets. It refers to *junction. */
struct least_squares junction_problem(const struct junction *junction);

/* Weigh each sample by the inverse variance of its residual. */
void junction_weigh(const struct junction *junction, const double *parameters,
		    const struct scale *scale, double *weights);

#endif
