#include "pv/diode.h"

#include <math.h>

#include "num/omega.h"
#include "num/root.h"

static double current_at_junction_a(const struct diode *diode,
				    double junction_v)
{
	return diode->iph_a -
	       diode->i0_a * expm1(junction_v / diode->nnsvth_v) -
	       diode->gsh_s * junction_v;
}

double diode_current_a(const struct diode *diode, double voltage_v)
{
	if (diode->rs_ohm == 0)
		return current_at_junction_a(diode, voltage_v);

	const double rs = diode->rs_ohm, a = diode->nnsvth_v;
	const double source_a = diode->iph_a + diode->i0_a;
	const double divider = 1 + rs * diode->gsh_s;
	const double z = log(rs * diode->i0_a / (a * divider)) +
			 (rs * source_a + voltage_v) / (a * divider);

	return (source_a - voltage_v * diode->gsh_s) / divider -
	       a / rs * wright_omega(z);
}

double diode_voltage_v(const struct diode *diode, double current_a)
{
	const double a = diode->nnsvth_v;
	const double inner_a = diode->iph_a + diode->i0_a - current_a;
	const double drop_v = current_a * diode->rs_ohm;

	if (diode->gsh_s == 0)
		return inner_a > 0 ? a * log(inner_a / diode->i0_a) - drop_v
				   : -INFINITY;

	const double offset = log(diode->i0_a / (a * diode->gsh_s));
	const double w = wright_omega(offset + inner_a / (a * diode->gsh_s));

	/* Equal by w + ln w = z, but each form cancels where the other holds.
	 */
	if (w > 1)
		return a * (log(w) - offset) - drop_v;
	return inner_a / diode->gsh_s - a * w - drop_v;
}

double diode_resistance_ohm(const struct diode *diode, double voltage_v,
			    double current_a)
{
	const double a = diode->nnsvth_v;
	const double junction_v = voltage_v + current_a * diode->rs_ohm;

	return diode->rs_ohm +
	       1 / (diode->i0_a / a * exp(junction_v / a) + diode->gsh_s);
}

/* dP/dV, along the junction voltage, in which the model is explicit. */
static double power_slope_a(double junction_v, const void *context)
{
	const struct diode *const diode = context;
	const double current_a = current_at_junction_a(diode, junction_v);
	const double voltage_v = junction_v - current_a * diode->rs_ohm;

	return current_a -
	       voltage_v / diode_resistance_ohm(diode, voltage_v, current_a);
}

struct key_points diode_key_points(const struct diode *diode)
{
	struct key_points points = { 0 };

	if (diode->iph_a <= 0)
		return points;
	points.isc_a = diode_current_a(diode, 0);
	points.voc_v = diode_voltage_v(diode, 0);

	const double junction_v = root_find(power_slope_a, diode, 0,
					    points.voc_v, 1e-12 * points.voc_v);

	points.imp_a = current_at_junction_a(diode, junction_v);
	points.vmp_v = junction_v - points.imp_a * diode->rs_ohm;
	points.pmp_w = points.imp_a * points.vmp_v;
	return points;
}

struct diode diode_scaled(const struct diode *diode, double series,
			  double parallel)
{
	return (struct diode){
		.iph_a = diode->iph_a * parallel,
		.i0_a = diode->i0_a * parallel,
		.rs_ohm = diode->rs_ohm * series / parallel,
		.gsh_s = diode->gsh_s * parallel / series,
		.nnsvth_v = diode->nnsvth_v * series,
	};
}
