#include "analysis/sweeps.h"
#include "support/run.h"

static struct text stream;

/* The test module at STC, 292.582 W, with its current scaled. */
static void add_sweep(const char *header, const char *cells, double share)
{
	static struct curve curve;
	static int count;

	if (count++ == 0) {
		struct true_device device =
			truth_device(&truth_test_module, 1000, 25);

		truth_ramp(&curve, &device, 40, 0, 39.45);
		text_printf(&stream, "sweep,voltage_V,current_A,%s\n", header);
	}
	for (size_t k = 0; k < curve.count; k++)
		text_printf(&stream, "%d,%.8g,%.8g,%s\n", count,
			    curve.samples[k].voltage_v,
			    share * curve.samples[k].current_a, cells);
}

static const char *summarised(const char *options)
{
	write_scratch("all.csv", text_string(&stream));
	return output_of("ivanalyze %s all.csv", options);
}

Test(summary, gives_means_and_deviations_by_group)
{
	add_sweep("site", "north", 0.99);
	add_sweep("site", "south", 0.5);
	add_sweep("site", "north", 1.00);
	add_sweep("site", "north", 1.01);
	add_sweep("site", "north", 0);

	const char *rows = summarised("--summary=site");

	cr_assert_str_eq(csv_cell(rows, 0, "site"), "north");
	cr_assert_eq(csv_number(rows, 0, "count"), 3);
	cr_assert_eq(csv_number(rows, 0, "skipped"), 1);
	assert_close(csv_number(rows, 0, "pmp_mean_W"), 292.582, 1e-4);
	assert_close(csv_number(rows, 0, "pmp_sd_W"), 2.92582, 1e-3);
	cr_assert(isnan(csv_number(rows, 1, "pmp_sd_W")));
	cr_assert_eq(csv_number(summarised("--summary"), 0, "count"), 4);
	assert_fails(run("ivanalyze --summary=cite all.csv"), 2, "sweep, site");
}

Test(summary, names_the_weak_string_but_not_the_one_in_less_light)
{
	for (int k = 1; k <= 500; k++)
		add_sweep("string,irradiance_Wm2",
			  formatted("S%d,%d", k, k == 3 ? 800 : 1000),
			  k == 3     ? 0.8
			  : k == 450 ? 0.9
				     : 1);

	const char *groups = summarised("--summary=string");

	cr_assert_str_eq(csv_cell(summarised("--summary"), 0, "outliers"),
			 "string S450 sweep 450 (-10.0 %)");
	cr_assert_eq(csv_rows(groups), 500);
	assert_within(csv_number(groups, 449, "deviation_pct"), -10, 0.01);
	cr_assert(csv_has_flag(groups, 449, "stands_out"));
	cr_assert_not(csv_has_flag(groups, 2, "stands_out"));
}

Test(summary, gives_the_degradation_with_its_interval)
{
	/* 1 % a year, and residuals that leave the line where it is. */
	const double residuals[] = { 0.002, -0.002, 0, -0.002, 0.002 };

	for (int k = 0; k < 5; k++)
		add_sweep("timestamp,measured_irradiance_Wm2",
			  formatted("%d-06-01T12:00:00Z,900", 2020 + k),
			  1 - 0.01 * k + residuals[k]);

	const char *row = summarised("--summary");

	assert_close(csv_number(row, 0, "degradation_pctyr"), 1, 0.002);
	assert_close(csv_number(row, 0, "degradation_ci95_pctyr"),
		     3.1824 * sqrt(4 * 0.04 / 3 / 10), 0.01);
	cr_assert(isnan(csv_number(
		output_of("cut -d, -f1-4 all.csv | ivanalyze --summary"), 0,
		"degradation_pctyr")));
}
