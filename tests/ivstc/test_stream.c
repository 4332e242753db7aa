/* What ivstc writes, what it refuses, and where it finds the conditions. */
#include "ivstc/fixtures.h"
#include "num/array.h"

static struct curve module_curve(double irradiance_wm2, double cell_temp_c)
{
	struct true_device device =
		truth_device(&truth_test_module, irradiance_wm2, cell_temp_c);

	return ramp_of(&device);
}

Test(stc_stream, added_samples_are_marked_and_reach_both_axes)
{
	write_exposure("in.csv", 750, 55);

	const char *out = output_of("ivstc " DATASHEET " in.csv");
	size_t last = csv_rows(out) - 1, measured = 0;

	for (size_t k = 0; k <= last; k++)
		measured += csv_number(out, k, "extrapolated") == 0;
	cr_assert_eq(measured, 200);
	cr_assert_eq(csv_number(out, 0, "voltage_V"), 0);
	cr_assert_eq(csv_number(out, last, "current_A"), 0);
	cr_assert_eq(csv_number(out, 0, "samples"), last + 1);
	cr_assert(csv_has_flag(out, 0, "isc_extended"));
	cr_assert(csv_has_flag(out, 0, "voc_extended"));
	cr_assert_str_eq(csv_cell(out, 0, "stc_estimated"), "rs;kappa");
	cr_assert_str_eq(csv_cell(out, 0, "file"), "in.csv");
	cr_assert_eq(csv_number(out, 0, "measured_irradiance_Wm2"), 750);
	cr_assert_eq(csv_number(out, 0, "measured_cell_temp_C"), 55);
	assert_close(csv_number(out, 0, "measured_pmp_W"),
		     module_truth(750, 55).pmp_w, 1e-4);
}

Test(stc_stream, inrush_spikes_and_untrue_columns_go)
{
	struct true_device device = truth_device(&truth_test_module, 850, 50);
	struct curve curve = { 0 };

	truth_charge(&curve, &device, 200, 1.5);
	for (int k = 0; k < 6; k++)
		curve.samples[k].current_a += device.il_a * exp(-k);
	curve.samples[70].current_a += 2;
	write_curve("in.csv", &curve,
		    "voc_pre_V,capacitance_F,site,pmp_W,flags",
		    formatted("%g,0.001,roof,222,mine",
			      truth_voltage_v(&device, 0)));
	curve_release(&curve);

	const char *out = output_of("ivstc " DATASHEET " --irradiance 850 "
				    "--cell-temp 50 in.csv | tee out.csv");

	for (size_t k = 0; k < csv_rows(out); k++)
		cr_assert_lt(csv_number(out, k, "current_A"), 9.8);
	cr_assert(!csv_has_column(out, "time_s"));
	cr_assert(!csv_has_column(out, "pmp_W"));
	cr_assert(!strstr(out, "voc_pre_V") && !strstr(out, "capacitance_F"));
	cr_assert_eq(csv_number(out, 0, "untranslated_pmp_W"), 222);

	const char *rows = output_of("ivanalyze out.csv");

	assert_points(rows, module_truth(1000, 25), 0.002);
	cr_assert_str_eq(csv_cell(rows, 0, "site"), "roof");
	cr_assert(csv_has_flag(rows, 0, "mine"));
	cr_assert(csv_has_flag(rows, 0, "inrush_removed"));
	cr_assert(csv_has_flag(rows, 0, "short_sweep"));
}

Test(stc_stream, translating_twice_corrects_once)
{
	const char *command = DATASHEET " --irradiance 750 --cell-temp 55";

	write_exposure("in.csv", 750, 55);

	const char *once = translated(formatted("%s in.csv", command));
	const char *twice =
		translated(formatted("%s in.csv | ivstc %s", command, command));
	const char *moved_on = translated(formatted(
		"%s in.csv | ivstc %s --to-temp 40", command, command));

	cr_assert_str_eq(once, twice);
	assert_points(moved_on, module_truth(1000, 40), 0.003);
	cr_assert(csv_has_flag(moved_on, 0, "retranslated"));
	cr_assert_eq(csv_number(moved_on, 0, "measured_cell_temp_C"), 55);
	assert_close(csv_number(output_of("ivstc %s in.csv | ivanalyze | ivstc "
					  "%s --procedure power --gamma "
					  "-0.4%%/K",
					  command, command),
				0, "pmp_W"),
		     csv_number(once, 0, "pmp_W"), 1e-6);
}

Test(stc_stream, weak_light_and_long_ways_are_flagged)
{
	write_exposure("near.csv", 900, 40);
	write_exposure("weak.csv", 400, 25);
	write_exposure("hot.csv", 1000, 70);

	const char *rows = translated(DATASHEET " near.csv weak.csv hot.csv");

	cr_assert(!csv_has_flag(rows, 0, "large_jump"));
	cr_assert(!csv_has_flag(rows, 0, "low_irradiance"));
	cr_assert(csv_has_flag(rows, 1, "low_irradiance"));
	cr_assert(csv_has_flag(rows, 1, "large_jump"));
	cr_assert(csv_has_flag(rows, 2, "large_jump"));
	cr_assert_str_eq(csv_cell(rows, 2, "file"), "hot.csv");
}

Test(stc_stream, what_was_not_measured_is_not_made_up)
{
	struct curve curve = module_curve(800, 45);
	const char *columns = "irradiance_Wm2,cell_temp_C,voc_pre_V";

	write_curve("clipped.csv", &curve, "irradiance_Wm2,cell_temp_C,flags",
		    "800,45,current_clipped");
	curve.count = 140;
	write_curve("short.csv", &curve, columns,
		    formatted("800,45,%g", module_truth(800, 45).voc_v));

	const char *rows = translated(DATASHEET " clipped.csv short.csv");

	cr_assert(csv_has_flag(rows, 0, "current_clipped"));
	cr_assert(isnan(csv_number(rows, 0, "pmp_W")));
	cr_assert(csv_has_flag(rows, 1, "no_mpp"));
	cr_assert(isnan(csv_number(rows, 1, "pmp_W")));
}

Test(stc_stream, a_bad_sweep_is_left_out_and_the_batch_goes_on)
{
	struct curve curve = module_curve(800, 45);

	write_exposure("good.csv", 800, 45);
	write_curve("bare.csv", &curve, "", "");
	write_curve("cold.csv", &curve, "irradiance_Wm2", "800");
	write_curve("kilo.csv", &curve, "irradiance_Wm2,cell_temp_C", "0.8,45");
	for (size_t k = 0; k < curve.count; k++)
		curve.samples[k].current_a -= 7.9;
	write_curve("dark.csv", &curve, "irradiance_Wm2,cell_temp_C", "800,45");

	struct result result = run("ivstc --cells 60 bare.csv cold.csv "
				   "dark.csv kilo.csv good.csv | ivanalyze");

	assert_fails(result, 1, "bare.csv:2: sweep 1 is left out");
	assert_contains(result.err, "give --irradiance and --cell-temp");
	assert_contains(result.err, "temperature is unknown; give --cell-temp");
	assert_contains(result.err, "it is dark");
	assert_contains(result.err, "kilo.csv");
	cr_assert_eq(csv_rows(result.out), 1);
	cr_assert_str_eq(csv_cell(result.out, 0, "file"), "good.csv");
}

Test(stc_stream, too_little_is_told_what_to_supply)
{
	write_exposure("in.csv", 800, 45);
	assert_fails(run("ivstc in.csv"), 2, "--alpha and --beta");
	assert_fails(run("ivstc --procedure 4 " DATASHEET " in.csv"), 2,
		     "give --cells");
	assert_fails(run("ivstc --procedure power --cells 60 in.csv"), 2,
		     "give --gamma");
	assert_fails(run("ivstc --cells 60 --soc --to-temp 30 in.csv"), 2,
		     "give one of them");
	assert_fails(run("ivstc --cells 60 --temp-from voc in.csv"), 2,
		     "give --voc and --beta");
	assert_fails(run("ivstc --cells 60 --ref-voc 39 in.csv"), 2,
		     "--ref-beta");
	assert_fails(run("ivstc --cells 60 --budget in.csv"), 2,
		     "--u-irradiance");
	assert_fails(run("ivstc --cells 120 in.csv"), 1, "120 half cells");
}

static void assert_doubted(const char *arguments, const char *name)
{
	struct result result = run("ivstc %s in.csv in.csv", arguments);

	assert_fails(result, 0, name);
	cr_assert(csv_has_flag(result.out, 0, "doubtful_coefficient"));
	cr_assert_str_eq(strchr(result.err, '\n'), "\n", "said only once");
}

Test(stc_stream, implausible_coefficients_are_questioned)
{
	write_exposure("in.csv", 800, 45);
	assert_doubted("--beta 0.33%/K", "--beta comes to");
	assert_doubted("--beta -0.0033%/K", "--beta comes to");
	assert_doubted("--beta -0.129V/K --series 20", "--series");
	assert_doubted("--cells 60 --alpha 0.05A/K", "--alpha comes to");
	assert_doubted("--cells 48", "--cells comes to");
	assert_doubted(DATASHEET " --rs 3", "--rs comes to");
	assert_doubted(DATASHEET " --kappa -1.6mohm/K", "--kappa comes to");
	assert_doubted("--procedure power --gamma 0.4%/K", "--gamma comes to");
	cr_assert_str_empty(run("ivstc " ALL_FOUR " in.csv").err);
}

Test(stc_stream, a_wrong_module_count_spoils_no_number_in_silence)
{
	const char *const shares =
		"--voc 39.45 --alpha 0.05%/K --beta -0.33%/K";
	struct key_points truth = module_truth(1000, 25);
	struct curve curve = module_curve(800, 50);

	for (size_t k = 0; k < curve.count; k++)
		curve.samples[k].voltage_v *= 2;
	truth.voc_v *= 2;
	truth.pmp_w *= 2;
	write_curve("in.csv", &curve, "irradiance_Wm2,cell_temp_C", "800,50");

	struct result too_few = run("ivstc %s in.csv | ivanalyze", shares);

	assert_points(too_few.out, truth, 0.003);
	assert_contains(too_few.err, "Voc at STC comes to 200 %");
	cr_assert(csv_has_flag(too_few.out, 0, "above_expected"));
	assert_points(translated(formatted("%s --series 3 in.csv", shares)),
		      truth, 0.003);
	assert_doubted(DATASHEET, "--beta comes to");
	assert_doubted(DATASHEET " --voc 39.45 --series 3", "Voc at STC");
	assert_fails(run("ivstc %s --series 2 --isc 4.85 in.csv", shares), 0,
		     "Isc at STC comes to 200 %");
	cr_assert_str_empty(
		run("ivstc %s --series 2 --isc 9.69 in.csv", shares).err);
}

Test(stc_stream, gamma_is_that_of_a_sound_module)
{
	struct true_module corroded = truth_test_module;

	corroded.rs_ohm = 1.2;

	const struct true_device hot = truth_device(&corroded, 750, 55);
	const struct true_device at_stc = truth_device(&corroded, 1000, 25);
	const struct curve curve = ramp_of(&hot);

	write_curve("in.csv", &curve, "irradiance_Wm2,cell_temp_C", "750,55");
	assert_points(translated(DATASHEET
				 " --gamma -0.4064%/K --isc 9.693 --voc 39.45 "
				 "--imp 9.131 --vmp 32.04 in.csv"),
		      truth_key_points(&at_stc), 0.005);
}

/* The true shunt of these modules does not change with the light. */
Test(stc_stream, a_shunt_that_spoils_the_translation_is_flagged)
{
	const double shunts_ohm[] = { 2000, 400, 150, 60, 25 };
	int flagged = 0;

	for (size_t k = 0; k < COUNT_OF(shunts_ohm); k++) {
		struct true_device dim =
			truth_device(&truth_test_module, 720, 40);
		struct true_device at_stc =
			truth_device(&truth_test_module, 1000, 25);

		dim.rsh_ohm = at_stc.rsh_ohm = shunts_ohm[k];

		const struct curve curve = ramp_of(&dim);

		write_curve("in.csv", &curve, "irradiance_Wm2,cell_temp_C",
			    "720,40");

		const char *rows = translated(DATASHEET " in.csv");

		if (csv_has_flag(rows, 0, "shunt_translated"))
			flagged++;
		else
			assert_close(csv_number(rows, 0, "pmp_W"),
				     truth_key_points(&at_stc).pmp_w, 0.01);
	}
	cr_assert_eq(flagged, 2);
}

static void assert_measured_at(const char *rows, double irradiance_wm2,
			       double cell_temp_c)
{
	assert_close(csv_number(rows, 0, "measured_irradiance_Wm2"),
		     irradiance_wm2, 0.001);
	assert_within(csv_number(rows, 0, "measured_cell_temp_C"), cell_temp_c,
		      0.5);
}

Test(stc_stream, reference_modules_give_both_conditions)
{
	struct curve curve = module_curve(720, 58);
	struct key_points reading = module_truth(720, 58);
	const char *values = formatted("%g,%g", reading.isc_a, reading.voc_v);

	write_curve("in.csv", &curve, "ref_isc_A,ref_voc_V", values);
	write_curve("both.csv", &curve,
		    "ref_isc_A,ref_voc_V,irradiance_Wm2,cell_temp_C",
		    formatted("%s,700,50", values));

	const char *rows = translated(
		DATASHEET " --ref-isc 9.6927 --ref-voc 39.4489 both.csv");

	assert_measured_at(rows, 720, 58);
	assert_points(rows, module_truth(1000, 25), 0.003);
	cr_assert_str_eq(csv_cell(rows, 0, "conditions_from"),
			 "ref_isc_A;ref_voc_V");
	cr_assert(!csv_has_column(rows, "ref_isc_A"));
	assert_measured_at(
		translated(DATASHEET " --isc 9.6927 --voc 39.4489 in.csv"), 720,
		58);
	assert_measured_at(
		translated(DATASHEET " --isc 9.6927 --voc 39.4489 both.csv"),
		700, 50);
	assert_fails(run("ivstc " DATASHEET " in.csv"), 1, "give --ref-isc");
	assert_fails(run("ivstc --beta -0.33%%/K --isc 810 --voc 876 "
			 "--irradiance 720 in.csv"),
		     1, "own --ref-isc and --ref-voc");
}

Test(stc_stream, the_own_voc_or_the_back_gives_the_temperature)
{
	struct curve curve = module_curve(600, 52);

	write_curve("in.csv", &curve, "irradiance_Wm2", "600");
	write_curve("back.csv", &curve, "irradiance_Wm2,module_temp_C",
		    "600,49");

	const char *rows = translated(DATASHEET " --voc 39.4489 in.csv");

	assert_measured_at(rows, 600, 52);
	cr_assert(csv_has_flag(rows, 0, "temp_from_voc"));
	assert_measured_at(translated(DATASHEET " --voc 39.4489 "
						"--temp-from voc back.csv"),
			   600, 52);
	rows = translated(DATASHEET " --back-offset 5K back.csv");
	assert_measured_at(rows, 600, 52);
	cr_assert(!csv_has_flag(rows, 0, "module_temp_used"));
	rows = translated(DATASHEET " back.csv");
	assert_measured_at(rows, 600, 49);
	cr_assert(csv_has_flag(rows, 0, "module_temp_used"));
}

Test(stc_stream, threads_change_no_byte)
{
	output_of("ivsweep --simulate --count 150 --noise 0.2%% "
		  "--irradiance 800 --cell-temp 50 > in.csv");
	output_of("for how in '--beta -0.03%%/K' '--procedure power --gamma "
		  "-0.4%%/K'; do ivstc $how in.csv > 1 2> 1.err && "
		  "ivstc $how -j 4 in.csv > 4 2> 4.err; "
		  "test -s 1 && cmp 1 4 && cmp 1.err 4.err || exit; done");
}

Test(stc_stream, power_reads_curves_and_rows_from_files_and_pipes)
{
	const char *power = "ivstc --procedure power --gamma -0.4%/K";
	const char *ways[] = { "%s in.csv",   "cat in.csv | %s",
			       "%s < in.csv", "ivanalyze in.csv | %s",
			       "%s rows.csv", "%s - < rows.csv" };

	write_exposure("in.csv", 800, 45);
	output_of("ivanalyze in.csv > rows.csv");
	for (size_t k = 0; k < sizeof ways / sizeof *ways; k++) {
		const char *rows = output_of(ways[k], power);

		cr_assert_eq(csv_rows(rows), 1);
		cr_assert(!strstr(rows, "voc_V"));
		assert_close(csv_number(rows, 0, "pmp_W"),
			     module_truth(800, 45).pmp_w * 1.25 / 0.92, 1e-4);
	}
	write_scratch("few.csv", "string;Imp (A);Vmp (V)\nA1;8,0;30\nA2;;30\n");

	struct result result =
		run("%s --key-points --irradiance 800 --cell-temp 25 "
		    "--to-temp 50 few.csv",
		    power);

	assert_fails(result, 1, "few.csv:3: sweep 2 is left out");
	assert_close(csv_number(result.out, 0, "pmp_W"), 300 * 0.9, 1e-6);
	cr_assert_str_eq(csv_cell(result.out, 0, "string"), "A1");
}

Test(stc_stream, an_instruments_pmp_beside_a_curve_makes_no_table)
{
	write_exposure("in.csv", 800, 25);
	output_of("cut -d, -f1,2 in.csv | sed '1s/.*/V,I,p_mp,G_Wm2/; "
		  "2,$s/$/,99,800/' > own.csv");

	const char *rows = output_of("cat own.csv | ivstc --procedure power "
				     "--gamma -0.4%%/K --irradiance 800 "
				     "--cell-temp 25");

	cr_assert_eq(csv_rows(rows), 1);
	assert_close(csv_number(rows, 0, "pmp_W"),
		     module_truth(800, 25).pmp_w * 1.25, 1e-4);
}

Test(stc_stream, added_samples_do_not_make_noise_look_like_steps)
{
	const char *rows =
		output_of("ivsweep --simulate --count 30 --seed 1 --noise 1%% "
			  "--irradiance 650 --cell-temp 60 | ivstc " DATASHEET
			  " | ivanalyze");

	cr_assert_eq(csv_rows(rows), 30);
	for (size_t k = 0; k < 30; k++) {
		cr_assert_eq(csv_number(rows, k, "steps"), 0);
		assert_close(csv_number(rows, k, "pmp_W"), 292.582, 0.025);
	}
}

Test(stc_stream, a_voc_read_beforehand_steadies_a_short_leg)
{
	struct key_points measured = module_truth(650, 60);
	struct random random = random_seeded(7);

	for (int k = 0; k < 5; k++) {
		struct curve curve = module_curve(650, 60);

		curve.count = 172;
		truth_add_noise(&curve, &random, 0.02, 0.006);
		write_curve("in.csv", &curve,
			    "irradiance_Wm2,cell_temp_C,voc_pre_V",
			    formatted("650,60,%g", measured.voc_v));
		assert_points(translated(DATASHEET " in.csv"),
			      module_truth(1000, 25), 0.01);
	}
}
