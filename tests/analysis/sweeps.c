#include "analysis/sweeps.h"

#include <math.h>
#include <stdlib.h>

void trial_draw_device(struct trial *trial, struct random *random)
{
	trial->module = truth_random_module(random);

	double irradiance_wm2 = random_uniform(random, 300, 1100);

	trial->device = truth_device(&trial->module, irradiance_wm2,
				     random_uniform(random, 15, 65));
}

void trial_draw_steps(struct trial *trial, struct random *random, size_t steps)
{
	double *light = trial->device.light;

	trial_draw_device(trial, random);
	if (steps == 1) {
		light[2] = random_uniform(random, 0.15, 0.9);
		light[1] = random_bits(random) % 2 ? light[2] : 1;
	} else if (steps == 2) {
		light[1] = random_uniform(random, 0.3, 0.9);
		light[2] = random_uniform(random, 0.15, light[1] - 0.1);
	}
}

void trial_charge(struct trial *trial, struct random *random, size_t count,
		  double noise)
{
	double slowness = 0;

	for (int k = 0; k < TRUTH_SUBSTRINGS; k++)
		slowness += 1 / trial->device.light[k] / TRUTH_SUBSTRINGS;
	trial->truth = truth_key_points(&trial->device);
	truth_charge(&trial->curve, &trial->device, count, 1.5 * slowness);
	truth_add_noise(&trial->curve, random, noise / 2 * trial->truth.voc_v,
			noise * trial->truth.isc_a);
}

void trial_sweep(struct trial *trial, struct random *random, double noise)
{
	trial_charge(trial, random, 200, noise);
}

void trial_draw(struct trial *trial, struct random *random,
		enum trouble trouble)
{
	trial_draw_device(trial, random);
	if (trouble == ONE_SHADED)
		trial->device.light[2] = random_uniform(random, 0.2, 0.8);
	trial_sweep(trial, random, 0.002);
	if (trouble != INRUSH_AND_SPIKE)
		return;

	struct sample *samples = trial->curve.samples;
	struct sample *spike = &samples[10 + random_bits(random) % 190];
	double size = random_uniform(random, -0.4, 0.4);

	for (int k = 0; k < 8; k++)
		samples[k].current_a += trial->truth.isc_a * exp(-k);
	if (random_bits(random) % 4)
		spike->current_a += size * trial->truth.isc_a;
	else
		spike->voltage_v += size * trial->truth.voc_v;
}

static void inflict(struct true_device *d, struct random *random,
		    enum deviation fault)
{
	double voc_v = truth_voltage_v(d, 0), unit_ohm = voc_v / d->il_a;
	double size = random_uniform(random, 0, 1);

	if (fault == DEVIATION_STEPS)
		d->light[2] = 0.85 - 0.6 * size;
	if (fault == DEVIATION_LOW_CURRENT)
		d->light[0] = d->light[1] = d->light[2] = 0.92 - 0.25 * size;
	if (fault == DEVIATION_LOW_VOLTAGE) {
		d->a_v *= 0.95 - 0.3 * size;
		d->rs_ohm *= 0.95 - 0.3 * size;
		d->rsh_ohm *= 0.95 - 0.3 * size;
	}
	if (fault == DEVIATION_ROUNDER_KNEE) {
		d->a_v *= 1.4 + 0.5 * size;
		d->i0_a = d->il_a * exp(-voc_v / d->a_v);
	}
	if (fault == DEVIATION_SHALLOW_VERTICAL_LEG)
		d->rs_ohm += (0.04 + 0.12 * size) * unit_ohm;
	if (fault == DEVIATION_STEEP_HORIZONTAL_LEG)
		d->rsh_ohm =
			1 / (1 / d->rsh_ohm + (0.06 + 0.2 * size) / unit_ohm);
}

struct diagnosis trial_diagnose(struct trial *trial, struct random *random,
				enum deviation fault)
{
	struct generator generator = { .series = 1, .parallel = 1 };
	struct conditions seen = { random_uniform(random, 700, 1100), 0 };

	seen.cell_temp_c = random_uniform(random, 15, 65);
	trial->module = truth_random_module(random);
	generator.datasheet = truth_datasheet(&trial->module);
	generator.has_model =
		module_model_derive(&generator.model, &generator.datasheet);
	trial->device = truth_device(&trial->module, seen.irradiance_wm2,
				     seen.cell_temp_c);
	inflict(&trial->device, random, fault);
	trial_sweep(trial, random, 0.002);
	seen.irradiance_wm2 *= 1 + 0.01 * random_normal(random);
	seen.cell_temp_c += random_normal(random);
	return diagnose(analysed(&trial->curve), &generator, seen);
}

struct analysis *analysed(const struct curve *curve)
{
	static struct analysis analysis;

	if (!analyse(&analysis, curve, NAN, &(struct flags){ 0 }))
		abort();
	return &analysis;
}
