#include "pv/sizing.h"

#include <math.h>

#include "num/array.h"
#include "num/stats.h"

#define SETTLING_TIME_CONSTANTS 2

/* A constant current up to Vmp, then a resistor towards Voc. In C Voc/Isc. */
static double two_segment_time(double vmp_share, double voc_share)
{
	if (voc_share <= vmp_share)
		return voc_share;
	return vmp_share +
	       (vmp_share - 1) * log((1 - voc_share) / (1 - vmp_share));
}

static void apply_two_segment(struct charging *charging,
			      const struct curve_outline *curve,
			      double voc_share)
{
	const double constant_s = curve->voc_v / curve->isc_a;
	const double r = curve->vmp_share;

	charging->sweep_time_s = constant_s * two_segment_time(r, voc_share);
	charging->settled_time_s =
		constant_s *
		two_segment_time(r, greater(voc_share, SETTLED_VOC_SHARE));
	charging->half_current_time_s =
		constant_s * two_segment_time(r, (1 + r) / 2);
	charging->max_di_dt_as = curve->isc_a / ((1 - r) * constant_s);
	charging->i2t_a2s *= (1 + r) / 2;
}

struct charging sizing_per_farad(enum sizing_method method,
				 const struct curve_outline *curve,
				 double voc_share)
{
	const double constant_s = curve->voc_v / curve->isc_a;

	/* I dt = C dV, so I2t is C times the area under the curve. */
	struct charging charging = {
		.sweep_time_s = constant_s,
		.settled_time_s = NAN,
		.half_current_time_s = constant_s,
		.peak_time_s = constant_s * curve->vmp_share,
		.pmp_w = NAN,
		.max_dv_dt_vs = curve->isc_a,
		.max_di_dt_as = NAN,
		.peak_current_a = curve->isc_a,
		.i2t_a2s = curve->isc_a * curve->voc_v,
	};

	if (method == METHOD_TWO_SEGMENT)
		apply_two_segment(&charging, curve, voc_share);
	if (method == METHOD_SETTLING) {
		charging.sweep_time_s = charging.settled_time_s =
			SETTLING_TIME_CONSTANTS * constant_s;
		charging.max_di_dt_as =
			squared(curve->isc_a) / (4 * curve->nnsvth_v);
		charging.i2t_a2s -= curve->isc_a * curve->nnsvth_v;
	}
	return charging;
}

double sizing_capacitance_f(double isc_a, double voc_v, double time_s)
{
	return time_s / SETTLING_TIME_CONSTANTS * isc_a / voc_v;
}

double e_series_value(double value, int per_decade, enum rounding rounding)
{
	static const double e24[] = { 10, 11, 12, 13, 15, 16, 18, 20, 22,
				      24, 27, 30, 33, 36, 39, 43, 47, 51,
				      56, 62, 68, 75, 82, 91, 100 };
	const size_t stride = (size_t)(24 / per_decade);
	const double unit = pow(10, floor(log10(value)) - 1);
	const double digits = value / unit, slack = 1e-9;
	size_t k = stride;

	while (k < 24 && e24[k] < digits)
		k += stride;

	const double below = e24[k - stride], above = e24[k];

	if (rounding == ROUND_UP)
		return unit * (digits > below + slack ? above : below);
	if (rounding == ROUND_DOWN)
		return unit * (digits < above - slack ? below : above);
	return unit * (squared(digits) < below * above ? below : above);
}

double capacitor_rating_v(double voltage_v)
{
	static const double ratings_v[] = { 2.5, 4,   6.3, 10,	16,  25,
					    35,	 50,  63,  80,	100, 160,
					    200, 250, 350, 400, 450, 500 };

	for (size_t k = 0; k < COUNT_OF(ratings_v); k++)
		if (ratings_v[k] >= voltage_v)
			return ratings_v[k];

	/* Film capacitors, and stacks, go on in hundreds of volts. */
	return 100 * ceil(voltage_v / 100);
}
