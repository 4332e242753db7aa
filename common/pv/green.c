#include "pv/green.h"

#include "num/stats.h"

double green_series_ohm(const struct key_points *points, double nnsvth_v,
			double shunt_ohm)
{
	const double unit_ohm = points->voc_v / points->isc_a;
	const double v = points->voc_v / nnsvth_v;
	const double ideal = (v - log(v + 0.72)) / (v + 1);
	const double leak = known_or(unit_ohm / shunt_ohm, 0);

	/* FF = FFs (1 - b FFs), solved for FFs. */
	const double b = (v + 0.7) / v * leak;
	const double ff = fill_factor(points);
	const double unshunted = 2 * ff / (1 + sqrt(1 - 4 * b * ff));
	const double rs =
		2.7 * (1.1 * ideal - sqrt(1.21 * squared(ideal) -
					  (ideal - unshunted) / 1.35));

	return v > 10 && leak < 0.4 && rs >= 0 && rs < 0.4 ? rs * unit_ohm
							   : NAN;
}
