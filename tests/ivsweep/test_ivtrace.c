#include <stdlib.h>

#include "fake.h"
#include "ivsweep/drivers/ivtrace_wire.h"
#include "support/truth.h"

#define SWEEP " -- ivsweep --port {} --driver ivtrace "

static struct result sweep_with(const struct fake *fake, const char *options)
{
	const struct result result = run(
		"ivsweep --port %s --driver ivtrace %s", fake->port, options);

	cr_assert_not(fake->live);
	cr_assert_str_empty(fake->complaint);
	return result;
}

static int count_of(const char *text, const char *part)
{
	int count = 0;

	for (; (text = strstr(text, part)); text++)
		count++;
	return count;
}

Test(ivtrace, the_front_end_gives_the_whole_curve_and_its_conditions)
{
	const struct true_device module =
		truth_device(&truth_test_module, 1000, 25);
	const struct key_points truth = truth_key_points(&module);
	const char *const csv = output_of("ivtrace-frontend" SWEEP);

	assert_on_true_curve(csv, 0.002);
	cr_assert_lt(csv_number(csv, 0, "voltage_V"), 0);
	assert_close(csv_number(csv, 199, "voltage_V"), truth.voc_v, 0.001);
	assert_close(csv_number(csv, 199, "time_s"), 0.1, 0.02);
	assert_close(csv_number(csv, 0, "voc_pre_V"), truth.voc_v, 0.001);
	assert_close(csv_number(csv, 0, "ref_isc_A"), truth.isc_a, 0.001);
	cr_assert_eq(csv_number(csv, 0, "irradiance_Wm2"), 1000);
	cr_assert_str_eq(csv_cell(csv, 0, "source"), "simulated");
	cr_assert_str_empty(csv_cell(csv, 0, "flags"));
}

Test(ivtrace, the_reported_capacitance_is_the_one_that_was_charged)
{
	const char *const csv =
		output_of("ivtrace-frontend" SWEEP "--capacitance 5mF");
	const double slope_vs =
		(csv_number(csv, 30, "voltage_V") -
		 csv_number(csv, 10, "voltage_V")) /
		(csv_number(csv, 30, "time_s") - csv_number(csv, 10, "time_s"));

	assert_close(csv_number(csv, 0, "capacitance_F"), 5e-3, 1e-9);
	assert_close(csv_number(csv, 20, "current_A") / slope_vs, 5e-3, 0.002);
}

Test(ivtrace, generators_from_a_cell_to_500_kw_fit_the_window)
{
	static const char *const generators[] = {
		"--isc 9 --voc 0.65 --cells 1", "--irradiance 30",
		"--series 20 --irradiance 200", "--series 23 --parallel 93",
		"--irradiance 1000,100,1000",	"--irradiance 1000,50,50",
	};

	for (size_t k = 0; k < sizeof generators / sizeof *generators; k++) {
		const char *const csv =
			output_of("ivtrace-frontend %s" SWEEP, generators[k]);

		assert_close(csv_number(csv, 199, "voltage_V"),
			     csv_number(csv, 0, "voc_pre_V"), 0.01);
		cr_assert_str_empty(csv_cell(csv, 0, "flags"));
	}
}

Test(ivtrace, the_steps_come_in_the_published_order)
{
	const struct fake *const fake =
		fake_frontend(&(struct frontend_script){ .real = true });
	const struct result result =
		sweep_with(fake, "--samples 105 --time 125ms");

	write_scratch("heard", fake->heard);
	cr_assert_str_eq(output_of("grep -oE ' [A-Z]+' heard | tr -d '\\n'"),
			 " HELLO SELECT VOC PROBE PRELOAD SHORT BANK PRECHARGE "
			 "SWEEP FETCH SAFE");
	cr_assert_eq(csv_rows(result.out), 105);
	assert_close(csv_number(result.out, 104, "time_s"), 0.125, 0.001);
	cr_assert_str_eq(csv_cell(result.out, 0, "source"), "ivtrace");
}

Test(ivtrace, a_misleading_probe_is_put_right_by_another_capacitor)
{
	static const double factors[] = { 4, 0.03, 0.001 };

	for (size_t k = 0; k < 3; k++) {
		const struct fake *const fake =
			fake_frontend(&(struct frontend_script){
				.probe_factor = factors[k], .rated_a = 50 });
		const struct result result = sweep_with(fake, "--time 100ms");

		cr_assert_eq(result.status, 0, "%s", result.err);
		cr_assert_gt(count_of(fake->heard, "SWEEP"), 1);
		cr_assert_eq(csv_rows(result.out), 200);
		/* C Voc/Isc is from a fifth to four fifths of the window. */
		assert_within(csv_number(result.out, 0, "capacitance_F") *
				      39.45 / 9.693,
			      0.05, 0.03);
	}
}

Test(ivtrace, a_bank_far_from_its_nominal_size_is_put_right_too)
{
	const struct fake *const fake =
		fake_frontend(&(struct frontend_script){ .bank_factor = 3 });
	const struct result result = sweep_with(fake, "");

	cr_assert_eq(result.status, 0, "%s", result.err);
	cr_assert_eq(count_of(fake->heard, "SWEEP"), 2);
	assert_close(csv_number(result.out, 199, "voltage_V"), 39.45, 0.01);
}

Test(ivtrace, a_fixed_capacitor_and_time_that_do_not_fit_are_flagged)
{
	const struct result large =
		run("ivtrace-frontend" SWEEP "--capacitance 50mF --time 50ms");
	const struct result small = run("ivtrace-frontend" SWEEP
					"--capacitance 100uF --time 100ms");

	assert_fails(large, 1, "smaller capacitor");
	cr_assert(csv_has_flag(large.out, 0, "capacitor_too_large"));
	assert_fails(small, 1, "larger capacitor");
	cr_assert(csv_has_flag(small.out, 0, "capacitor_too_small"));
}

Test(ivtrace, a_charge_that_is_over_before_the_first_sample_is_flagged)
{
	assert_fails(sweep_with(fake_frontend(&(struct frontend_script){
					.late_us = 2000 }),
				"--capacitance 50uF --time 100ms"),
		     1, "capacitor_too_small");
}

Test(ivtrace, too_much_voltage_is_refused_before_anything_switches)
{
	const struct fake *const fake =
		fake_frontend(&(struct frontend_script){ .rated_v = 35 });

	assert_fails(sweep_with(fake, ""), 1,
		     "at 39.45 V): the voltage is over");
	cr_assert_null(strstr(fake->heard, "PROBE"));
}

Test(ivtrace, too_much_current_is_refused_by_datasheet_or_by_probe)
{
	const struct fake *const fake =
		fake_frontend(&(struct frontend_script){ .rated_a = 8 });

	assert_fails(sweep_with(fake, "--isc 4.85 --parallel 2"), 1,
		     "Isc of 9.7 A is over the tracer's rating of 8 A");
	cr_assert_null(strstr(fake->heard, "SELECT"));
	assert_fails(sweep_with(fake, ""), 1, "over_current");
	cr_assert_null(strstr(fake->heard, "SHORT"));
}

Test(ivtrace, an_open_load_never_leads_to_a_short)
{
	assert_fails(sweep_with(fake_frontend(&(struct frontend_script){
					.fault = FAULT_LOAD_OPEN }),
				""),
		     1, "check the load resistor");
}

Test(ivtrace, a_bank_that_stays_charged_ends_the_series)
{
	const struct fake *const fake = fake_frontend(
		&(struct frontend_script){ .fault = FAULT_BLEEDER_OPEN });
	const struct result result = sweep_with(fake, "--count 5");

	assert_fails(result, 1, "treat the capacitors as charged");
	cr_assert_eq(csv_rows(result.out), 200);
	cr_assert_eq(count_of(fake->heard, "SELECT"), 1);
	assert_fails(sweep_with(fake, ""), 1, "BANK failed (not_empty at 39.4");
}

Test(ivtrace, clipping_and_a_dead_sensor_are_flagged)
{
	const struct result result =
		sweep_with(fake_frontend(&(struct frontend_script){
				   .fault = FAULT_SENSOR_DEAD, .range_a = 9 }),
			   "");

	assert_fails(result, 1, "current_clipped");
	cr_assert(csv_has_flag(result.out, 0, "current_clipped"));
	cr_assert(csv_has_flag(result.out, 0, "sensor_fault"));
	cr_assert_str_empty(csv_cell(result.out, 0, "irradiance_Wm2"));
}

Test(ivtrace, a_scan_goes_on_after_a_string_fails)
{
	const struct fake *const fake = fake_frontend(&(struct frontend_script){
		.fault = FAULT_RESTART, .step = "SHORT" });

	assert_fails(sweep_with(fake, "--strings 2,7-8,300 -o scan.csv"), 1,
		     "string 2: SHORT failed");
	cr_assert_str_eq(
		output_of("awk -F, '{ print $1, $(NF - 1) }' scan.csv | uniq"),
		"sweep string\n1 7\n2 8\n3 300\n");
	assert_contains(fake->heard, "SELECT string=300*");
}

Test(ivtrace, what_the_device_cannot_do_is_a_usage_error)
{
	assert_fails(run("ivtrace-frontend" SWEEP "--strings 1-301"), 2,
		     "only 300");
	assert_fails(run("ivtrace-frontend" SWEEP "--samples 2001"), 2,
		     "2000 at most");
	assert_fails(run("ivtrace-frontend" SWEEP "--time 6s"), 2, "to 5 s");
	assert_fails(run("ivtrace-frontend" SWEEP "--capacitance 1F"), 2,
		     "is 0.06676 F");
	assert_fails(run("ivtrace-frontend --irradiance 0" SWEEP), 1,
		     "no generator");
}

static void answer_hello(struct fake *fake, const void *script)
{
	for (;;) {
		const long id = strtol(fake_hear(fake), NULL, 10);
		struct text lines = { 0 };

		wire_add_request(&lines, id, script);
		wire_add_request(&lines, id, "1 OK");
		fake_say(fake, "%s", text_string(&lines));
		text_release(&lines);
	}
}

Test(ivtrace, another_version_or_a_poor_description_is_refused)
{
	assert_fails(
		sweep_with(fake_start(answer_hello, "0 DEVICE protocol=2"), ""),
		1, "speaks protocol 2");
	assert_fails(
		sweep_with(fake_start(answer_hello, "0 DEVICE protocol=1"), ""),
		1, "lacks a value");
}
