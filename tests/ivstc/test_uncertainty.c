/* The budget against closed forms, and against whole translations of curves
 * that erring instruments gave. */
#include "ivstc/fixtures.h"
#include "num/stats.h"

enum { DRAWS = 1500 };

Test(stc_uncertainty, power_has_a_closed_form)
{
	const char *command =
		"ivstc --procedure power --gamma -0.45%/K --u-voltage 0.6% "
		"--u-current 0.8% --u-irradiance 2% --u-temp 2K --u-gamma 10%";
	double temp = 2 * 0.45 / 0.91, gamma = 0.045 * 20 / 0.91;
	double total = sqrt(1 + 4 + squared(temp) + squared(gamma));

	write_exposure("in.csv", 800, 45);

	const char *row = output_of("%s --budget in.csv", command);

	cr_assert_eq(csv_number(row, 0, "measured_pmp_uncertainty_pct"), 1);
	assert_within(csv_number(row, 0, "pmp_uncertainty_pct"), total, 0.006);
	assert_within(csv_number(row, 0, "budget_temp_pct"),
		      100 * squared(temp / total), 0.02);
	assert_within(
		csv_number(output_of("%s --u-kind limits in.csv", command), 0,
			   "pmp_uncertainty_pct"),
		2 * total / sqrt(3), 0.006);
	assert_fails(run("ivstc --cells 60 --u-current 1%% in.csv"), 0,
		     "leaves out the irradiance or the temperature");
}

Test(stc_uncertainty, procedure_4_feels_the_error_of_its_beta)
{
	write_exposure("in.csv", 1000, 55);

	const char *row = translated("--cells 60 --u-beta 10% in.csv");
	double shift_v =
		(60 * 1.232 - module_truth(1000, 55).voc_v) * 30 / 328.15;

	assert_close(csv_number(row, 0, "pmp_uncertainty_pct"),
		     10 * shift_v / csv_number(row, 0, "vmp_V"), 0.02);
	cr_assert(isnan(csv_number(row, 0, "measured_pmp_uncertainty_pct")));
}

static double erring(struct random *random, double value, double share)
{
	return value * (1 + share * random_normal(random));
}

/* The reference module is read by the published law, solved by iteration. */
static struct conditions by_reference(struct random *random,
				      const struct given *given,
				      struct key_points reading)
{
	double isc_share = erring(random, reading.isc_a / 9.6927, 0.01);
	double voc_share = erring(random, reading.voc_v / 39.4489, 0.005);
	struct conditions at = STC;

	for (int round = 0; round < 10; round++) {
		at.irradiance_wm2 =
			1000 * isc_share /
			(1 + given->value[TERM_ALPHA] * (at.cell_temp_c - 25));

		double f = 1 + 0.044 * log(1000 / at.irradiance_wm2);

		at.cell_temp_c = 25 + (f * voc_share - 1) /
					      (given->value[TERM_BETA] * f * f);
	}
	return at;
}

static double monte_carlo_pct(bool has_reference)
{
	struct true_device device = truth_device(&truth_test_module, 750, 55);
	struct key_points reading = truth_key_points(&device);
	struct curve exact = ramp_of(&device), read = { 0 };
	struct random random = random_seeded(1995);
	struct tally power_w = { 0 };

	for (int draw = 0; draw < DRAWS; draw++) {
		double volt = erring(&random, 1, 0.005);
		double ampere = erring(&random, 1, 0.005);
		struct given given = nothing_given();
		struct conditions at = { erring(&random, 750, 0.01), 55 };

		given.value[TERM_ALPHA] = erring(&random, 0.0005, 0.2);
		given.value[TERM_BETA] = erring(&random, -0.0033, 0.05);
		given.value[TERM_RS] = erring(&random, 0.33, 0.15);
		given.value[TERM_KAPPA] = erring(&random, 0.0016, 0.25);
		if (has_reference)
			at = by_reference(&random, &given, reading);
		at.cell_temp_c += 1.5 * random_normal(&random);
		curve_copy(&read, &exact);
		for (size_t k = 0; k < read.count; k++) {
			read.samples[k].voltage_v *= volt;
			read.samples[k].current_a *= ampere;
		}
		tally_add(&power_w,
			  points_at_stc(PROCEDURE_1, &given, &read, at).pmp_w);
	}
	curve_release(&read);
	return 200 * tally_deviation(&power_w) / power_w.mean;
}

#define FIGURES                                                                \
	"--alpha 0.05%/K --beta -0.33%/K --rs 0.33 --kappa 0.0016 "            \
	"--u-voltage 1% --u-current 1% --u-irradiance 2% --u-temp 3K "         \
	"--u-alpha 40% --u-beta 10% --u-rs 30% --u-kappa 50% "

Test(stc_uncertainty, monte_carlo_agrees_in_the_row_of_ivanalyze)
{
	write_exposure("in.csv", 750, 55);
	assert_close(csv_number(translated(FIGURES "in.csv"), 0,
				"pmp_uncertainty_pct"),
		     monte_carlo_pct(false), 0.04);
}

Test(stc_uncertainty, monte_carlo_agrees_with_reference_modules)
{
	struct true_device device = truth_device(&truth_test_module, 750, 55);
	struct key_points reading = truth_key_points(&device);
	struct curve curve = ramp_of(&device);

	write_curve("in.csv", &curve, "ref_isc_A,ref_voc_V",
		    formatted("%g,%g", reading.isc_a, reading.voc_v));
	assert_close(csv_number(translated(FIGURES
					   "--ref-isc 9.6927 --ref-voc 39.4489 "
					   "--u-ref-voc 1% in.csv"),
				0, "pmp_uncertainty_pct"),
		     monte_carlo_pct(true), 0.04);
}
