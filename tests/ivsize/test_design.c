#include "support/run.h"

#define MODULE "ivsize --isc 9.2 --voc 38 "
#define NASA "ivsize --method two-segment --isc 5 --voc 200 --bank bank.csv "

static const char nasa_bank[] = "capacitance_F,count\n0.0025,24\n0.00086,4\n"
				"0.00042,4\n0.00022,4\n0.00014,4\n0.00005,4\n";

static double cell(const char *csv, const char *column)
{
	return csv_number(csv, 0, column);
}

Test(design, rates_every_part_for_the_cold)
{
	const char *csv =
		output_of(MODULE "--series 20 --capacitance 1mF --min-temp -15 "
				 "--beta -0.3%%/K --discharge-resistance 100 "
				 "--safe-voltage 50 --adc-range 2.5");
	double cold_v = cell(csv, "cold_voc_V");

	assert_close(cold_v, 760 * (1 + 0.003 * 40), 3e-3);
	cr_assert_eq(cell(csv, "voltage_rating_V"), 1000);
	assert_close(cell(csv, "energy_J"), 288.8, 1e-6);
	assert_close(cell(csv, "switch_current_A"), 11.5, 1e-6);
	assert_close(cell(csv, "shunt_ohm") * cell(csv, "shunt_gain") * 11.5,
		     2.5, 1e-6);
	assert_within(1.1 * cold_v * cell(csv, "divider_bottom_ohm") /
			      (cell(csv, "divider_top_ohm") +
			       cell(csv, "divider_bottom_ohm")),
		      2.35, 0.15);
	assert_close(cell(csv, "discharge_peak_W"), cold_v * cold_v / 100,
		     1e-6);
	assert_close(cell(csv, "safe_time_s"), 0.1 * log(cold_v / 50), 1e-6);
	assert_close(cell(csv, "cycle_time_s"),
		     cell(csv, "settled_time_s") + 0.1 * log(100), 1e-6);
	assert_close(cell(csv, "discharge_mean_W") * cell(csv, "cycle_time_s"),
		     1e-3 * cold_v * cold_v / 2, 1e-6);
	cr_assert_str_eq(csv_cell(csv, 0, "flags"), "");
}

Test(design, takes_the_time_from_the_sampling)
{
	const char *csv =
		output_of("ivsize --method two-segment --isc 0.5 "
			  "--voc 200 --sample-rate 840 --samples 105");

	assert_within(cell(csv, "capacitance_F"), 247.9e-6, 5e-8);
	cr_assert_eq(cell(csv, "samples_before_peak"), 67); /* 0.8/1.2605 */
	cr_assert_eq(cell(csv, "samples_after_peak"), 38);
	cr_assert(csv_has_flag(output_of(MODULE "--time 0.1 --samples 20"), 0,
			       "sparse_sampling"));
	cr_assert(csv_has_flag(output_of(MODULE "--capacitance 47mF --samples "
						"100 --sample-rate 1kHz"),
			       0, "capacitor_too_large"));
}

Test(design, fits_a_standard_value)
{
	const char *csv = output_of(MODULE "--time 100ms --e-series E6");

	assert_close(cell(csv, "standard_capacitance_F"), 0.022, 1e-9);
	assert_close(cell(csv, "sweep_time_s"),
		     0.1 * 0.022 / cell(csv, "capacitance_F"), 1e-6);
	assert_close(cell(csv, "energy_J"), 0.011 * 38 * 38, 1e-6);
}

Test(design, fits_the_dimmest_light_and_warns_of_the_brightest)
{
	const char *csv =
		output_of(MODULE "--time 80ms --irradiance-range 200,1100");

	assert_close(cell(csv, "capacitance_F"),
		     cell(output_of(MODULE "--time 80ms --irradiance 200"),
			  "capacitance_F"),
		     1e-9);
	assert_close(cell(csv, "fastest_time_s"), 0.08 * 200 / 1100, 0.2);
	assert_close(cell(csv, "max_dv_dt_Vs") * cell(csv, "capacitance_F"),
		     1.1 * 9.2, 1e-3);
	cr_assert_str_eq(csv_cell(csv, 0, "flags"), "short_sweep");
	cr_assert_str_eq(csv_cell(output_of(MODULE "--time 20ms"), 0, "flags"),
			 "");
	cr_assert(csv_has_flag(output_of(MODULE "--time 2s"), 0, "long_sweep"));
	assert_contains(output_of(MODULE "--capacitance 2200 --format table"),
			"Check the units");
}

Test(design, keeps_within_the_pen_speeds_of_a_recorder)
{
	const char *aeg = "ivsize --method settling --isc 2.37 --voc 22 "
			  "--saturation-current 4mA";

	assert_close(
		cell(output_of("%s --max-dv-dt 23.7V/s --max-di-dt 10", aeg),
		     "capacitance_F"),
		0.1, 1e-6);
	assert_close(
		cell(output_of("%s --max-dv-dt 50 --max-di-dt 4.075A/s", aeg),
		     "capacitance_F"),
		0.1, 2e-4);
	assert_close(cell(output_of("%s --max-dv-dt 23 --e-series E6", aeg),
			  "standard_capacitance_F"),
		     0.15, 1e-9);
	cr_assert(csv_has_flag(output_of("%s --max-dv-dt 23 --time 1", aeg), 0,
			       "slew_exceeded"));
}

Test(design, chooses_from_nasas_bank)
{
	write_scratch("bank.csv", nasa_bank);

	const char *csv = output_of(NASA "--time 125ms");

	assert_close(cell(csv, "capacitance_F"), 2479e-6, 1e-4);
	assert_close(cell(csv, "bank_capacitance_F"), 2480e-6, 1e-9);
	cr_assert_str_eq(csv_cell(csv, 0, "bank_units"),
			 "1 x 860uF + 3 x 420uF + 1 x 220uF + 1 x 140uF");

	csv = output_of(NASA "--capacitance 1F");
	assert_close(cell(csv, "bank_capacitance_F"), 66760e-6, 1e-9);
	cr_assert(csv_has_flag(csv, 0, "bank_mismatch"));

	write_scratch("bank.csv", "Capacitance (uF);Count;Voltage (V)\n"
				  "1240,5;2;200\n");
	csv = output_of(NASA "--time 125ms");
	assert_close(cell(csv, "bank_capacitance_F"), 2481e-6, 1e-9);
	cr_assert_str_eq(csv_cell(csv, 0, "flags"), "bank_overvoltage");
}

Test(design, refuses_a_bank_that_it_cannot_read_whole)
{
	static const char *const cases[][2] = {
		{ "capacitance_F,count\n1mF,2\nbig,1\n", "bank.csv:3: 'big'" },
		{ "capacitance_F,count\n1mF,2\n#DIV/0!,1\n",
		  "bank.csv:3: '#DIV/0!'" },
		{ "capacitance_F,count\n-1mF,2\n", "is no capacitance" },
		{ "capacitance_F,count\n1mF,1.5\n", "'1.5' is no count" },
		{ "capacitance_F,count\n1mF,0\n", "has no capacitors" },
		{ "capacitance_F,count\n2500,24\n", "give farads" },
		{ "capacitance_F,pieces\n1mF,2\n", "no column count" },
		{ "size,count\n1,2\n", "no column capacitance_F" },
	};

	for (size_t k = 0; k < sizeof cases / sizeof *cases; k++) {
		write_scratch("bank.csv", cases[k][0]);

		struct result result = run(NASA "--time 125ms");

		assert_fails(result, 1, cases[k][1]);
		cr_assert_str_eq(result.out, "");
	}
}

Test(design, draws_mahmouds_chart_with_its_marked_point)
{
	const char *csv = output_of(
		"ivsize --chart --method settling --isc 0.5 --voc 250");
	size_t last = csv_rows(csv) - 1;

	cr_assert_gt(last, 50);
	for (size_t k = 0; k <= last; k++) {
		assert_close(csv_number(csv, k, "capacitance_F"),
			     0.1 * csv_number(csv, k, "isc_A") /
				     csv_number(csv, k, "voc_V"),
			     1e-6);
		cr_assert_eq(csv_number(csv, k, "marked"), k == last);
	}
	assert_close(csv_number(csv, last, "capacitance_F"), 200e-6, 1e-6);
	cr_assert_null(strstr(output_of("ivsize --chart"), ",1\n"));
}

Test(design, reports_with_units_and_advice)
{
	const char *report = output_of(
		MODULE
		"--capacitance 4.7mF --method time-constant --format table");

	assert_contains(report, "  Sweep time                   19.41 ms\n");
	assert_contains(report, "Warning: short_sweep\n");
	cr_assert_null(strstr(report, "dI/dt"));
}

Test(design, names_what_is_missing_or_at_odds)
{
	static const char *const cases[][2] = {
		{ MODULE, "nothing to size for" },
		{ "ivsize --isc 9 --time 1", "both --isc and --voc" },
		{ ": | ivsize --time 1", "both --isc and --voc" },
		{ "ivsize --time 1 </dev/null", "both --isc and --voc" },
		{ MODULE "--time 1 --capacitance 1", "give one of them" },
		{ MODULE "--time 1 --samples 9 --sample-rate 1", "two of" },
		{ MODULE "--time 1 --e-series E6 --bank b", "give one" },
		{ MODULE "--time 1 --irradiance 0", "in the dark" },
		{ MODULE "--time 1 --irradiance 2,9", "--irradiance-range" },
		{ MODULE "--time 1 --irradiance-range 9,2", "200,1100" },
		{ MODULE "--time 1 --saturation-current 9", "check its unit" },
		{ MODULE "--max-pmp-error 1%", "--cell-capacitance" },
		{ MODULE "--max-di-dt 1 --method time-constant", "no dI/dt" },
		{ MODULE "--chart --method all", "one method" },
		{ MODULE "--chart --capacitance 1", "give --time" },
	};

	for (size_t k = 0; k < sizeof cases / sizeof *cases; k++)
		assert_fails(run("%s", cases[k][0]), 2, cases[k][1]);
	assert_fails(run(MODULE "--time 1 >/dev/full"), 1, "cannot write");
}
