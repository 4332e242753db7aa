#include "analysis/sweeps.h"
#include "num/stats.h"
#include "pv/fit.h"
#include "pv/green.h"
#include "support/run.h"

enum { TRIALS = 300 };

static struct trial trial;

static struct fit fitted(enum fit_model model, enum fit_objective objective)
{
	return fit_curve(analysed(&trial.curve),
			 (struct fit_request){ model, objective, NAN });
}

Test(fit, recovers_exact_curves_from_a_cell_to_a_plant)
{
	const double sizes[][2] = { { 1 / 60.0, 1e-4 }, { 1, 1 }, { 38, 93 } };

	trial.device = truth_device(&truth_test_module, 1000, 25);
	for (int k = 0; k < 9; k++) {
		double series = sizes[k / 3][0], parallel = sizes[k / 3][1];

		truth_ramp(&trial.curve, &trial.device, 40, 0, 39.45);
		for (size_t n = 0; n < 40; n++) {
			trial.curve.samples[n].voltage_v *= series;
			trial.curve.samples[n].current_a *= parallel;
		}

		struct diode d =
			fitted(FIT_SINGLE, (enum fit_objective)(k % 3)).diode;

		assert_close(d.iph_a, 9.7 * parallel, 1e-7);
		assert_close(d.i0_a, 1e-10 * parallel, 1e-5);
		assert_close(d.rs_ohm, 0.3 * series / parallel, 1e-6);
		assert_close(1 / d.gsh_s, 400 * series / parallel, 1e-6);
		assert_close(d.nnsvth_v, 1.56 * series, 1e-6);
	}
}

Test(fit, an_ideal_diode_has_no_resistances)
{
	for (int k = 0; k < 64; k++)
		curve_append(&trial.curve,
			     (struct sample){ k / 100.0,
					      2 - 1e-9 * expm1(k / 2.9), NAN });

	struct fit fit = fitted(FIT_IDEAL, FIT_CURRENT);

	assert_close(fit.diode.i0_a, 1e-9, 1e-6);
	assert_close(fit.diode.nnsvth_v, 0.029, 1e-7);
	cr_assert(fit.diode.rs_ohm == 0 && fit.diode.gsh_s == 0);
}

Test(fit, recovers_two_diodes)
{
	const double vt = 0.0257;

	for (int k = 0; k < 130; k++) {
		double vd = k * 0.005;
		double i = 8 - 1e-10 * expm1(vd / vt) -
			   5e-6 * expm1(vd / 2 / vt) - vd / 20;

		curve_append(&trial.curve,
			     (struct sample){ vd - 0.004 * i, i, NAN });
	}

	struct fit fit =
		fit_curve(analysed(&trial.curve),
			  (struct fit_request){ FIT_DOUBLE, FIT_CURRENT, vt });

	assert_close(fit.diode.i0_a, 1e-10, 1e-3);
	assert_close(fit.i02_a, 5e-6, 1e-3);
	assert_close(fit.nnsvth2_v, 2 * vt, 1e-4);
	assert_close(fit.diode.rs_ohm, 0.004, 1e-4);
}

Test(fit, weighting_sharpens_rs_and_its_errors_are_honest)
{
	struct random random = random_seeded(31);
	double errors[TRIALS];
	int covered[2] = { 0, 0 };

	for (int k = 0; k < TRIALS; k++) {
		trial_draw(&trial, &random, EVEN_LIGHT);
		for (int weighted = 0; weighted < 2; weighted++) {
			struct fit fit =
				fitted(FIT_SINGLE,
				       weighted ? FIT_WEIGHTED : FIT_CURRENT);
			double off_ohm =
				fabs(fit.diode.rs_ohm - trial.device.rs_ohm);

			cr_assert(fit.valid &&
				  !flags_has(&fit.flags, FLAG_POOR_FIT));
			covered[weighted] += off_ohm < 1.96 * fit.error.rs_ohm;
			errors[k] = off_ohm / trial.device.rs_ohm;
		}
	}
	assert_within(median(errors, TRIALS), 0, 0.035);
	/* Voltage noise also biases an unweighted fit, which no error shows. */
	cr_assert_gt(covered[0], 0.8 * TRIALS);
	assert_within(covered[1], 0.95 * TRIALS, 0.045 * TRIALS);
}

Test(fit, a_stepped_curve_gets_no_numbers)
{
	struct random random = random_seeded(32);

	trial_draw(&trial, &random, ONE_SHADED);

	struct fit fit = fitted(FIT_SINGLE, FIT_CURRENT);

	cr_assert(isnan(fit.diode.rs_ohm) && isnan(fit.rmse_a));
	cr_assert(flags_has(&fit.flags, FLAG_NOT_FITTED));
}

Test(fit, a_curve_that_is_no_diode_is_flagged)
{
	for (int k = 0; k <= 100; k++)
		curve_append(
			&trial.curve,
			(struct sample){ k, 1 + cos(M_PI * k / 90) - k / 900.0,
					 NAN });

	struct fit fit = fitted(FIT_SINGLE, FIT_CURRENT);

	cr_assert(!fit.valid || flags_has(&fit.flags, FLAG_POOR_FIT));
}

Test(fit, green_gives_the_worked_values)
{
	struct key_points p = { 9.6927, 39.4489, NAN, NAN, 292.582 };

	assert_within(green_series_ohm(&p, 1.56, NAN), 0.327, 0.001);
	assert_within(green_series_ohm(&p, 1.56, 400), 0.298, 0.001);
	assert_within(green_series_ohm(&p, 1.56 * 1.1, 400), 0.249, 0.001);
	cr_assert(isnan(green_series_ohm(&p, 3.5, 400)));
}

Test(fit, reaches_the_published_optima)
{
	const struct {
		const char *file, *options;
		double rmse_a;
	} optima[] = {
		{ "rtc_france", "single", 7.7301e-4 },
		{ "pwp201", "single", 2.05297e-3 },
		{ "rtc_france", "single --objective implicit", 9.86022e-4 },
		{ "pwp201", "single --objective implicit", 2.42508e-3 },
		{ "stm6_40_36", "single --objective implicit", 1.72981e-3 },
		{ "stp6_120_36", "single --objective implicit", 1.66006e-2 },
		{ "rtc_france",
		  "double --objective implicit --cells 1 --cell-temp 33",
		  9.82485e-4 },
		{ "stm6_40_36",
		  "double --objective implicit --cells 36 --cell-temp 51",
		  1.68841e-3 },
	};

	need_shared("data/benchmarks");
	for (size_t k = 0; k < sizeof optima / sizeof *optima; k++) {
		const char *row = output_of(
			"ivanalyze --fit %s $SHARED/data/benchmarks/%s.csv",
			optima[k].options, optima[k].file);

		assert_close(csv_number(row, 0, "rmse_A"), optima[k].rmse_a,
			     2e-5);
	}
}

Test(fit, recovers_every_parameter_of_the_ivcurves_set)
{
	const char *names[][2] = { { "iph_A", "photocurrent" },
				   { "i0_A", "saturation_current" },
				   { "rs_ohm", "resistance_series" },
				   { "rsh_ohm", "resistance_shunt" },
				   { "ideality", "n" } };

	need_shared("data/ivcurves");

	const char *truth =
		output_of("tr -d '\\r' <$SHARED/data/ivcurves/case1.csv");
	const char *rows =
		output_of("ivanalyze --fit single --cells 72 --cell-temp 25 "
			  "$SHARED/data/ivcurves/case1.json");

	for (size_t row = 0; row < 32; row++)
		for (size_t k = 0; k < 5; k++)
			assert_close(csv_number(rows, row, names[k][0]),
				     csv_number(truth, row, names[k][1]), 1e-5);
}

Test(fit, too_many_cells_show_in_the_ideality)
{
	const char *fit = "ivsweep --simulate | ivanalyze --fit single --cells";

	cr_assert(csv_has_flag(output_of("%s 120", fit), 0, "low_ideality"));
	cr_assert_str_empty(csv_cell(output_of("%s 60", fit), 0, "flags"));
}
