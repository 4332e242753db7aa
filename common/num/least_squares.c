#include "num/least_squares.h"

#include <string.h>

#include "num/stats.h"

#define FIRST_DAMPING 1e-4
#define LEAST_DAMPING 1e-13

static void linearise(const struct least_squares *problem,
		      const double *parameters,
		      struct normal_equations *equations)
{
	*equations = (struct normal_equations){ .unknowns = problem->unknowns };
	problem->linearise(parameters, problem->context, equations);
}

/* The unknown whose step leaves its bounds soonest, or `unknowns` if none. */
static size_t first_to_leave(const struct least_squares *problem,
			     const double *parameters, const double *step,
			     double *allowed)
{
	size_t first = problem->unknowns;
	double least_share = 1;

	for (size_t k = 0; k < problem->unknowns; k++) {
		const double room =
			clamp(step[k], problem->lower[k] - parameters[k],
			      problem->upper[k] - parameters[k]);

		if (room != step[k] && room / step[k] < least_share) {
			least_share = room / step[k];
			first = k;
			*allowed = room;
		}
	}
	return first;
}

/* An unknown that would leave its bounds stops there, and the others are
 * solved for again. */
static bool find_step(const struct least_squares *problem,
		      const double *parameters, struct normal_equations damped,
		      double damping, double *step)
{
	for (size_t k = 0; k < problem->unknowns; k++) {
		const bool held = (parameters[k] <= problem->lower[k] &&
				   damped.right[k] <= 0) ||
				  (parameters[k] >= problem->upper[k] &&
				   damped.right[k] >= 0);

		damped.matrix[k][k] *= 1 + damping;
		if (held || damped.matrix[k][k] == 0)
			normal_fix(&damped, k, 0);
	}
	for (size_t round = 0; round <= problem->unknowns; round++) {
		double allowed = 0;

		if (!normal_solve(&damped, step))
			return false;

		const size_t k =
			first_to_leave(problem, parameters, step, &allowed);

		if (k == problem->unknowns)
			break;
		normal_fix(&damped, k, allowed);
	}
	return true;
}

static double predicted_gain(const struct normal_equations *equations,
			     const double *step)
{
	double gain = -normal_quadratic(equations, step);

	for (size_t k = 0; k < equations->unknowns; k++)
		gain += 2 * equations->right[k] * step[k];
	return gain;
}

bool least_squares_minimise(const struct least_squares *problem,
			    double *parameters,
			    struct normal_equations *optimum)
{
	const size_t unknowns = problem->unknowns;
	double damping = FIRST_DAMPING;

	for (size_t k = 0; k < unknowns; k++)
		parameters[k] = clamp(parameters[k], problem->lower[k],
				      problem->upper[k]);
	linearise(problem, parameters, optimum);
	for (int count = 0; count < problem->max_steps && isfinite(optimum->yy);
	     count++) {
		double step[MAX_UNKNOWNS], trial[MAX_UNKNOWNS];
		struct normal_equations there;
		const double gain =
			find_step(problem, parameters, *optimum, damping, step)
				? predicted_gain(optimum, step)
				: NAN;

		if (!(gain >= 0)) {
			damping *= 10;
			continue;
		}
		if (gain <=
		    problem->tolerance * optimum->yy + problem->negligible)
			return true;
		for (size_t k = 0; k < unknowns; k++)
			trial[k] = clamp(parameters[k] + step[k],
					 problem->lower[k], problem->upper[k]);
		linearise(problem, trial, &there);

		const double achieved = (optimum->yy - there.yy) / gain;

		if (achieved > 0) {
			memcpy(parameters, trial, unknowns * sizeof *trial);
			*optimum = there;
		}
		damping *= achieved > 0.75 ? 0.1 : achieved > 0.25 ? 0.7 : 5;
		damping = greater(damping, LEAST_DAMPING);
	}
	return false;
}
