#include "num/root.h"

#include <float.h>
#include <math.h>

enum { MAX_STEPS = 200 };

struct probe {
	double x, f;
};

/* Chandrupatla's rule: the share of the way from newest to other at which to
 * probe next. It interpolates only where the three values allow it. */
static double next_share(struct probe newest, struct probe other,
			 struct probe dropped)
{
	const double xi = (newest.x - other.x) / (dropped.x - other.x);
	const double phi = (newest.f - other.f) / (dropped.f - other.f);

	if (!(phi * phi < xi && (1 - phi) * (1 - phi) < 1 - xi))
		return 0.5;
	return newest.f / (other.f - newest.f) * dropped.f /
		       (other.f - dropped.f) +
	       (dropped.x - newest.x) / (other.x - newest.x) * newest.f /
		       (dropped.f - newest.f) * other.f / (dropped.f - other.f);
}

double root_find(scalar_function *f, const void *context, double a, double b,
		 double tolerance)
{
	struct probe newest = { a, f(a, context) };
	struct probe other = { b, f(b, context) };
	double share = 0.5;

	if (newest.f == 0 || other.f == 0)
		return newest.f == 0 ? a : b;
	if (!(newest.f < 0 && other.f > 0) && !(newest.f > 0 && other.f < 0))
		return NAN;
	for (int step = 0; step < MAX_STEPS; step++) {
		const double x = newest.x + share * (other.x - newest.x);
		const struct probe probe = { x, f(x, context) };
		struct probe dropped = newest;

		if (isnan(probe.f))
			return NAN;
		if ((probe.f < 0) != (newest.f < 0)) {
			dropped = other;
			other = newest;
		}
		newest = probe;

		const double least = (tolerance + 2 * DBL_EPSILON * fabs(x)) /
				     fabs(other.x - newest.x);

		if (probe.f == 0 || !(least < 0.5))
			break;
		share = fmin(fmax(next_share(newest, other, dropped), least),
			     1 - least);
	}
	return fabs(newest.f) < fabs(other.f) ? newest.x : other.x;
}

double minimum_find(scalar_function *f, const void *context, double a, double b,
		    double tolerance)
{
	const double golden = 0.6180339887498949;
	struct probe left = { .x = b - golden * (b - a) };
	struct probe right = { .x = a + golden * (b - a) };

	left.f = f(left.x, context);
	right.f = f(right.x, context);
	for (int step = 0; step < MAX_STEPS && fabs(b - a) > tolerance;
	     step++) {
		if (left.f < right.f) {
			b = right.x;
			right = left;
			left.x = b - golden * (b - a);
			left.f = f(left.x, context);
		} else {
			a = left.x;
			left = right;
			right.x = a + golden * (b - a);
			right.f = f(right.x, context);
		}
	}
	return left.f < right.f ? left.x : right.x;
}
