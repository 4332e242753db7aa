#include "support/run.h"

#define SETTLING "ivsize --method settling --time 200ms "

Test(rows, size_each_generator_and_keep_its_name)
{
	write_scratch("strings.csv", "string,isc_A,voc_V,series\n"
				     "\"roof, east\",3.25,21.7,\n"
				     "field,85,30,10\n");

	const char *csv = output_of(SETTLING "strings.csv");

	cr_assert_str_eq(csv_cell(csv, 0, "string"), "roof, east");
	assert_within(csv_number(csv, 0, "capacitance_F"), 14.98e-3, 5e-6);
	assert_within(csv_number(csv, 1, "capacitance_F"), 28.33e-3, 5e-6);
	cr_assert_str_eq(csv, output_of(SETTLING "<strings.csv"));
	cr_assert_str_eq(csv, output_of("cat strings.csv | " SETTLING "-"));
	assert_contains(output_of(SETTLING "--format table strings.csv"),
			"\nfield ");
	assert_contains(
		output_of("head -2 strings.csv | " SETTLING "--format table"),
		"14.98 mF");
}

Test(rows, may_leave_the_module_to_the_options)
{
	const char *csv =
		output_of("printf 'string,series,parallel\\nA,10,2\\n' "
			  "| " SETTLING "--isc 5 --voc 40 -");

	assert_close(csv_number(csv, 0, "capacitance_F"), 0.1 * 10 / 400, 1e-6);
}

Test(rows, of_an_analysis_are_whole_generators_as_measured)
{
	write_scratch(
		"results.csv",
		"file,sweep,series,irradiance_Wm2,cell_temp_C,"
		"capacitance_F,isc_A,voc_V,imp_A,vmp_V,pmp_W,steps,flags\n"
		"a.csv,1,23,899,47.2,0.0167,709,780,650,614.4,4e5,0,\n"
		"a.csv,2,23,899,47.2,0.0167,709,780,300,650,2e5,1,"
		"stepped;ours\n");

	const char *csv = output_of(SETTLING "--beta -0.33%%/K results.csv");
	double stc_v = 780 / (1 - 0.0033 * 22.2);

	assert_close(csv_number(csv, 0, "capacitance_F"), 0.1 * 709 / 780,
		     1e-6);
	assert_close(csv_number(csv, 0, "cold_voc_V"),
		     stc_v * (1 + 0.0033 * 50), 5e-3);
	assert_close(csv_number(csv, 0, "switch_current_A"), 1.25 * 709 / 0.899,
		     1e-3);
	assert_close(csv_number(csv, 0, "input_capacitance_F"), 0.0167, 0);
	cr_assert_not(csv_has_column(csv, "pmp_W"));
	cr_assert_str_eq(csv_cell(csv, 1, "flags"),
			 "shape_assumed;stepped;ours");

	csv = output_of(SETTLING "--irradiance 449.5 results.csv");
	assert_close(csv_number(csv, 0, "isc_A"), 709 / 2.0, 3e-3);
}

Test(rows, from_ivanalyze_give_back_the_capacitor_of_the_sweep)
{
	const char *csv = output_of(
		"ivsweep --simulate --irradiance 850 --cell-temp 47 --time "
		"80ms "
		"| ivanalyze | ivsize --time 80ms --voc-share 99.95%% -");

	assert_close(csv_number(csv, 0, "capacitance_F"),
		     csv_number(csv, 0, "input_capacitance_F"), 0.02);
	assert_close(csv_number(csv, 0, "cold_voc_V"),
		     39.4489 * (1 + 0.003286 * 50), 0.015);
	cr_assert_str_eq(csv_cell(csv, 0, "source"), "simulated");
}

Test(rows, that_are_bad_are_named_and_the_rest_is_done)
{
	struct result result =
		run("printf 'id,isc_A,voc_V\\na,,38\\nb,-2,38\\nc,9,38\\n' "
		    "| " SETTLING);

	assert_fails(result, 1, ":2: isc_A is empty");
	assert_contains(result.err, ":3: isc_A is '-2'");
	cr_assert_eq(csv_rows(result.out), 3);
	cr_assert(csv_has_flag(result.out, 1, "no_generator"));
	cr_assert(isnan(csv_number(result.out, 1, "capacitance_F")));
	assert_close(csv_number(result.out, 2, "capacitance_F"), 0.9 / 38,
		     1e-6);
}

Test(rows, of_totals_are_left_out_with_a_warning)
{
	const struct result result =
		run("printf 'id,isc_A,voc_V\\nTotal Ltd,9,38\\nTOTAL,9,38\\n' "
		    "| " SETTLING);

	assert_fails(result, 0, ":3: the row 'TOTAL' is left out");
	cr_assert_eq(csv_rows(result.out), 1);
}

Test(rows, must_be_generators)
{
	assert_fails(run("ivsweep --simulate >c.csv; " SETTLING "c.csv"), 1,
		     "through ivanalyze first");
	assert_fails(run("printf 'id,isc_A\\na,9\\n' | " SETTLING), 1,
		     "no column voc_V");
	assert_fails(run("echo isc_A,voc_V | " SETTLING), 1, "no generator");
	assert_fails(run(SETTLING "absent.csv"), 1, "absent.csv");
}

Test(rows, of_unlike_files_share_one_header)
{
	write_scratch("a.csv", "id,isc_A,voc_V\nx,9,38\n");
	write_scratch("b.csv", "Voc (V),Isc (mA),site\n0.6,35,lab\n");

	const char *csv = output_of(SETTLING "a.csv b.csv");

	assert_close(csv_number(csv, 1, "isc_A"), 0.035, 1e-6);
	cr_assert_str_eq(csv_cell(csv, 1, "extra"), "site=lab");
	cr_assert_str_eq(csv,
			 output_of("mkdir d && mv ?.csv d && " SETTLING "d"));
}
