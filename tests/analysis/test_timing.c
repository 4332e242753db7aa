#include "analysis/sweeps.h"
#include "pv/timing.h"
#include "support/run.h"

static struct trial trial;

/* The truth charges 1 mF; `span` is the record's length in C Voc/Isc. */
static struct timing timed(double span, double voc_v)
{
	struct random random = random_seeded(51);

	trial.device = truth_device(&truth_test_module, 1000, 25);
	truth_charge(&trial.curve, &trial.device, 200, span);
	truth_add_noise(&trial.curve, &random, 0.04, 0.02);
	return timing_assess(analysed(&trial.curve), NAN, voc_v);
}

static bool is_well_sized(struct timing timing)
{
	return !flags_has(&timing.flags, FLAG_CAPACITOR_TOO_LARGE) &&
	       !flags_has(&timing.flags, FLAG_CAPACITOR_TOO_SMALL);
}

Test(timing, finds_the_load_and_the_time_to_charge_it)
{
	struct timing timing = timed(1.5, NAN);
	double time_s = 0;

	for (int k = 1000; k < 98000; k += 100)
		time_s += 1e-3 * 39.4489e-3 /
			  truth_current_a(&trial.device, 39.4489e-5 * (k + 50));
	assert_close(timing.load_f, 1e-3, 0.005);
	assert_close(timing.sweep_time_s, time_s, 0.015);
	cr_assert(is_well_sized(timing));
}

Test(timing, a_wrong_size_is_named_and_the_suggested_one_is_right)
{
	const double spans[] = { 0.3, 0.9, 8, 20 };

	for (int k = 0; k < 4; k++) {
		struct timing timing = timed(spans[k], 39.4);

		cr_assert(flags_has(&timing.flags,
				    k < 2 ? FLAG_CAPACITOR_TOO_LARGE
					  : FLAG_CAPACITOR_TOO_SMALL));
		cr_assert(is_well_sized(
			timed(spans[k] * 1e-3 / timing.better_f, NAN)));
	}
}

Test(timing, a_ramp_is_not_taken_for_a_capacitor)
{
	trial.device = truth_device(&truth_test_module, 1000, 25);
	truth_ramp(&trial.curve, &trial.device, 200, 0, 39.45);
	for (size_t k = 0; k < 200; k++)
		trial.curve.samples[k].time_s = 0.01 * (double)k;
	cr_assert(
		isnan(timing_assess(analysed(&trial.curve), NAN, NAN).load_f));
}

Test(timing, the_inrush_is_timed)
{
	timed(1.5, NAN);
	for (int k = 0; k < 4; k++)
		trial.curve.samples[k].current_a += 9.7 * (1 - k / 4.0);

	double step_s = trial.curve.samples[1].time_s;

	assert_within(
		timing_assess(analysed(&trial.curve), NAN, NAN).inrush_time_s,
		4 * step_s, 1.5 * step_s);
}

Test(timing, each_field_rule_has_a_flag_and_a_threshold)
{
	const char *flags[] = { "short_sweep", "low_irradiance", "high_diffuse",
				"high_wind", "unsteady_irradiance" };

	timed(1.5, NAN);
	write_scratch("fast.csv", curve_as_csv(&trial.curve));
	output_of("awk 'NR == 1 { print $0 "
		  "\",irradiance_Wm2,diffuse_Wm2,wind_ms\"; next }"
		  "{ print $0 \",\" 600 + NR / 5 \",200,4\" }' fast.csv "
		  ">bad.csv");

	const char *strict = output_of("ivanalyze bad.csv");
	const char *lax = output_of(
		"ivanalyze --min-sweep-time 1ms --min-irradiance 400 "
		"--max-diffuse 40%% --max-wind 5 --max-drift 10%% bad.csv");

	for (int k = 0; k < 5; k++) {
		cr_assert(csv_has_flag(strict, 0, flags[k]), "%s", flags[k]);
		cr_assert_not(csv_has_flag(lax, 0, flags[k]), "%s", flags[k]);
	}
}
