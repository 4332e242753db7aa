/* The real firmware of the IV Swinger 2, as recorded on a modelled module. */
#include "fake.h"

static struct result replay(const char *name, const char *rest)
{
	const char *const path =
		need_shared(formatted("protocols/iv-swinger-2/%s.txt", name));

	return run("ivsweep --port %s --driver ivswinger2 %s",
		   fake_replayer(path)->port, rest);
}

static double truth_of(const char *name, const char *column)
{
	const char *const truth =
		read_whole(need_shared("protocols/iv-swinger-2/truth.csv"));
	size_t row = 0;

	while (strcmp(csv_cell(truth, row, "transcript"),
		      formatted("%s.txt", name)) != 0)
		row++;
	return csv_number(truth, row, column);
}

Test(recordings, key_points_are_within_0_3_percent_of_the_truth)
{
	static const char *const names[] = {
		"normal",	  "shaded", "dim", "calibrated",
		"firmware-1.3.8", "emr",    "ssr", "sensors",
	};

	for (size_t k = 0; k < sizeof names / sizeof *names; k++) {
		const struct result result = replay(names[k], "| ivanalyze");

		cr_assert_eq(result.status, 0, "%s: %s", names[k], result.err);
		assert_close(csv_number(result.out, 0, "isc_A"),
			     truth_of(names[k], "true_isc_a"), 0.003);
		assert_close(csv_number(result.out, 0, "voc_V"),
			     truth_of(names[k], "true_voc_v"), 0.003);
		assert_close(csv_number(result.out, 0, "pmp_W"),
			     truth_of(names[k], "true_pmp_w"), 0.003);
	}
}

Test(recordings, spoilt_sweeps_are_written_flagged_with_status_1)
{
	static const char *const cases[][3] = {
		{ "voltage-saturated", "voltage_clipped", "voltage_clipped" },
		{ "current-saturated", "current_clipped", "current_clipped" },
		{ "truncated", "truncated", "truncated;weak_signal" },
	};

	for (size_t k = 0; k < sizeof cases / sizeof *cases; k++) {
		const struct result result = replay(cases[k][0], "");

		assert_fails(result, 1, cases[k][1]);
		cr_assert_str_eq(csv_cell(result.out, 0, "flags"), cases[k][2]);
		cr_assert_geq((double)csv_rows(result.out),
			      truth_of(cases[k][0], "points"));
	}
}

Test(recordings, no_module_and_no_light_give_no_samples)
{
	const struct result none = replay("no-module", "");
	const struct result dim = replay("too-dim", "");

	assert_fails(none, 1, "no module");
	assert_fails(dim, 1, "too dim");
	cr_assert_str_empty(none.out);
	cr_assert_str_empty(dim.out);
}

Test(recordings, a_very_dim_sweep_that_ends_by_itself_is_not_truncated)
{
	const struct result result = replay("threshold-creep", "--count 2");

	cr_assert_eq(result.status, 0, "%s", result.err);
	cr_assert_eq(csv_rows(result.out), 267 + 1 + 262 + 1);
}

Test(recordings, a_current_of_few_counts_is_flagged)
{
	cr_assert_str_eq(
		csv_cell(replay("threshold-creep", "").out, 0, "flags"),
		"weak_signal");
	cr_assert_str_empty(csv_cell(replay("dim", "").out, 0, "flags"));
}

Test(recordings, sensors_are_read_even_from_a_glued_line)
{
	const char *const steady = replay("sensors", "").out;
	const char *const glued = replay("sensors-warning", "").out;

	assert_close(csv_number(steady, 0, "irradiance_Wm2"), 1000, 0.001);
	cr_assert_eq(csv_number(steady, 0, "module_temp_C"), 25);
	cr_assert_str_empty(csv_cell(steady, 0, "flags"));
	assert_close(csv_number(glued, 0, "irradiance_Wm2"), 14400.0 / 64 * 4.3,
		     1e-6);
	cr_assert(csv_has_flag(glued, 0, "sensor_fault"));
}
