#include "analysis/sweeps.h"
#include "support/run.h"

static struct trial trial;

static void assert_counts_steps(double noise)
{
	struct random random = random_seeded(21);
	int wrong = 0;

	for (size_t k = 0; k < 450; k++) {
		trial_draw_steps(&trial, &random, k % 3);
		trial_sweep(&trial, &random, noise);
		wrong += analysed(&trial.curve)->steps != k % 3;
	}
	cr_assert_leq(wrong, 4);
}

Test(steps, are_counted_in_usual_noise)
{
	assert_counts_steps(0.002);
}

Test(steps, are_counted_in_heavy_noise)
{
	assert_counts_steps(0.01);
}

static const struct analysis *shaded(double second, double third, double noise)
{
	struct random random = random_seeded(4);

	trial.module = truth_test_module;
	trial.device = truth_device(&truth_test_module, 1000, 25);
	trial.device.light[1] = second;
	trial.device.light[2] = third;
	trial_sweep(&trial, &random, noise);
	return analysed(&trial.curve);
}

Test(steps, of_two_percent_are_found_in_quiet_data_but_make_no_peak)
{
	const struct analysis *a = shaded(0.98, 0.98, 0.0003);

	cr_assert_eq(a->steps, 1);
	cr_assert_eq(a->peak_count, 1);
}

Test(steps, each_peak_has_its_plateau_and_its_bypassed_share)
{
	const struct analysis *a = shaded(0.6, 0.3, 0.002);
	const double light[] = { 1, 0.6, 0.3 };

	cr_assert_eq(a->peak_count, 3);
	for (int k = 0; k < 3; k++) {
		assert_close(a->peaks[k].plateau_a, 9.69 * light[k], 0.01);
		assert_within(a->peaks[k].bypassed, (2 - k) / 3.0, 0.03);
		assert_close(
			a->peaks[k].current_a,
			truth_current_a(&trial.device, a->peaks[k].voltage_v),
			0.005);
	}
}

Test(steps, the_higher_of_two_nearly_equal_peaks_wins)
{
	for (int permille = 560; permille < 660; permille += 5) {
		const struct analysis *a = shaded(1, permille / 1000.0, 0);

		assert_close(a->points.pmp_w, trial.truth.pmp_w, 0.0005);
		assert_close(a->points.vmp_v, trial.truth.vmp_v, 0.002);
	}
}

Test(steps, a_sweep_cut_off_before_its_last_peak_gives_no_power)
{
	shaded(1, 0.8, 0);
	truth_ramp(&trial.curve, &trial.device, 100, 0, 27);
	cr_assert(isnan(analysed(&trial.curve)->points.pmp_w));
}

Test(steps, real_curves_have_the_steps_that_their_authors_saw)
{
	need_shared("data/ddiv");

	const char *rows =
		output_of("ivanalyze $SHARED/data/ddiv/IV_step[123].csv");

	for (size_t k = 0; k < 3; k++)
		cr_assert_eq(csv_number(rows, k, "steps"), k);
	rows = output_of("cd $SHARED/data && ivanalyze sunsvoc/g* pvlib/*.csv");
	cr_assert_eq(csv_rows(rows), 43);
	for (size_t k = 0; k < 43; k++)
		cr_assert_eq(csv_number(rows, k, "steps"), 0, "row %zu", k);
}

Test(steps, of_a_tenth_have_their_slight_peaks)
{
	const char *row =
		output_of("ivsweep --simulate --series 6 --noise 0.1%% "
			  "--irradiance 800,800,900,900,1000,1000 | ivanalyze");

	cr_assert_eq(csv_number(row, 0, "steps"), 2);
	cr_assert_eq(csv_number(row, 0, "peaks"), 3);
}

Test(steps, hum_makes_none)
{
	for (int phase = 0; phase < 30; phase++) {
		shaded(1, 1, 0.002);
		for (size_t k = 0; k < 200; k++)
			trial.curve.samples[k].current_a +=
				0.1 * sin(phase + (double)k / 6);
		cr_assert_eq(analysed(&trial.curve)->steps, 0, "phase %d",
			     phase);
	}
}
