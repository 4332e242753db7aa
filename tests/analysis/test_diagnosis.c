#include "analysis/sweeps.h"
#include "support/run.h"

#define SHEET "--isc 9.6927 --voc 39.4489 --imp 9.131 --vmp 32.043 "

static struct trial trial;

Test(diagnosis, names_each_simulated_fault_and_no_other)
{
	struct random random = random_seeded(41);

	for (enum deviation fault = 0; fault <= DEVIATION_COUNT; fault++) {
		int right = 0;

		for (int k = 0; k < 40; k++) {
			struct diagnosis d =
				trial_diagnose(&trial, &random, fault);
			bool exact = d.is_complete;

			for (enum deviation seen = 0; seen < DEVIATION_COUNT;
			     seen++)
				exact &= d.found[seen] == (seen == fault);
			right += exact;
		}
		cr_assert_geq(right, 38, "fault %d: %d", fault, right);
	}
}

/* A string of sound test modules, with voltage and current scaled. */
static void write_string(const char *name, double series, double current)
{
	trial.device = truth_device(&truth_test_module, 1000, 25);
	truth_ramp(&trial.curve, &trial.device, 100, 0, 39.45);
	for (size_t k = 0; k < 100; k++) {
		trial.curve.samples[k].voltage_v *= series;
		trial.curve.samples[k].current_a *= current;
	}
	write_scratch(name, curve_as_csv(&trial.curve));
}

Test(diagnosis, counts_the_missing_substrings)
{
	write_string("short.csv", 12 - 4 / 3.0, 1);

	const char *command =
		"ivanalyze " SHEET
		"--series 12 --irradiance 1000 --cell-temp 25 short.csv";
	const char *row = output_of("%s", command);

	cr_assert_str_eq(csv_cell(row, 0, "diagnosis"), "low_voltage");
	assert_within(csv_number(row, 0, "missing_substrings"), 4, 0.05);
	assert_close(csv_number(row, 0, "expected_pmp_W"), 12 * 292.582, 1e-4);
	assert_close(csv_number(row, 0, "performance_factor"), 32 / 36.0, 1e-3);
	assert_contains(output_of("%s --format table", command),
			"4.0 substrings, or 1.3 modules");
}

Test(diagnosis, check_turns_a_tolerance_into_a_status)
{
	const char *check =
		"ivanalyze --check " SHEET "--irradiance 1000 --cell-temp 25";

	write_string("dusty.csv", 1, 0.93);
	write_string("double.csv", 2, 1);
	write_scratch("dark.csv", "V,I\n0,0\n1,0\n2,0\n3,-1\n4,-2\n5,-4\n");
	cr_assert_str_eq(
		csv_cell(output_of("%s dusty.csv", check), 0, "verdict"),
		"pass");
	assert_fails(run("%s --tolerance 5%% dusty.csv", check), 3, "1 of 1");
	assert_fails(run("%s dusty.csv double.csv dark.csv", check), 3,
		     "2 of 3");
	assert_fails(
		run("ivanalyze --check " SHEET "--irradiance 1000 dusty.csv"),
		1, "give --cell-temp");
	assert_fails(run("ivanalyze --check dusty.csv"), 2,
		     "needs the datasheet");
}

static void write_library(void)
{
	write_scratch(
		"cec.csv",
		"Name,Technology,N_s,A_c,I_sc_ref,V_oc_ref,I_mp_ref,V_mp_ref,"
		"alpha_sc,beta_oc,"
		"a_ref,I_L_ref,I_o_ref,R_s,R_sh_ref,Adjust,gamma_r\n"
		"Units,,,m2,A,V,A,V,A/K,V/K,V,A,A,Ohm,Ohm,%,%/K\n"
		"[0],cec_material,cec_n_s,cec_area,,,,,,,,,,,,,\n"
		"\"Example Co., Ltd. "
		"EX-290\",Mono-c-Si,120,1.6,9.69,39.45,9.13,32.04,0.006,-0.13,"
		"1.56,9.7,1e-10,0.3,400,20,-0.4\n"
		"Example Co. "
		"EX-300,Mono-c-Si,60,1.6,9.8,40,9.2,32.6,0.005,-0.12,,,,,,,-0."
		"4\n");
}

Test(library, gives_the_cec_model_by_a_loosely_typed_name)
{
	trial.device = truth_device(&truth_test_module, 800, 55);
	truth_ramp(&trial.curve, &trial.device, 100, 0, 36);
	write_scratch("hot.csv", curve_as_csv(&trial.curve));
	write_library();

	const char *row = output_of(
		"ivanalyze --module example_co___ltd__ex_290 --library cec.csv "
		"--irradiance 800 --cell-temp 55 --fit single hot.csv");
	double pmp_w = truth_key_points(&trial.device).pmp_w;

	assert_close(csv_number(row, 0, "expected_pmp_W"), pmp_w, 1e-6);
	assert_close(csv_number(row, 0, "efficiency"), pmp_w / 800 / 1.6, 1e-4);
	assert_close(csv_number(row, 0, "ideality"), 1.56 / 60 / 0.0256926,
		     1e-4);
}

Test(library, serves_the_simulator_and_suggests_near_names)
{
	write_library();
	assert_close(
		csv_number(
			output_of("ivsweep --simulate --module 'Example Co. "
				  "EX-300' "
				  "--library cec.csv --series 2 | ivanalyze"),
			0, "pmp_W"),
		2 * 9.2 * 32.6, 1e-3);
	assert_fails(run("ivanalyze --module EX-30O --library cec.csv"), 2,
		     "did you mean 'Example Co. EX-300'");
	assert_fails(run("ivanalyze --module EX-300"), 2, "needs --library");
	assert_fails(run("printf 'a,b\\n1,2\\n' >x.csv; ivanalyze --module EX "
			 "--library x.csv"),
		     1, "no columns Name and I_sc_ref");
}
