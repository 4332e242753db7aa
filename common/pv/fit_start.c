#include "pv/fit_start.h"

#include <string.h>

#include "num/array.h"
#include "num/stats.h"

enum { TRIAL_SAMPLES = 24 };

/* Solve for S, G and each L; returns the sum of squares, or infinity. */
static double solve_linear(const struct junction *junction, size_t stride,
			   double *p)
{
	enum { S, G, DIODE, SECOND };
	const bool has_second = junction->unknowns == JUNCTION_TWO_DIODES;
	struct normal_equations equations = { .unknowns = SECOND + has_second };
	double c[SECOND + 1] = { 0 };

	for (size_t k = (junction->count - 1) % stride; k < junction->count;
	     k += stride) {
		const struct sample *const s = &junction->samples[k];
		const double junction_v =
			s->voltage_v + p[JUNCTION_RS] * s->current_a;
		const double offset_v = junction_v - junction->anchor.voltage_v;
		const double terms[] = {
			1, -junction_v, -exp(p[JUNCTION_K] * offset_v),
			has_second ? -exp(p[JUNCTION_K2] * offset_v) : 0
		};

		normal_add(&equations, terms, s->current_a, 1);
	}

	struct normal_equations unshunted = equations;

	normal_fix(&unshunted, G, 0);
	if (!normal_solve(&equations, c) ||
	    (c[G] < 0 && !normal_solve(&unshunted, c)) || c[DIODE] <= 0 ||
	    (has_second && c[SECOND] <= 0))
		return INFINITY;
	p[JUNCTION_S] = c[S];
	p[JUNCTION_G] = c[G];
	p[JUNCTION_L] = log(c[DIODE]);
	if (has_second)
		p[JUNCTION_L2] = log(c[SECOND]);
	return normal_residual(&equations, c);
}

bool fit_start_single(const struct junction *junction, double isc_a,
		      bool is_ideal, double *parameters)
{
	/* Voc/a, and Rs Isc/Voc. */
	static const double grid[][2] = {
		{ 5, 0 },     { 10, 0 },    { 15, 0 },	  { 24, 0 },
		{ 10, 0.06 }, { 17, 0.05 }, { 24, 0.04 }, { 32, 0.06 },
		{ 12, 0.16 }, { 23, 0.1 },  { 21, 0.2 },  { 18, 0.4 },
	};
	const double voc_v = junction->anchor.voltage_v;
	const size_t stride = junction->count / TRIAL_SAMPLES + 1;
	double least = INFINITY;

	for (size_t k = 0; k < COUNT_OF(grid); k++) {
		double trial[JUNCTION_TWO_DIODES] = {
			[JUNCTION_K] = grid[k][0] / voc_v,
			[JUNCTION_RS] = grid[k][1] * voc_v / isc_a,
		};
		const double sum =
			is_ideal && grid[k][1] > 0
				? INFINITY
				: solve_linear(junction, stride, trial);

		if (sum < least) {
			least = sum;
			memcpy(parameters, trial, sizeof trial);
		}
	}
	return isfinite(least);
}

bool fit_start_double(const struct junction *junction, double *parameters)
{
	return isfinite(solve_linear(junction, 1, parameters));
}
