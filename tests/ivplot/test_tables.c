#include "plots.h"

#define DAYS                                                                   \
	"timestamp,string,pmp_W,ff\n"                                          \
	"2024-06-01T10:00:00+02:00,east,250,0.75\n"                            \
	"2024-06-11T10:00:00+02:00,west,,\n"                                   \
	"2024-06-21T10:00:00+02:00,west,270,0.78\n"

#define JUNE_1_10_00_S 1717236000.0

Test(plot_trend, is_recognised_in_a_file_and_on_any_pipe)
{
	write_scratch("r.csv", DAYS);

	const char *script = output_of("ivplot --script r.csv");
	const struct block points = script_block(script, "$panel1_1");

	cr_assert_eq(points.count, 2);
	assert_within(points.least_x, JUNE_1_10_00_S, 200);
	cr_assert_eq(points.most_y, 270);
	assert_contains(script, "'Time (UTC+02:00)'");
	assert_contains(script, "'2024-06-1");
	assert_contains(script, "Pmp is unknown for 1 of 3.");
	cr_assert_str_eq(script, output_of("ivplot --script <r.csv"));
	cr_assert_str_eq(script, output_of("cat r.csv | ivplot --script"));
	cr_assert_str_eq(script, output_of("ivplot --script <(cat r.csv)"));
}

Test(plot_trend, loses_no_row_of_a_long_pipe_and_names_it_stdin)
{
	const struct result result =
		run("(echo pmp_W; seq 30000; echo 1,2,3) | ivplot");

	assert_contains(result.out, "30000 sweeps");
	assert_fails(result, 1, "ivplot: stdin:30002: ");
}

Test(plot_trend, takes_any_columns)
{
	write_scratch("r.csv", DAYS);

	const char *script = output_of(
		"ivplot --script -x pmp -y FF -y pmp_W --legend string r.csv");

	cr_assert_eq(script_block(script, "$panel1_1").most_x, 250);
	cr_assert_eq(script_block(script, "$panel1_2").most_y, 0.78);
	cr_assert_eq(script_block(script, "$panel2_2").most_y, 270);
	assert_contains(script, "title 'west'");
	assert_contains(output_of("ivplot --script -x string r.csv"),
			"('east' 0, 'west' 1)");
	assert_fails(run("ivplot -y voc r.csv"), 2, "one of timestamp, string");
	assert_fails(run("ivplot --kind iv r.csv"), 1, "needs the samples");
	assert_fails(run("ivplot --fit single r.csv"), 2, "no meaning");
}

Test(plot_trend, reads_what_a_spreadsheet_saved)
{
	write_scratch("r.csv", "timestamp;pmp_W\n;W\n01.06.2024 10:00;250,5\n"
			       "21.06.2024 10:00;270,5\nTotal;521\n");

	const struct result result = run("ivplot --script r.csv");
	const struct block points = script_block(result.out, "$panel1_1");

	assert_fails(result, 0, "r.csv:5: the row is not that of a sweep");
	assert_within(points.least_x, JUNE_1_10_00_S, 200);
	cr_assert_eq(points.most_y, 270.5);
}

Test(plot_trend, does_not_guess_day_and_month)
{
	write_scratch(
		"r.csv",
		"timestamp,pmp_W\n06/01/2024 10:00,1\n06/02/2024 10:00,2\n");
	assert_fails(run("ivplot r.csv"), 0, "give --date-order");
	assert_within(
		script_block(
			output_of("ivplot --script --date-order mdy r.csv"),
			"$panel1_1")
			.least_x,
		JUNE_1_10_00_S, 20);
}

Test(plot_trend, has_ticks_on_the_first_of_a_month)
{
	write_scratch("r.csv", "timestamp,pmp_W\n2023-12-20,1\n2024-05-10,2\n");
	assert_contains(output_of("ivplot --script r.csv"),
			"'2024-03' 1709251200");
}

Test(plot_trend, with_no_whole_point_is_an_empty_figure)
{
	write_scratch("r.csv", "timestamp,pmp_W\n2024-01-01,\n,3\n");
	assert_contains(output_of("ivplot r.csv"),
			"Time is unknown for 1 of 2");
}

Test(plot_trend, counts_the_flags)
{
	write_scratch("r.csv", "pmp_W,flags\n1,noisy;stepped\n2,\n3,stepped\n");
	assert_contains(output_of("ivplot r.csv"), "noisy (1), stepped (2).");
}

Test(plot_trend, analyses_sweeps_itself)
{
	const struct key_points dim = write_module("a.csv", 500, 1);
	const struct key_points bright = write_module("b.csv", 1000, 1);
	const struct block points = script_block(
		output_of("ivplot --script -x isc -y pmp a.csv b.csv"),
		"$panel1_1");

	assert_close(points.least_x, dim.isc_a, 0.002);
	assert_close(points.most_y, bright.pmp_w, 0.002);
}

/* By settling, C = t Isc / (2 Voc): the line of 10 mF for 200 ms is Isc = Voc
 * / 10. */
Test(plot_chart, names_each_line_where_it_ends_and_marks_the_generator)
{
	const char *script =
		output_of("ivsize --chart --method settling --time 200ms --isc "
			  "3.25 --voc 21.7 | ivplot --script");

	assert_contains(script, "set logscale x\n");
	assert_contains(script, "set logscale y\n");
	assert_contains(script, "'1 mF' 10,");
	assert_contains(script, "'100 mF' 100,");
	assert_contains(script, "'15.0 mF'");
	assert_contains(script, "Capacitance for a sweep of 200 ms");
	assert_contains(output_of("ivsize --chart | ivplot"),
			"Short-circuit current (A)");
	assert_fails(run("ivsweep --simulate | ivplot --kind chart"), 1,
		     "ivsize --chart");
}
