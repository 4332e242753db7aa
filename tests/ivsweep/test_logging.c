#include <time.h>

#include "fake.h"
#include "io/timestamp.h"

#define SIMULATE "ivsweep --simulate --samples 3 "
#define LABELS "cut -d, -f1 log.csv | uniq | xargs"

static double stamp_of(const char *csv, size_t row)
{
	return timestamp_parse(csv_cell(csv, row, "timestamp"));
}

Test(logging, a_seeded_simulation_repeats_byte_for_byte)
{
	const char *const command = SIMULATE "--noise 1% --seed 4 --count 3";

	cr_assert_str_eq(output_of("%s", command), output_of("%s", command));
	cr_assert_not(csv_has_column(output_of("%s", command), "timestamp"));
}

Test(logging, an_interval_spaces_the_sweeps_and_stamps_them_in_utc)
{
	const char *const csv =
		output_of("TZ=XXX-9 " SIMULATE "--count 3 --interval 200ms");

	assert_within(stamp_of(csv, 0), (double)time(NULL), 60);
	cr_assert_geq(stamp_of(csv, 6) - stamp_of(csv, 0), 0.3);
}

Test(logging, each_sweep_is_flushed_and_a_signal_ends_the_wait)
{
	const struct result result =
		run("mkfifo pipe; " SIMULATE
		    "--interval 1000 >pipe & head -4 pipe; "
		    "kill $!; wait $!");

	cr_assert_eq(result.status, 143);
	cr_assert_eq(csv_rows(result.out), 3);
}

Test(logging, a_measurement_carries_the_users_conditions_and_tags)
{
	const char *const csv = output_of(
		"ivsweep --port %s --driver lines --samples 3 --irradiance 850 "
		"--cell-temp 47 --tag 'site=Roof, \"east\"=2'",
		fake_printer("0,5\n10,4\n20,0\n")->port);

	cr_assert_eq(csv_number(csv, 2, "irradiance_Wm2"), 850);
	cr_assert_eq(csv_number(csv, 2, "cell_temp_C"), 47);
	cr_assert_str_eq(csv_cell(csv, 2, "site"), "Roof, \"east\"=2");
	cr_assert_str_eq(csv_cell(csv, 2, "source"), "lines");
	assert_within(stamp_of(csv, 2), (double)time(NULL), 60);
}

Test(logging, appending_gives_what_one_run_would)
{
	cr_assert_str_eq(output_of(SIMULATE "-o log.csv --count 2; " SIMULATE
					    "-o log.csv; cat log.csv"),
			 output_of(SIMULATE "--count 3"));
}

Test(logging, fewer_or_reordered_columns_follow_the_files_header)
{
	const char *const csv = output_of(
		SIMULATE
		"-o log.csv --tag a=1 --tag b=2 --tag '+c,=3'; " SIMULATE
		"-o log.csv --tag '+c,=5' --tag a=4; cat log.csv");

	cr_assert_eq(csv_rows(csv), 6);
	cr_assert_str_eq(csv_cell(csv, 5, "a"), "4");
	cr_assert_str_empty(csv_cell(csv, 5, "b"));
	assert_contains(csv, "simulated,4,,5,\n");
}

Test(logging, a_new_column_starts_a_header_and_loses_nothing)
{
	const char *const before =
		output_of(SIMULATE "--tag site=east | tee log.csv");

	assert_fails(run(SIMULATE "-o log.csv --tag row=2"), 0, "new header");
	output_of(SIMULATE "-o log.csv --tag site=west");
	cr_assert_str_eq(output_of(LABELS), "sweep 1 sweep 2 3\n");
	cr_assert_str_eq(output_of("head -4 log.csv"), before);

	const char *const table = output_of("ivanalyze --curves log.csv; true");

	cr_assert_str_eq(csv_cell(table, 0, "site"), "east");
	cr_assert_str_eq(csv_cell(table, 3, "extra"), "row=2");
	cr_assert_str_eq(csv_cell(table, 6, "site"), "west");
}

Test(logging, labels_stay_distinct_in_a_file_from_elsewhere)
{
	write_scratch("log.csv", "voltage_V,current_A,sweep\n0,5,east\n0,5,41");
	output_of(SIMULATE "-o log.csv");
	cr_assert_str_eq(output_of(LABELS), "voltage_V 0 sweep 42\n");
	assert_contains(read_whole(scratch_path("log.csv")), "\n0,5,41\n");
}

Test(logging, a_log_torn_anywhere_is_taken_up_with_its_whole_rows)
{
	const char *const options = "--tag 'a=x,y' --irradiance 800";
	const char *const whole = output_of(SIMULATE "%s", options);

	for (size_t size = 0; size <= strlen(whole);
	     size += size < 2 ? 1 : 13) {
		size_t rows = 0;

		for (size_t k = 0; k <= size; k++)
			rows += whole[k] == '\n' && k > strcspn(whole, "\n");
		write_scratch_bytes("log.csv", whole, size);

		const char *const csv = output_of(
			SIMULATE "%s -o log.csv; cat log.csv", options);

		cr_assert_eq(csv_rows(csv), rows + 3, "at %zu:\n%s", size, csv);
		for (size_t row = 0; row < rows + 3; row++) {
			cr_assert_str_eq(csv_cell(csv, row, "a"), "x,y");
			cr_assert_eq(csv_number(csv, row, "sweep"),
				     rows && row >= rows ? 2 : 1);
		}
	}
}

Test(logging, a_file_of_another_kind_or_in_use_is_left_alone)
{
	write_scratch("notes", "Monday: clouds");
	assert_fails(run(SIMULATE "-o notes"), 1, "do not belong");
	cr_assert_str_eq(read_whole(scratch_path("notes")), "Monday: clouds");
	assert_fails(run("flock log.csv " SIMULATE "-o log.csv"), 1,
		     "another program");
	assert_fails(run(SIMULATE "-o absent/log.csv"), 1,
		     "cannot write there");
}

Test(logging, a_full_disk_leaves_only_whole_sweeps)
{
	assert_fails(run("ulimit -f 1; " SIMULATE "--count 100 -o log.csv"), 1,
		     "the earlier ones are whole");

	const char *const csv = read_whole(scratch_path("log.csv"));

	cr_assert_str_eq(csv,
			 output_of(SIMULATE "--count %zu", csv_rows(csv) / 3));
	assert_fails(run(SIMULATE ">/dev/full"), 1, "No space");
}

Test(logging, progress_shows_only_on_a_terminal)
{
	const char *const command =
		SIMULATE "--count 2 --interval 1.2 -o log.csv";

	assert_contains(output_of("script -qec '%s' /dev/null", command),
			"sweep 2 of 2, 0 failed");
	cr_assert_str_empty(run(SIMULATE "--count 2 --interval 0.6").err);
}

Test(logging, options_that_cannot_be_met_are_refused)
{
	static const char *const cases[][2] = {
		{ "", "Usage" },
		{ "--count 2", "no tracer is named" },
		{ "--port p", "add --driver" },
		{ "--simulate --port p",
		  "--port does not apply to --simulate" },
		{ "--simulate --timeout=5s", "--timeout does not apply" },
		{ "--simulate --strings 1", "--strings does not apply" },
		{ "--port p --driver lines --noise 1%",
		  "not apply to --driver lines" },
		{ "--port p --driver lines --series 1",
		  "--series does not apply" },
		{ "--port p --driver ivswinger2 --trigger x",
		  "does not apply" },
		{ "--port p --driver ivswinger2 --time 1s", "does not apply" },
		{ "--port p --driver ivtrace --voltage-gain 2",
		  "does not apply" },
		{ "--port p --driver lines --irradiance 1,2",
		  "only with --simulate" },
		{ "--port p --driver lines --current-gain 0", "gain of 0" },
		{ "--port p --driver lines --voltage-column 2", "give both" },
		{ "--port p --driver lines --end-marker ''", "is empty" },
		{ "--port p --driver ivtrace --strings 0-3", "rising" },
		{ "--port p --driver ivtrace --strings 1-5,5", "rising" },
		{ "--port p --driver ivtrace --strings 1,", "rising" },
		{ "--simulate --tag roof", "NAME=VALUE" },
		{ "--simulate --tag source=lines",
		  "writes that column itself" },
		{ "--simulate --count -1", "at least 0" },
		{ "--list-ports --simulate", "alone" },
	};

	for (size_t k = 0; k < sizeof cases / sizeof *cases; k++)
		assert_fails(run("ivsweep %s", cases[k][0]), 2, cases[k][1]);
}
