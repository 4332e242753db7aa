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

void trial_sweep(struct trial *trial, struct random *random, double noise)
{
	double slowness = 0;

	for (int k = 0; k < TRUTH_SUBSTRINGS; k++)
		slowness += 1 / trial->device.light[k] / TRUTH_SUBSTRINGS;
	trial->truth = truth_key_points(&trial->device);
	truth_charge(&trial->curve, &trial->device, 200, 1.5 * slowness);
	truth_add_noise(&trial->curve, random, noise / 2 * trial->truth.voc_v,
			noise * trial->truth.isc_a);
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

struct analysis *analysed(const struct curve *curve)
{
	static struct analysis analysis;

	if (!analyse(&analysis, curve, NAN, &(struct flags){ 0 }))
		abort();
	return &analysis;
}
