#include "support/truth.h"

#define K_EV 8.617333262e-5
#define BYPASS_V 0.5
#define LOAD_F 1e-3

const struct true_module truth_test_module = { 60,  9.7, 1e-10, 1.56,
					       0.3, 400, 0.0048 };

struct true_module truth_random_module(struct random *random)
{
	static const int cells[] = { 36, 48, 54, 60, 72 };
	struct true_module m = { .cells = cells[random_bits(random) % 5] };
	double voc_v = m.cells * random_uniform(random, 0.60, 0.69);

	m.il_a = random_uniform(random, 5, 11);
	m.a_v = m.cells * K_EV * 298.15 * random_uniform(random, 0.98, 1.25);
	m.i0_a = m.il_a * exp(-voc_v / m.a_v);
	m.rs_ohm = m.cells * random_uniform(random, 0.003, 0.008);
	m.rsh_ohm = m.cells * random_uniform(random, 3, 15);
	m.alpha_ak = m.il_a * random_uniform(random, 0.0003, 0.0007);
	return m;
}

struct true_device truth_device(const struct true_module *module,
				double irradiance_wm2, double cell_temp_c)
{
	double t = cell_temp_c + 273.15, ref = 298.15;
	double gap = 1.121 * (1 - 0.0002677 * (t - ref));

	return (struct true_device){
		irradiance_wm2 / 1000 *
			(module->il_a + module->alpha_ak * (t - ref)),
		module->i0_a * pow(t / ref, 3) *
			exp(1.121 / (K_EV * ref) - gap / (K_EV * t)),
		module->a_v * t / ref,
		module->rs_ohm,
		module->rsh_ohm * 1000 / irradiance_wm2,
		{ 1, 1, 1 },
	};
}

/* The voltage of a whole module in this light. Newton's method from above
 * cannot overshoot, since the diode's current is convex. */
static double even_voltage_v(const struct true_device *d, double light,
			     double current_a)
{
	double spare_a = d->il_a * light - current_a;
	double v = spare_a > 0 ? d->a_v * log1p(spare_a / d->i0_a) : 0;

	for (int step = 0; step < 100; step++) {
		double diode_a = d->i0_a * exp(v / d->a_v);
		double change_v =
			(diode_a - d->i0_a + v * light / d->rsh_ohm - spare_a) /
			(diode_a / d->a_v + light / d->rsh_ohm);

		v -= change_v;
		if (fabs(change_v) < 1e-12 * (d->a_v + fabs(v)))
			break;
	}
	return v - current_a * d->rs_ohm;
}

double truth_voltage_v(const struct true_device *device, double current_a)
{
	double sum_v = 0, part_v = 0;

	for (int k = 0; k < TRUTH_SUBSTRINGS; k++) {
		if (k == 0 || device->light[k] != device->light[k - 1])
			part_v = even_voltage_v(device, device->light[k],
						current_a);
		sum_v += fmax(part_v / TRUTH_SUBSTRINGS, -BYPASS_V);
	}
	return sum_v;
}

double truth_current_a(const struct true_device *device, double voltage_v)
{
	double low_a = -20 * device->il_a, high_a = 2 * device->il_a;

	for (int step = 0; step < 50; step++) {
		double middle_a = (low_a + high_a) / 2;

		if (truth_voltage_v(device, middle_a) > voltage_v)
			low_a = middle_a;
		else
			high_a = middle_a;
	}
	return low_a;
}

struct key_points truth_key_points(const struct true_device *device)
{
	struct key_points p = { .isc_a = truth_current_a(device, 0),
				.voc_v = truth_voltage_v(device, 0) };
	double low_a = 0, step_a = p.isc_a / 400;

	/* A grid finds the highest peak; finer grids close in on it. */
	for (int steps = 400; step_a > 1e-9 * p.isc_a; steps = 10) {
		for (int k = 0; k <= steps; k++) {
			double i = low_a + k * step_a;
			double v = truth_voltage_v(device, i);

			if (v * i > p.pmp_w)
				p = (struct key_points){ p.isc_a, p.voc_v, i, v,
							 v * i };
		}
		low_a = p.imp_a - step_a;
		step_a /= 5;
	}
	return p;
}

struct datasheet truth_datasheet(const struct true_module *module)
{
	struct true_device stc = truth_device(module, 1000, 25);
	struct true_device hot = truth_device(module, 1000, 50);
	struct key_points p = truth_key_points(&stc),
			  h = truth_key_points(&hot);

	return (struct datasheet){
		p.isc_a,
		p.voc_v,
		p.imp_a,
		p.vmp_v,
		.alpha = { (h.isc_a - p.isc_a) / 25, false },
		.beta = { (h.voc_v / p.voc_v - 1) / 25, true },
		.gamma = { (h.pmp_w / p.pmp_w - 1) / 25, true },
		.area_m2 = NAN,
		.cells = module->cells,
	};
}

void truth_charge(struct curve *curve, const struct true_device *device,
		  size_t count, double span)
{
	enum { GRID = 1000 };
	double voc_v = truth_voltage_v(device, 0);
	double isc_a = truth_current_a(device, 0);
	double step_s = span * LOAD_F * voc_v / isc_a / (double)(count - 1);
	struct sample at = { 0.01 * voc_v, 0, 0 };

	at.current_a = truth_current_a(device, at.voltage_v);
	curve->count = 0;
	/* Walk down the curve in hops that are short on both axes. Current is
	 * linear in voltage over one, and so decays exponentially in time. */
	for (double hop_a = isc_a / GRID; curve->count < count;) {
		struct sample to = { 0, fmax(at.current_a - hop_a, 0), 0 };

		to.voltage_v = truth_voltage_v(device, to.current_a);

		double rise_v = to.voltage_v - at.voltage_v;

		if (rise_v > 4 * voc_v / GRID) {
			hop_a /= 2;
			continue;
		}

		double ohm = rise_v / (at.current_a - to.current_a);

		to.time_s = at.time_s +
			    ohm * LOAD_F * log(at.current_a / to.current_a);
		while (curve->count < count &&
		       (double)curve->count * step_s <= to.time_s) {
			double t = (double)curve->count * step_s;
			double i = at.current_a *
				   exp((at.time_s - t) / (ohm * LOAD_F));

			curve_append(curve, (struct sample){
						    truth_voltage_v(device, i),
						    i, t });
		}
		at = to;
		hop_a = fmin(1.5 * hop_a, 4 * isc_a / GRID);
	}
}

void truth_ramp(struct curve *curve, const struct true_device *device,
		size_t count, double from_v, double to_v)
{
	curve->count = 0;
	for (size_t k = 0; k < count; k++) {
		double v = from_v +
			   (to_v - from_v) * (double)k / (double)(count - 1);

		curve_append(
			curve,
			(struct sample){ v, truth_current_a(device, v), NAN });
	}
}

void truth_add_noise(struct curve *curve, struct random *random, double sigma_v,
		     double sigma_a)
{
	for (size_t k = 0; k < curve->count; k++) {
		curve->samples[k].voltage_v += sigma_v * random_normal(random);
		curve->samples[k].current_a += sigma_a * random_normal(random);
	}
}
