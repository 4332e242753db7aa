/* The papers' worked values, and the model against separate integrations. */
#include "support/run.h"
#include "support/truth.h"

#define TEST_MODULE                                                            \
	"--isc 9.6927 --voc 39.4489 --imp 9.13086 --vmp 32.04316 --cells 60 "  \
	"--beta -0.003286/K "

static double figure(const char *options, const char *column)
{
	return csv_number(output_of("ivsize %s", options), 0, column);
}

Test(methods, settling_gives_mahmouds_values)
{
	const char *csv =
		output_of("ivsize --method settling --isc 2.37 --voc 22 "
			  "--capacitance 100mF --saturation-current 4mA");

	assert_within(csv_number(csv, 0, "half_current_time_s"), 0.928, 5e-4);
	assert_within(csv_number(csv, 0, "sweep_time_s"), 1.857, 5e-4);
	assert_within(csv_number(csv, 0, "max_di_dt_As"), 4.075, 5e-4);
	assert_within(csv_number(csv, 0, "max_dv_dt_Vs"), 23.7, 1e-5);
	assert_within(csv_number(csv, 0, "energy_J"), 24.2, 1e-5);
	assert_within(figure("--method settling --isc 3.25 --voc 21.7 --time "
			     "200ms",
			     "capacitance_F"),
		      14.98e-3, 5e-6);
	assert_within(figure("--method settling --isc 85 --voc 300 --time 0.2",
			     "capacitance_F"),
		      28.3e-3, 5e-5);
	assert_close(figure("--method settling --isc 0.5 --voc 250 --time 0.2",
			    "capacitance_F"),
		     200e-6, 1e-6);
}

Test(methods, two_segment_gives_nasas_values)
{
	assert_within(figure("--method two-segment --isc 1 --voc 1 "
			     "--capacitance 1",
			     "sweep_time_s"),
		      1.2605, 5e-5);
	assert_within(figure("--method two-segment --isc 0.5 --voc 200 --time "
			     "125ms",
			     "capacitance_F"),
		      247.9e-6, 5e-8);
	assert_close(figure("--method two-segment --isc 1 --voc 10 --vmp 7.5 "
			    "--voc-share 99% --capacitance 1",
			    "sweep_time_s"),
		     7.5 + 2.5 * log(25), 1e-6);
}

Test(methods, time_constant_gives_the_500_kw_generators_values)
{
	const char *csv =
		output_of("ivsize --method time-constant --isc 810 --voc 876 "
			  "--capacitance 16.7mF --cable-resistance 29.63mohm");

	assert_within(csv_number(csv, 0, "sweep_time_s"), 18.06e-3, 5e-6);
	assert_within(csv_number(csv, 0, "precharge_V"), -24, 1e-3);
	cr_assert(csv_has_flag(csv, 0, "short_sweep"));
}

/* t = C x the integral of dV/I, by the midpoint rule. */
static double true_time_s(const struct true_device *d, double from_share,
			  double to_share)
{
	double voc_v = truth_voltage_v(d, 0), sum = 0;
	double step_v = (to_share - from_share) * voc_v / 2000;

	for (int k = 0; k < 2000; k++)
		sum += step_v / truth_current_a(d, from_share * voc_v +
							   (k + 0.5) * step_v);
	return 0.01 * sum;
}

Test(methods, the_model_is_the_integral_of_the_curve)
{
	struct true_device d = truth_device(&truth_test_module, 1000, 25);

	assert_close(figure(TEST_MODULE "--capacitance 10mF", "sweep_time_s"),
		     true_time_s(&d, 0, 0.98), 3e-4);
	assert_close(figure(TEST_MODULE "--capacitance 10mF --voc-share 0.9",
			    "sweep_time_s"),
		     true_time_s(&d, 0, 0.9), 1e-4);
	d.light[2] = 0.4;
	assert_close(figure(TEST_MODULE "--capacitance 10mF --irradiance "
					"1000,1000,400",
			    "sweep_time_s"),
		     true_time_s(&d, 0, 0.98), 1e-3);
}

Test(methods, the_simulator_reaches_the_share_of_voc_on_time)
{
	static const char *const cases[] = {
		"",
		"--series 6 --irradiance 100,100,200,200,300,300",
		"--series 23 --parallel 93 --cell-temp 47 --irradiance 899 "
		"--cable-resistance 0.03 --precharge -22",
		"--carrier-lifetime 2ms --cell-capacitance 1mF --precharge -1",
	};

	for (size_t k = 0; k < 4; k++) {
		const char *options = formatted(
			"--isc 9.2 --voc 38 %s --time 30ms", cases[k]);
		const char *csv =
			output_of("ivsweep --simulate %s --capacitance %.9g",
				  options, figure(options, "capacitance_F"));

		assert_close(csv_number(csv, 199, "voltage_V"),
			     0.98 * csv_number(csv, 0, "voc_pre_V"), 1e-5);
	}
}

Test(methods, all_stand_side_by_side)
{
	const char *options = "--isc 5 --voc 200 --time 125ms --method all";
	const char *csv = output_of("ivsize %s", options);

	cr_assert_eq(csv_rows(csv), 4);
	cr_assert_str_eq(csv_cell(csv, 0, "method"), "model");
	assert_close(csv_number(csv, 1, "capacitance_F"), 1.5625e-3, 1e-6);
	assert_close(csv_number(csv, 2, "capacitance_F"), 2.479e-3, 1e-4);
	assert_close(csv_number(csv, 3, "capacitance_F"), 3.125e-3, 1e-6);
	assert_contains(output_of("ivsize %s --format table", options),
			"2.479 mF    3.125 mF\n");
}

Test(methods, predicts_the_pmp_error_and_the_time_that_bounds_it)
{
	const char *cells = TEST_MODULE "--cell-capacitance 0.6mF ";
	const char *csv = output_of("ivsize %s --capacitance 1mF", cells);

	/* 10 uF takes a share of the current, by dVd/dV = 1 - Rs Imp/Vmp. */
	assert_close(csv_number(csv, 0, "pmp_error_pct"),
		     -100 * 0.01 * (1 - 0.3 * 9.13 / 32.04) *
			     (1 - 0.3 * 9.13 / 32.04),
		     0.02);
	cr_assert(csv_has_flag(csv, 0, "capacitive_error"));
	assert_close(figure(formatted("%s --time %.9g", cells,
				      csv_number(csv, 0, "least_time_s")),
			    "pmp_error_pct"),
		     -0.5, 1e-3);

	csv = output_of("ivsize " TEST_MODULE
			"--carrier-lifetime 2ms --max-pmp-error 0.2%%");
	assert_close(csv_number(csv, 0, "pmp_error_pct"), -0.2, 1e-3);
	assert_close(csv_number(csv, 0, "sweep_time_s"), 110 * 2e-3 / 0.2, 0.1);
	cr_assert_not(csv_has_flag(csv, 0, "capacitive_error"));
}
