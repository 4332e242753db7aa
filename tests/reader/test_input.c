/* Whole runs: directories, lists, pipes and tables of conditions. */
#include "reader/reading.h"

static void write_curve(const char *name, const char *preamble)
{
	write_scratch(name, formatted("%s%s", preamble,
				      filled("Volts,Amps\n<$v,$i\n>")));
}

Test(input, a_directory_is_read_in_order_without_its_side_files)
{
	output_of("mkdir -p d/sub d/.hidden && ln -s .. d/sub/loop && mkfifo "
		  "d/fifo");
	write_curve("d/b.csv", "Irradiance: 900 W/m2\n");
	write_curve("d/a.txt", "");
	write_curve("d/sub/c", "");
	write_curve("d/.hidden/e.csv", "");
	write_scratch("d/LICENSE", "1 2\n3 4\n5 6\n");
	write_scratch("d/notes.txt", "Cloudy after 14:00.\n");
	write_scratch("d/log.csv",
		      "file,irradiance_Wm2,cell_temp_C\na.txt,800,40\n");

	const struct result result =
		run("ivanalyze d > d/out.csv && cat d/out.csv");

	cr_assert_eq(result.status, 0, "%s", result.err);
	cr_assert_eq(csv_rows(result.out), 3);
	cr_assert_str_eq(csv_cell(result.out, 0, "file"), "d/a.txt");
	cr_assert_str_eq(csv_cell(result.out, 1, "irradiance_Wm2"), "900");
	cr_assert_str_eq(csv_cell(result.out, 2, "file"), "d/sub/c");
	assert_contains(result.err, "d/log.csv: passed over");
}

Test(input, a_broken_file_fails_the_run_and_the_rest_is_done)
{
	output_of("mkdir d empty");
	write_scratch("d/a.csv", "Volts,Amps\n");
	write_curve("d/b.csv", "");

	const struct result result = run("ivanalyze missing.csv d");

	assert_fails(result, 1, "missing.csv: cannot read");
	assert_contains(result.err, "d/a.csv: no rows");
	cr_assert_eq(csv_rows(result.out), 1);
	assert_fails(run("ivanalyze empty"), 1, "no curves found");
}

Test(input, iv_swinger_run_folder)
{
	output_of("mkdir run");
	write_scratch("run/iv_swinger2_240621_12_30_05.csv",
		      filled("Volts, Amps, Watts, Ohms\n<$v,$i,$p,$k\n>"));
	write_scratch("run/adc_pairs_240621_12_30_05.csv",
		      filled("CH0 (voltage), CH1 (current)\n<$k,3000\n>"));
	write_scratch("run/plt_iv_swinger2_240621_12_30_05.csv",
		      filled("<$v $i $p\n>"));
	write_scratch("run/run_info_240621_12_30_05.txt",
		      "Irradiance: 951 W/m^2\nTemperature at sensor #1 is "
		      "41.25 degrees Celsius\n");

	const char *const rows = output_of("ivanalyze run");

	cr_assert_eq(csv_rows(rows), 1);
	cr_assert_str_eq(csv_cell(rows, 0, "timestamp"), "2024-06-21T12:30:05");
	cr_assert_eq(csv_number(rows, 0, "irradiance_Wm2"), 951);
	cr_assert_eq(csv_number(rows, 0, "module_temp_C"), 41.25);
}

Test(input, files_from_lines_or_nuls)
{
	write_curve("a.csv", "");
	write_curve("two\nlines.csv", "");
	cr_assert_eq(csv_rows(output_of("printf 'a.csv\\r\\n\\na.csv' > l; "
					"ivanalyze --files-from l")),
		     2);
	cr_assert_str_eq(csv_cell(output_of("printf 'two\\nlines.csv\\0' | "
					    "ivanalyze --files-from -"),
				  0, "file"),
			 "two\nlines.csv");
	assert_fails(run("ivanalyze --files-from none"), 1,
		     "none: cannot read");
}

Test(input, late_columns_come_back_out_of_extra)
{
	write_curve("a.csv", "");
	write_scratch("b.csv", filled("site,Volts,Amps\n<a=b;c,$v,$i\n>"));

	const char *const rows =
		output_of("cat a.csv b.csv | ivanalyze --curves | grep -v ^1, "
			  "| ivanalyze");

	cr_assert_str_eq(csv_cell(rows, 0, "site"), "a=b;c");
}

Test(input, a_live_sweep_does_not_wait_for_the_next)
{
	write_scratch("sweep", filled("sweep,voltage_V,current_A,samples\r\n<1,"
				      "$v,$i,30\r\n>"));

	/* The writer holds the pipe open until the row has come out. */
	const char *const rows = output_of(
		"mkfifo seen; { cat sweep; read -r < seen; } | ivanalyze |"
		"{ head -n 2; echo > seen; }");

	assert_close(csv_number(rows, 0, "isc_A"), 8, 0.001);
}

Test(input, conditions_by_file_and_the_options_above_them)
{
	output_of("mkdir -p d/x d/y");
	write_curve("d/x/a.csv", "");
	write_curve("d/y/a.csv", "");
	write_curve("d/y/b.csv", "");
	write_curve("d/y/c.csv", "");
	write_scratch(
		"d/log.csv",
		"Weather\nFile;G (W/m²);T module (°F);Site\n"
		"y/a.csv;700,5;113;007\nx\\a.csv;800;104;008\nb;900;95;009\n");

	const char *const rows =
		output_of("ivanalyze --conditions d/log.csv d");

	cr_assert_eq(csv_number(rows, 0, "irradiance_Wm2"), 800);
	cr_assert_eq(csv_number(rows, 1, "irradiance_Wm2"), 700.5);
	cr_assert_eq(csv_number(rows, 1, "module_temp_C"), 45);
	cr_assert_str_eq(csv_cell(rows, 2, "Site"), "009");
	cr_assert(csv_has_flag(rows, 3, "conditions_unmatched"));
	cr_assert_eq(csv_number(output_of("ivanalyze --conditions d/log.csv "
					  "--irradiance 500 d"),
				0, "irradiance_Wm2"),
		     500);
}

Test(input, conditions_by_sweep_or_nearest_time)
{
	write_scratch("s.csv", filled("sweep,timestamp,Volts,Amps\n<a,2024-04-"
				      "03T12:00:40+02:00,$v,$i\n>"
				      "<b,2024-04-03T13:00:00+02:00,$v,$i\n>"));
	write_scratch("sweeps.csv", "sweep,irradiance_Wm2\nb,2\na,1\n");
	write_scratch("utc.csv", "timestamp,irradiance_Wm2\n2024-04-03T10:01:"
				 "00Z,901\n2024-04-03T10:00:00Z,900\n");
	write_scratch("local.csv",
		      "Date,Time,irradiance_Wm2\n03/04/2024,12:00:30,800\n");

	const char *const rows =
		output_of("ivanalyze --conditions utc.csv s.csv");
	const struct result local =
		run("ivanalyze --conditions local.csv --date-order dmy s.csv");

	cr_assert_eq(
		csv_number(output_of("ivanalyze --conditions sweeps.csv s.csv"),
			   1, "irradiance_Wm2"),
		2);
	cr_assert_eq(csv_number(rows, 0, "irradiance_Wm2"), 901);
	cr_assert(csv_has_flag(rows, 1, "conditions_unmatched"));
	cr_assert_eq(csv_number(output_of("ivanalyze --conditions utc.csv "
					  "--conditions-gap 3600 s.csv"),
				1, "irradiance_Wm2"),
		     901);
	cr_assert_eq(csv_number(local.out, 0, "irradiance_Wm2"), 800);
	assert_contains(local.err, "only the sweeps have a time zone");
	assert_fails(run("ivanalyze --conditions local.csv s.csv"), 1,
		     "local.csv:2: the date");
}

Test(input, results_piped_where_curves_belong)
{
	assert_fails(run("ivsweep --simulate | ivanalyze | ivanalyze"), 1,
		     "table of results");
	assert_fails(run("ivsize --isc 9 --voc 38 --time 0.1 | ivanalyze"), 1,
		     "table of results");
}

Test(input, explain_and_usage)
{
	write_scratch("a.csv", filled("U (mV);I (A);P\n<|$V;$i;$p\n>"));

	const struct result result = run("ivanalyze --explain a.csv");

	assert_contains(result.err, "separated by semicolons; decimal commas");
	assert_contains(result.err,
			"column 1 \"U (mV)\": voltage, 1 = 0.001 V");
	assert_fails(run("ivanalyze --voltage-unit mA a.csv"), 2,
		     "no unit of voltage");
	assert_fails(run("ivanalyze --shunt 1 --current-scale 2 a.csv"), 2,
		     "use one of them");
	assert_fails(run("ivanalyze --conditions - < a.csv"), 2,
		     "standard input");
}
