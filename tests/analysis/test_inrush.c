/* What may sit at the start of a sweep, and must not pass for a step. */
#include "analysis/sweeps.h"
#include "support/run.h"

static struct trial trial;

static void assert_isc(void (*spoil)(struct sample *), enum trouble trouble,
		       double share)
{
	struct random random = random_seeded(71);

	for (int k = 0; k < 60; k++) {
		trial_draw(&trial, &random, trouble);
		spoil(trial.curve.samples);

		const struct analysis *a = analysed(&trial.curve);

		cr_assert_eq(a->steps, trouble == ONE_SHADED, "trial %d", k);
		assert_close(a->points.isc_a, trial.truth.isc_a, share);
	}
}

static void decay(struct sample *s)
{
	for (int k = 0; k < 20; k++)
		s[k].current_a *= 1 + exp(-k);
}

static void double_four(struct sample *s)
{
	for (int k = 0; k < 4; k++)
		s[k].current_a *= 2;
}

static void double_eight(struct sample *s)
{
	double_four(s);
	double_four(s + 4);
}

static void decay_slightly(struct sample *s)
{
	for (int k = 0; k < 30; k++)
		s[k].current_a *= 1 + 0.05 * exp(-k / 3.0);
}

static void spike_the_second(struct sample *s)
{
	s[1].current_a *= 1.3;
}

Test(inrush, is_told_from_the_first_plateau_of_a_shaded_curve)
{
	assert_isc(decay, ONE_SHADED, 0.007);
	assert_isc(double_four, ONE_SHADED, 0.005);
}

Test(inrush, may_be_long_slight_or_late)
{
	assert_isc(double_eight, EVEN_LIGHT, 0.003);
	assert_isc(decay_slightly, EVEN_LIGHT, 0.005);
	assert_isc(spike_the_second, EVEN_LIGHT, 0.003);
}

Test(inrush, a_high_first_sample_just_below_zero_volts_is_not_isc)
{
	trial.device = truth_device(&truth_test_module, 1000, 25);
	truth_ramp(&trial.curve, &trial.device, 25, -0.03, 39.45);
	trial.curve.samples->current_a *= 1.25;
	assert_close(analysed(&trial.curve)->points.isc_a, 9.6927, 1e-4);
}

Test(inrush, one_bright_module_in_ten_is_a_step)
{
	const char *row = output_of(
		"ivsweep --simulate --series 10 --irradiance "
		"500,500,500,500,500,500,500,500,500,1000 | ivanalyze");

	cr_assert_eq(csv_number(row, 0, "steps"), 1);
	assert_close(csv_number(row, 0, "isc_A"), 9.69, 0.01);
}
