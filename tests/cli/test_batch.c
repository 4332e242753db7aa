#include "support/run.h"

#define SWEEPS "ivsweep --simulate --noise 0.2% --samples 60 --count 200"

Test(batch, output_and_messages_do_not_depend_on_the_threads)
{
	const char *jobs[] = { "ivanalyze --fit single", "ivanalyze --curves",
			       "ivanalyze --summary=file", "ivstc --cells 60" };

	output_of("mkdir in && %s --irradiance 900 >in/a.csv && echo junk "
		  ">in/b.csv && "
		  "for k in $(seq 10); do ivsweep --simulate --seed $k --noise "
		  "1%% >in/c$k.csv; done",
		  SWEEPS);
	for (int k = 0; k < 4; k++) {
		struct result one = run("%s in/*", jobs[k]),
			      many = run("%s -j 5 in/*", jobs[k]);

		assert_fails(many, 1, "b.csv");
		cr_assert_geq(csv_rows(one.out), 11);
		cr_assert(strcmp(one.out, many.out) == 0, "%s", jobs[k]);
		cr_assert_str_eq(one.err, many.err);
	}
}

Test(batch, a_live_sweep_does_not_wait_for_the_next)
{
	/* The second sweep is only sent once the row of the first has come. */
	const char *seen =
		output_of("mkfifo 1 2; for k in 1 2; do ivsweep --simulate; "
			  "cat $k; done | "
			  "ivanalyze -j 2 | { read -r; for k in 1 2; do "
			  "read -r && echo row && : >$k; done; }");

	cr_assert_str_eq(seen, "row\nrow\n");
}

Test(batch, a_full_disk_fails_and_a_closed_pipe_is_quiet)
{
	assert_fails(
		run("ivsweep --simulate >a.csv; ivanalyze a.csv >/dev/full"), 1,
		"No space left");
	cr_assert_str_empty(
		run("%s | ivanalyze --curves -j 2 | head -1", SWEEPS).err);
	cr_assert_str_empty(run("trap '' PIPE; %s >a.csv; ivanalyze --curves "
				"a.csv | head -1",
				SWEEPS)
				    .err);
}

Test(batch, a_column_that_comes_late_or_clashes_is_not_lost)
{
	const char *rows =
		output_of("{ ivsweep --simulate --tag pmp_W=300; "
			  "ivsweep --simulate --tag 'site=a;b'; } | ivanalyze");

	assert_close(csv_number(rows, 0, "pmp_W"), 292.582, 1e-4);
	cr_assert_str_eq(csv_cell(rows, 0, "input_pmp_W"), "300");
	cr_assert_str_eq(csv_cell(rows, 1, "extra"), "site=a\\;b");
}

Test(batch, a_dark_or_short_sweep_gets_its_row)
{
	write_scratch("day.csv",
		      "sweep,voltage_V,current_A\na,0,1\na,1,0\n"
		      "b,0,0\nb,1,0\nb,2,0\nb,3,0\nb,4,-1\nb,5,-9\n");

	const char *rows = output_of(
		"ivsweep --simulate | ivanalyze --fit single day.csv -");

	cr_assert(csv_has_flag(rows, 0, "too_few_points"));
	cr_assert(csv_has_flag(rows, 1, "dark"));
	cr_assert_str_empty(csv_cell(rows, 1, "pmp_W"));
	assert_close(csv_number(rows, 2, "rs_ohm"), 0.3, 0.01);
}

Test(batch, a_simulation_stays_marked_despite_a_stray_cell)
{
	const char *row = output_of(
		"ivsweep --simulate | sed '9s/simulated/x/' | ivanalyze");

	cr_assert_str_eq(csv_cell(row, 0, "source"), "simulated");
}
