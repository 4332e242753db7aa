#include "analysis/sweeps.h"
#include "support/run.h"

enum { TRIALS = 100 };

static struct trial trial;

static void draw(struct random *random, size_t count)
{
	trial_draw_device(&trial, random);
	trial_charge(&trial, random, count, 0.002);
}

static double converted(double value, double limit, double steps)
{
	return fmin(round(value / limit * steps), steps) * limit / steps;
}

/* Through a converter whose limits are these shares of Voc and Isc. */
static const struct flags *flags_through(double voc_share, double isc_share,
					 double steps)
{
	for (size_t k = 0; k < trial.curve.count; k++) {
		struct sample *s = &trial.curve.samples[k];

		s->voltage_v = converted(s->voltage_v,
					 voc_share * trial.truth.voc_v, steps);
		s->current_a = converted(s->current_a,
					 isc_share * trial.truth.isc_a, steps);
	}
	return &analysed(&trial.curve)->flags;
}

Test(clipping, two_percent_of_either_channel_is_noticed)
{
	struct random random = random_seeded(8);

	for (int n = 0; n < TRIALS; n++) {
		draw(&random, 200);
		cr_assert(flags_has(flags_through(1.2, 0.98, 65536),
				    FLAG_CURRENT_CLIPPED),
			  "trial %d", n);
		draw(&random, 200);
		cr_assert(flags_has(flags_through(0.98, 1.2, 65536),
				    FLAG_VOLTAGE_CLIPPED),
			  "trial %d", n);
	}
}

Test(clipping, few_coarse_samples_still_raise_a_doubt)
{
	struct random random = random_seeded(9);
	int noticed = 0;

	for (int n = 0; n < TRIALS; n++) {
		draw(&random, 50);

		const struct flags *flags = flags_through(1.2, 0.97, 1024);

		noticed += flags_has(flags, FLAG_CURRENT_CLIPPED) ||
			   flags_has(flags, FLAG_LEVEL_TOP);
	}
	cr_assert_geq(noticed, TRIALS * 9 / 10, "%d noticed", noticed);
}

static double to_three_digits(double value)
{
	return strtod(formatted("%.3g", value), NULL);
}

Test(clipping, a_level_plateau_that_was_only_rounded_keeps_its_results)
{
	struct random random = random_seeded(10);

	for (int n = 0; n < TRIALS; n++) {
		trial_draw_device(&trial, &random);
		trial.device.rsh_ohm *= 1000;
		trial.truth = truth_key_points(&trial.device);
		truth_charge(&trial.curve, &trial.device, n % 2 ? 40 : 200,
			     1.5);
		for (size_t k = 0; k < trial.curve.count; k++) {
			struct sample *s = &trial.curve.samples[k];

			s->voltage_v = to_three_digits(s->voltage_v);
			s->current_a = to_three_digits(s->current_a);
		}

		const struct key_points *p = &analysed(&trial.curve)->points;

		assert_close(p->isc_a, trial.truth.isc_a, 0.006);
		assert_close(p->pmp_w, trial.truth.pmp_w, 0.006);
	}
}
