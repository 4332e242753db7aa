/* Nonlinear least squares within bounds, by Levenberg and Marquardt. */
#ifndef IV_LEAST_SQUARES_H
#define IV_LEAST_SQUARES_H

#include <stdbool.h>

#include "num/regression.h"

struct least_squares {
	size_t unknowns;
	double lower[MAX_UNKNOWNS], upper[MAX_UNKNOWNS]; /* equal to fix one */

	/* Add to the empty equations each observation's derivatives and its
	 * residual, which is measured minus modelled. */
	void (*linearise)(const double *parameters, const void *context,
			  struct normal_equations *equations);
	const void *context;

	/* Stop when a step would gain less than this share of the sum of
	 * squares, plus this amount. */
	double tolerance, negligible;
	int max_steps;
};

/* Improve the parameters in place; *optimum gets the equations there, with
 * the sum of squares in yy. False if it did not converge. */
bool least_squares_minimise(const struct least_squares *problem,
			    double *parameters,
			    struct normal_equations *optimum);

#endif
