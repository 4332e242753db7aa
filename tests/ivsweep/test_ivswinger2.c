#include "fake.h"

#define EEPROM(address, value)                                                 \
	"EEPROM addr: " #address "  value: " #value "\r\n"
#define EEPROM_START(count) EEPROM(0, 123456.7890) EEPROM(4, count)
#define PARTS                                                                  \
	EEPROM(8, 150000) EEPROM(12, 7500) EEPROM(16, 75000) EEPROM(20, 1000)
#define WHOLE_RECORD                                                           \
	EEPROM_START(13)                                                       \
	PARTS EEPROM(24, 5000) EEPROM(28, 1000000) EEPROM(32, 1000000)         \
		EEPROM(36, 0) EEPROM(40, 0) EEPROM(44, 0) EEPROM(48, 0)        \
			EEPROM(52, 0) EEPROM(56, 1100000)

static struct result sweep_with(struct swinger_script script,
				const char *options)
{
	const struct fake *const fake = fake_swinger(&script);
	const struct result result =
		run("ivsweep --port %s --driver ivswinger2 %s", fake->port,
		    options);

	cr_assert_str_empty(fake->complaint);
	return result;
}

Test(ivswinger2, one_sweep_takes_only_the_safe_exchange)
{
	const struct fake *const fake =
		fake_swinger(&(struct swinger_script){ 0 });
	const struct result result = run(
		"ivsweep --port %s --driver ivswinger2 --tag note=RELAY_STATE",
		fake->port);

	assert_fails(result, 0, "uncalibrated");
	cr_assert_str_eq(fake->heard, "Config: DUMP_EEPROM\nReady\nGo\n");
	assert_on_true_curve(result.out, 0.001);
	cr_assert_str_eq(csv_cell(result.out, 0, "source"), "ivswinger2");
	assert_close(csv_number(result.out, 0, "voc_pre_V"), 39.4489, 0.001);
}

Test(ivswinger2, the_bandgap_corrects_a_low_supply)
{
	const struct result result =
		sweep_with((struct swinger_script){ .eeprom = WHOLE_RECORD,
						    .supply_v = 4.7 },
			   "");

	cr_assert_str_empty(result.err);
	assert_on_true_curve(result.out, 0.001);
}

Test(ivswinger2, a_short_record_and_the_users_gain_apply_in_turn)
{
	assert_on_true_curve(
		sweep_with((struct swinger_script){ .eeprom = EEPROM_START(5)
							    PARTS EEPROM(
								    24, 2500) },
			   "--current-gain 0.5")
			.out,
		0.001);
}

Test(ivswinger2, the_droop_of_a_relay_is_undone_on_both_channels)
{
	assert_on_true_curve(
		sweep_with((struct swinger_script){ .droop = 0.01 }, "").out,
		0.0015);
}

Test(ivswinger2, sweeps_rest_and_the_threshold_does_not_creep)
{
	const struct result result = sweep_with(
		(struct swinger_script){ .creep = 3000 }, "--count 2");

	cr_assert_eq(result.status, 0, "%s", result.err);
	cr_assert_eq(csv_rows(result.out), 202);
}

Test(ivswinger2, old_firmware_gets_nothing_but_go_after_the_handshake)
{
	const struct result result =
		sweep_with((struct swinger_script){ .version = "1.3.1beta2" },
			   "--count 2 --samples 140 --min-isc 100mA");

	cr_assert_eq(result.status, 0, "%s", result.err);
	cr_assert_eq(csv_rows(result.out), 202);
}

Test(ivswinger2, too_little_current_is_explained)
{
	assert_fails(sweep_with((struct swinger_script){ 0 }, "--min-isc 11A"),
		     1, "no steady Isc above 11 A");
}

Test(ivswinger2, a_damaged_sweep_is_never_written)
{
	static const char *const damages[][2] = {
		{ "0 CH0", "" },
		{ "99 CH0", "" },
		{ "20 CH0", "20 CH0:578 CH1:30\x01"
			    "2" },
		{ "20 CH0", "20 CH0:578 CH1:302" },
		{ "20 CH0", "20 CH0:578 CH1:4002" },
		{ "20 CH0", "20 CH0:978 CH1:3002" },
		{ "20 CH0", "20 CH0:578 CH1:7002" },
		{ "20 CH0", "21 CH0:578 CH1:3002" },

		{ "99 CH0", "99 CH0:3538 CH1:13" },
		{ "Isc", "" },
		{ "Voc", "" },
		{ "Voc", "Voc CH0:139 CH1:2" },

		{ "Number", "" },
		{ "Bandgap", "" },
		{ "Bandgap", "Bandgap total ADC: 22580 iterations: 1000" },
		{ "Bandgap", "Bandgap total ADC: 225280 iterations: 0" },
	};

	for (size_t k = 0; k < sizeof damages / sizeof *damages; k++) {
		const struct result result = sweep_with(
			(struct swinger_script){ .eeprom = WHOLE_RECORD,
						 .victim = damages[k][0],
						 .damaged = damages[k][1] },
			"");

		cr_assert_str_empty(result.out, "%s to '%s'", damages[k][0],
				    damages[k][1]);
		assert_fails(result, 1, "arrived damaged");
	}
}

Test(ivswinger2, a_bouncing_first_point_is_left_out)
{
	const struct result result = sweep_with(
		(struct swinger_script){ .victim = "0 CH0",
					 .damaged = "0 CH0:31 CH1:317" },
		"");

	cr_assert_eq(csv_rows(result.out), 100);
	assert_on_true_curve(result.out, 0.001);
}

Test(ivswinger2, a_sweep_that_ends_far_below_voc_is_truncated)
{
	assert_fails(sweep_with(
			     (struct swinger_script){
				     .victim = "Voc",
				     .damaged = "Voc CH0:2300 CH1:2" },
			     ""),
		     1, "truncated");
}

Test(ivswinger2, a_damaged_calibration_stops_the_run)
{
	assert_fails(sweep_with((struct swinger_script){ .eeprom = EEPROM_START(
								 5) PARTS },
				""),
		     1, "calibration arrived damaged");
	assert_fails(sweep_with((struct swinger_script){ .eeprom = PARTS }, ""),
		     1, "calibration arrived damaged");
	assert_fails(
		sweep_with(
			(struct swinger_script){ .eeprom = EEPROM_START(5)
							 PARTS EEPROM(24, 0) },
			""),
		1, "impossible values");
}

Test(ivswinger2, a_failed_sweep_does_not_end_the_series)
{
	const struct result result =
		sweep_with((struct swinger_script){ .victim = "Output complete",
						    .damaged = "" },
			   "--count 2 --timeout 1.5s");

	assert_fails(result, 1, "timed out waiting for the end of the sweep");
	assert_contains(result.err, "1 of 2 sweeps failed");
	cr_assert_eq(csv_rows(result.out), 101);
}

Test(ivswinger2, unplugging_at_each_step_is_named)
{
	static const char *const victims[] = { "Config processed", "Waiting",
					       "Bandgap", "50 CH0", "Output" };

	for (size_t k = 0; k < sizeof victims / sizeof *victims; k++) {
		const struct result result = sweep_with(
			(struct swinger_script){ .victim = victims[k],
						 .damaged = "\a" },
			"--count 1000");

		assert_fails(result, 1, "disconnected");
		cr_assert_str_empty(result.out);
	}
}

Test(ivswinger2, a_restart_in_a_sweep_is_named)
{
	assert_fails(sweep_with(
			     (struct swinger_script){
				     .victim = "50 CH0",
				     .damaged = "50 CIV Swinger2 sketch "
						"version 1.4.6" },
			     ""),
		     1, "restarted");
}

Test(ivswinger2, sensors_give_the_conditions)
{
	const char *const csv =
		sweep_with(
			(struct swinger_script){
				.sensors = "ADS1115 (pyranometer temp sensor) "
					   "raw value: 13600\r\n"
					   "ADS1115 (pyranometer photodiode) "
					   "raw value: -6400\r\n"
					   "Temperature at sensor #1 is -4.25 "
					   "degrees Celsius\r\n"
					   "Temperature at sensor #2 is "
					   "-127.00 degrees Celsius\r\n" },
			"--pyranometer-gain 5 --pyranometer-square 0.001")
			.out;
	/* 100 mV at 35 C is 101.6 mV at 25 C. */
	const double light_wm2 = 5 * 101.6 + 0.001 * 101.6 * 101.6;

	assert_close(csv_number(csv, 0, "irradiance_Wm2"), light_wm2, 1e-6);
	cr_assert_eq(csv_number(csv, 0, "module_temp_C"), -4.25);
	assert_within(csv_number(csv, 0, "cell_temp_C"),
		      -4.25 + 0.003 * light_wm2, 1e-5);
	cr_assert_str_empty(csv_cell(csv, 0, "probe2_temp_C"));
	cr_assert(csv_has_flag(csv, 0, "sensor_fault"));
}
