#include "num/newton.h"

#include <float.h>
#include <math.h>

enum { MAX_STEPS = 200 };

double newton_falling_root(tangent_function *f, void *context, double guess,
			   double reach, double tolerance)
{
	double x = guess, low = -INFINITY, high = INFINITY;
	double last = INFINITY, before_last = INFINITY;

	for (int count = 1;; count++) {
		const struct tangent at = f(x, context);
		const double least = tolerance + 4 * DBL_EPSILON * fabs(x);
		double step = -at.value / at.slope;

		*(at.value > 0 ? &low : &high) = x;
		if (fabs(step) <= least || high - low <= least ||
		    count == MAX_STEPS)
			return x;
		if (isfinite(high - low)) {
			if (!(x + step > low && x + step < high &&
			      fabs(step) < before_last / 2))
				step = (low + high) / 2 - x;
		} else if (!(fabs(step) <= reach) || count > 8) {
			/* Down an exponential, Newton's steps only creep. */
			step = at.value > 0 ? reach : -reach;
			reach *= 2;
		}
		before_last = last;
		last = fabs(step);
		x += step;
	}
}
