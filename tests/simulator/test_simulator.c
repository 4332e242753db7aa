#include "support/run.h"
#include "support/truth.h"

#define SIMULATE "ivsweep --simulate "

static double volts(const char *csv, size_t row)
{
	return csv_number(csv, row, "voltage_V");
}

static double amps(const char *csv, size_t row)
{
	return csv_number(csv, row, "current_A");
}

/* Isc, Voc and the best sample, from a sweep that is dense enough. */
static struct key_points read_off(const char *options)
{
	const char *csv = output_of(
		SIMULATE
		"--samples 5000 %s | awk -F, 'NR == 1 { "
		"for (k = 1; k <= NF; k++) at[$k] = k; next } "
		"{ v = $at[\"voltage_V\"]; i = $at[\"current_A\"] } "
		"NR == 2 { isc = i } v * i > vm * im { vm = v; im = i } "
		"END { print \"isc,voc,imp,vmp\"; "
		"print isc \",\" v \",\" im \",\" vm }'",
		options);
	double imp_a = csv_number(csv, 0, "imp");
	double vmp_v = csv_number(csv, 0, "vmp");

	return (struct key_points){ csv_number(csv, 0, "isc"),
				    csv_number(csv, 0, "voc"), imp_a, vmp_v,
				    imp_a * vmp_v };
}

Test(simulator, sweeps_the_default_module_from_end_to_end)
{
	const char *csv = output_of(SIMULATE);
	struct true_device d = truth_device(&truth_test_module, 1000, 25);

	cr_assert_eq(csv_rows(csv), 200);
	for (size_t k = 0; k < 200; k += 7)
		assert_within(amps(csv, k), truth_current_a(&d, volts(csv, k)),
			      5e-3);
	cr_assert_eq(volts(csv, 0), 0);
	assert_close(volts(csv, 199), 39.4489, 5e-4);
	assert_close(csv_number(csv, 199, "time_s"), 0.1, 1e-9);
	assert_close(csv_number(csv, 0, "voc_pre_V"), 39.4489, 1e-6);
	cr_assert_str_eq(csv_cell(csv, 0, "source"), "simulated");
	cr_assert_str_eq(csv_cell(csv, 0, "flags"), "");
}

Test(simulator, reproduces_a_datasheet_and_its_coefficients)
{
	const char *sheet = "--isc 11.5 --voc 49.3 --imp 10.9 --vmp 41.3 "
			    "--alpha 0.04%/K --beta -0.27%/K --gamma -0.35%/K";
	struct key_points stc = read_off(sheet);
	struct key_points hot = read_off(formatted("%s --cell-temp 65", sheet));

	assert_close(stc.isc_a, 11.5, 1e-5);
	assert_close(stc.voc_v, 49.3, 5e-4);
	assert_close(stc.imp_a, 10.9, 5e-4);
	assert_close(stc.vmp_v, 41.3, 5e-4);
	assert_close(hot.isc_a / stc.isc_a - 1, 40 * 0.0004, 0.01);
	assert_close(hot.voc_v / stc.voc_v - 1, 40 * -0.0027, 0.01);
	assert_close(hot.pmp_w / stc.pmp_w - 1, 40 * -0.0035, 0.01);
}

Test(simulator, scales_the_default_module_to_what_is_given)
{
	assert_close(read_off("--cells 1").pmp_w, 292.582 / 60, 1e-4);
	assert_close(read_off("--cells 72").voc_v, 39.4489 * 1.2, 5e-4);
	assert_close(read_off("--isc 35mA").pmp_w, 292.582 * 0.035 / 9.6927,
		     1e-4);
	assert_close(read_off("--vmp 18").vmp_v, 18, 5e-4);
	assert_close(read_off("--isc 9.2 --voc 38").isc_a, 9.2, 1e-5);
	assert_close(read_off("--series 23 --parallel 93").pmp_w,
		     23 * 93 * 292.582, 1e-4);
}

Test(simulator, lights_modules_or_substrings)
{
	struct true_device d = truth_device(&truth_test_module, 1000, 25);
	const char *by_module =
		output_of(SIMULATE "--series 2 --irradiance 1000,300");

	d.light[1] = 0.4;
	assert_close(read_off("--irradiance 1000,400,1000").pmp_w,
		     truth_key_points(&d).pmp_w, 1e-3);
	assert_close(volts(by_module, 199),
		     csv_number(by_module, 0, "voc_pre_V"), 5e-4);
	cr_assert_str_eq(by_module,
			 output_of(SIMULATE "--series 2 --irradiance "
					    "1000,300,1000,300,1000,300"));
	assert_fails(run(SIMULATE "--irradiance 1000,300"), 2,
		     "one per module (1) or one per bypass substring (3)");
}

Test(simulator, is_analysed_as_its_datasheet_without_a_warning)
{
	const char *csv =
		output_of(SIMULATE "--series 2 --parallel 3 | ivanalyze");

	assert_close(csv_number(csv, 0, "pmp_W"), 6 * 292.582, 1e-4);
	assert_close(csv_number(csv, 0, "efficiency"), 292.582 / 1600, 1e-4);
	cr_assert_str_eq(csv_cell(csv, 0, "flags"), "");
}

Test(simulator, gives_nothing_in_the_dark)
{
	const char *csv = output_of(SIMULATE "--irradiance 0");

	cr_assert_eq(amps(csv, 100), 0);
	assert_within(volts(csv, 199), 0, 1e-12);
}

Test(simulator, adds_seeded_noise_of_the_size_asked)
{
	const char *clean = output_of(SIMULATE);
	const char *noisy = output_of(SIMULATE "--noise 0.2%% --seed 4");
	double sum_v = 0, sum_a = 0;

	for (size_t k = 0; k < 200; k++) {
		sum_v += pow(volts(noisy, k) - volts(clean, k), 2);
		sum_a += pow(amps(noisy, k) - amps(clean, k), 2);
	}
	assert_close(sqrt(sum_v / 200), 0.002 * 39.4489, 0.15);
	assert_close(sqrt(sum_a / 200), 0.002 * 9.6927, 0.15);
	cr_assert_str_eq(noisy, output_of(SIMULATE "--noise 0.002 --seed 4"));
	cr_assert_str_neq(noisy, output_of(SIMULATE "--noise 0.002 --seed 5"));

	const char *two = output_of(SIMULATE "--noise 1%% --count 2");

	cr_assert_neq(amps(two, 9), amps(two, 209));
}

Test(simulator, quantises_and_clips)
{
	struct result result = run(SIMULATE "--adc-bits 8 --voltage-range 32 "
					    "--current-range 16");
	const char *csv = result.out;

	for (size_t k = 0; k < 200; k += 9) {
		cr_assert_eq(fmod(volts(csv, k), 32.0 / 256), 0);
		cr_assert_eq(fmod(amps(csv, k), 16.0 / 256), 0);
	}
	cr_assert_eq(volts(csv, 199), 32);
	cr_assert_str_eq(csv_cell(csv, 0, "flags"), "voltage_clipped");
	cr_assert(isnan(csv_number(csv, 0, "voc_pre_V")));
}

Test(simulator, needs_a_precharge_to_pass_zero_behind_a_cable)
{
	const char *field = SIMULATE "--isc 810 --voc 876 --capacitance 16.7mF "
				     "--cable-resistance 0.03";

	assert_close(volts(output_of("%s", field), 0), 24.3, 2e-3);
	assert_within(volts(output_of("%s --precharge -24.3", field), 0), 0,
		      1e-3);
	assert_within(volts(output_of("%s --two-wire", field), 0), 0, 1e-6);
}

Test(simulator, starts_with_the_inrush_of_charged_cells)
{
	const char *csv = output_of(SIMULATE "--cell-capacitance 2.9uF "
					     "--cable-resistance 1.7");

	assert_close(amps(csv, 0), 39.4489 / (0.3 + 1.7), 1e-3);
	cr_assert_lt(amps(csv, 1), 9.6927);
}

Test(simulator, records_the_discharge_on_request)
{
	const char *csv = output_of(
		SIMULATE "--capacitance 10mF --discharge-resistance 5");
	double since_s =
		csv_number(csv, 250, "time_s") - csv_number(csv, 199, "time_s");

	cr_assert_eq(csv_rows(csv), 400);
	assert_close(volts(csv, 250), volts(csv, 199) * exp(-since_s / 0.05),
		     1e-5);
	assert_close(amps(csv, 250), -volts(csv, 250) / 5, 1e-5);
	assert_close(csv_number(csv, 0, "discharge_time_s"), 0.05 * log(100),
		     1e-6);
	cr_assert(csv_has_flag(csv, 0, "with_discharge"));
}

Test(simulator, steps_a_resistor_along_the_steady_curve)
{
	const char *csv = output_of(SIMULATE "--load resistor --samples 30");
	struct true_device d = truth_device(&truth_test_module, 1000, 25);

	for (size_t k = 0; k < 30; k++)
		assert_within(amps(csv, k), truth_current_a(&d, volts(csv, k)),
			      5e-3);
	assert_within(amps(csv, 29), 0, 2e-3);
}

/* Merhej's equation 4, at equal junction voltage but for a part in 1000. */
Test(simulator, splits_a_ramp_by_the_cells_capacitance)
{
	const char *cell = "--isc 1 --voc 0.6 --vmp 0.5 --imp 0.92 --ramp-from "
			   "-3 --ramp-to 1 --cell-capacitance 2.9uF,0.78uF/V";

	for (int hertz = 500; hertz <= 2500; hertz += 1000) {
		const char *csv =
			output_of(SIMULATE "%s --frequency %d", cell, hertz);

		for (size_t k = 25; k <= 75; k += 25) {
			assert_within(volts(csv, k), volts(csv, 200 - k), 1e-6);
			assert_close((amps(csv, 200 - k) - amps(csv, k)) /
					     (2 * 8.0 * hertz),
				     2.9e-6 + 0.78e-6 * volts(csv, k), 0.02);
		}
	}
}

Test(simulator, passes_both_axes_and_reaches_breakdown)
{
	const char *plain = output_of(SIMULATE "--load ramp");
	const char *cell = output_of(SIMULATE "--cells 1 --ramp-from -5");
	double rs_ohm = 0.3 / 60, junction_v = -5 + amps(cell, 0) * rs_ohm;

	cr_assert_lt(volts(plain, 0), -1);
	assert_close(amps(plain, 100), -0.96927, 1e-4);

	/* Bishop's equation, solved for nothing: it is explicit in Vd. */
	assert_close(amps(cell, 0),
		     9.7 - junction_v / (400.0 / 60) *
				     (1 + 1.037e-4 * pow(1 + junction_v / 5.527,
							 -3.285)),
		     1e-3);
	cr_assert_gt(amps(output_of(SIMULATE "--cells 1 --ramp-from -6"), 0),
		     50);
	cr_assert_lt(amps(output_of(SIMULATE "--cells 1 --ramp-from -6 "
					     "--breakdown-voltage -15"),
			  0),
		     11);
	cr_assert_lt(amps(output_of(SIMULATE
				    "--no-bypass --irradiance 1000,300,1000"),
			  0),
		     3.1);
}

Test(simulator, refuses_what_makes_no_sense)
{
	assert_fails(run(SIMULATE "--load resistor --capacitance 1mF"), 2,
		     "--capacitance is for --load capacitor");
	assert_fails(run(SIMULATE "--frequency 1kHz --time 1s"), 2, "give one");
	assert_fails(run(SIMULATE "--ramp-from 3 --ramp-to 3"), 2,
		     "starts and turns at 3 V");
	assert_fails(run(SIMULATE "--precharge 50"), 2, "start at 50 V");
	assert_fails(run(SIMULATE "--precharge -24kV"), 2, "check its unit");
	assert_fails(run(SIMULATE "--cable-resistance 1Mohm"), 2,
		     "less --cable-resistance");
	assert_fails(run(SIMULATE "--cell-capacitance 2,9uF"), 2,
		     "--cell-capacitance");
	assert_fails(run(SIMULATE "--cell-capacitance 1uF,1uF/V "
				  "--cell-capacitance-slope 1uF/V"),
		     2, "has a slope already");
}

Test(simulator, runs_the_dissertations_study)
{
	const char *csv = output_of("\"$ROOT\"/samples/shading-study.sh");

	cr_assert_eq(csv_rows(csv), 18);
	for (size_t k = 0; k < 6; k++)
		assert_close(csv_number(csv, 12 + k, "charge_time_s"),
			     csv_number(csv, k, "charge_time_s") * 7.4 / 1.5,
			     1e-4);

	/* Shade of 1000/600/300 lies between its brightest and its dimmest. */
	cr_assert_gt(csv_number(csv, 3, "charge_time_s"),
		     csv_number(csv, 0, "charge_time_s"));
	cr_assert_lt(csv_number(csv, 3, "charge_time_s"),
		     csv_number(csv, 2, "charge_time_s"));
	assert_close(csv_number(csv, 0, "discharge_time_s"),
		     15 * 1.5e-3 * log(100), 1e-5);
}
