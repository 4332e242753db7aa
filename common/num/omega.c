#include "num/omega.h"

#include <math.h>

/* One Fritsch-Shafer-Crowley step, which quadruples the correct digits. */
static double refine(double z, double w)
{
	const double residual = z - w - log(w);
	const double q = 2 * (1 + w) * (1 + w + 2 * residual / 3);

	return w *
	       (1 + residual / (1 + w) * (q - residual) / (q - 2 * residual));
}

double wright_omega(double z)
{
	if (z > 1e15)
		return isinf(z) ? z : z - log(z);
	if (z > 1) {
		const double log_z = log(z);
		const double w = refine(z, z - log_z + log_z / z);

		return z > 20 ? w : refine(z, w);
	}

	const double x = exp(z);

	if (z < -9)
		return x * (1 - x * (1 - x * (1.5 - x * 8 / 3)));

	/* The [2/2] Pade approximant of W about 0. */
	const double w = refine(z, x * (6 + 8 * x) / (6 + x * (14 + 5 * x)));

	return z < -2 ? w : refine(z, w);
}
