/* Each procedure against its equations, and against the independent model. */
#include "ivstc/fixtures.h"
#include "num/array.h"

#define AT_800_45 "--irradiance 800 --cell-temp 45"

/* The 161st measured sample of the test module at 800 W/m2 and 45 C is
 * translated to the point that `expected` works out. */
static void check_equations(const char *arguments,
			    struct sample (*expected)(struct sample,
						      struct key_points))
{
	struct true_device device = truth_device(&truth_test_module, 800, 45);
	struct curve curve = ramp_of(&device);
	struct sample wanted =
		expected(curve.samples[160], truth_key_points(&device));
	size_t row = 0;

	write_curve("in.csv", &curve, "", "");

	const char *out = output_of("ivstc " AT_800_45 " %s in.csv", arguments);

	while (csv_number(out, row, "extrapolated") == 1)
		row++;
	assert_close(csv_number(out, row + 160, "voltage_V"), wanted.voltage_v,
		     1e-5);
	assert_close(csv_number(out, row + 160, "current_A"), wanted.current_a,
		     1e-5);
}

static struct sample by_1(struct sample s, struct key_points p)
{
	double i = s.current_a + p.isc_a * 0.25 - 0.0048 * 20;

	return (struct sample){ s.voltage_v - 0.327 * (i - s.current_a) +
					0.00165 * i * 20 + 0.129 * 20,
				i, NAN };
}

Test(stc_procedures, procedure_1_is_the_default_with_beta)
{
	check_equations(ALL_FOUR, by_1);
}

static struct sample by_2(struct sample s, struct key_points p)
{
	double x = log(1.25), f = 1 + 0.04 * x + 0.002 * x * x;
	double stc_v = p.voc_v * f / (1 - 0.0033 * 20 * f * f);
	double i = s.current_a * 1.25 / (1 + 0.0005 * 20);

	return (struct sample){
		s.voltage_v - (0.3 + 0.0015 * 20) * (i - s.current_a) +
			0.0015 * i * 20 + stc_v * (0.0033 * f * 20 + 1 - 1 / f),
		i, NAN
	};
}

Test(stc_procedures, procedure_2)
{
	check_equations("--procedure 2 --alpha 0.05%/K --beta -0.33%/K "
			"--rs 0.3 --kappa 0.0015 --b1 0.04 --b2 0.002",
			by_2);
}

static struct sample by_2_2009(struct sample s, struct key_points p)
{
	double i = s.current_a * 1.25 * (1 - 0.0005 * 20);

	return (struct sample){
		s.voltage_v + p.voc_v * (0.0033 * 20 + 0.06 * log(1.25)) -
			0.3 * (i - s.current_a) + 0.003 * i * 20,
		i, NAN
	};
}

Test(stc_procedures, procedure_2_of_2009)
{
	check_equations("--procedure 2-2009 --alpha 0.05%/K --beta -0.33%/K "
			"--rs 0.3 --kappa 0.003 --b-2009 0.06",
			by_2_2009);
}

static struct sample by_4(struct sample s, struct key_points p)
{
	double v = s.voltage_v - 0.3 * p.isc_a * 0.25;

	return (struct sample){ v - 20 * (v - 60 * 1.232) / 318.15,
				s.current_a + p.isc_a * 0.25 - 0.0048 * 20,
				NAN };
}

Test(stc_procedures, procedure_4_is_the_default_with_only_cells)
{
	check_equations("--cells 60 --alpha 4.8mA/K --rs 0.3", by_4);
}

Test(stc_procedures, procedure_4_finds_rs_in_spite_of_a_shunt)
{
	struct true_device device = truth_device(&truth_test_module, 800, 45);

	device.rsh_ohm = 40;

	struct curve curve = ramp_of(&device);

	write_curve("in.csv", &curve, "", "");

	const char *rows = translated("--cells 60 " AT_800_45 " in.csv");

	assert_close(csv_number(rows, 0, "stc_rs_ohm"), 0.3, 0.02);
	cr_assert_str_eq(csv_cell(rows, 0, "stc_estimated"), "rs");
	cr_assert_str_eq(csv_cell(rows, 0, "stc_assumed"), "alpha;epsilon");
}

Test(stc_procedures, any_target_is_reached)
{
	const char *names[] = { "1", "2", "model" };
	const double targets[][2] = { { 800, 45 }, { 1100, 10 }, { 500, 65 } };

	write_exposure("in.csv", 750, 35);
	for (size_t k = 0; k < 3 * COUNT_OF(targets); k++) {
		const double *to = targets[k / 3];
		const char *rows = translated(
			formatted(DATASHEET " --procedure %s --to-irradiance "
					    "%g --to-temp %g in.csv",
				  names[k % 3], to[0], to[1]));

		assert_points(rows, module_truth(to[0], to[1]), 0.005);
		cr_assert_eq(csv_number(rows, 0, "irradiance_Wm2"), to[0]);
		cr_assert_eq(csv_number(rows, 0, "cell_temp_C"), to[1]);
	}
	assert_points(translated(DATASHEET " --soc in.csv"),
		      module_truth(1000, 28), 0.002);
}

Test(stc_procedures, gamma_steers_what_is_estimated)
{
	const char *names[] = { "1", "2", "model" };

	write_exposure("in.csv", 1000, 55);
	for (size_t k = 0; k < COUNT_OF(names); k++)
		assert_close(
			csv_number(translated(formatted("%s --gamma -0.45%%/K "
							"--procedure %s in.csv",
							DATASHEET, names[k])),
				   0, "pmp_W"),
			module_truth(1000, 55).pmp_w / (1 - 0.0045 * 30),
			0.002);
}

Test(stc_procedures, the_model_keeps_its_residuals)
{
	struct true_device device = truth_device(&truth_test_module, 800, 25);
	struct curve curve = ramp_of(&device);

	for (size_t k = 0; k < curve.count; k++)
		curve.samples[k].current_a += k % 2 ? 0.008 : -0.008;
	write_curve("in.csv", &curve, "irradiance_Wm2,cell_temp_C", "800,25");

	const char *out =
		output_of("ivstc --procedure model --cells 60 in.csv");

	assert_close(fabs(csv_number(out, 50, "current_A") +
			  csv_number(out, 52, "current_A") -
			  2 * csv_number(out, 51, "current_A")),
		     4 * 0.008 * 1.25, 0.02);
}

Test(stc_procedures, coefficients_are_of_one_module)
{
	const char *cases[] = {
		ALL_FOUR, "--cells 60 --alpha 4.8mA/K --rs 0.3",
		"--procedure 2 --isc 9.69 --voc 39.45 " ALL_FOUR
	};
	struct true_device device = truth_device(&truth_test_module, 800, 45);
	struct curve curve = ramp_of(&device);

	write_curve("one.csv", &curve, "", "");
	for (size_t k = 0; k < curve.count; k++) {
		curve.samples[k].voltage_v *= 20;
		curve.samples[k].current_a *= 3;
	}
	write_curve("array.csv", &curve, "", "");
	for (size_t k = 0; k < COUNT_OF(cases); k++) {
		const char *one = translated(
			formatted("%s " AT_800_45 " one.csv", cases[k]));

		assert_points(
			translated(formatted("%s " AT_800_45 " --series 20 "
					     "--parallel 3 array.csv",
					     cases[k])),
			(struct key_points){
				3 * csv_number(one, 0, "isc_A"),
				20 * csv_number(one, 0, "voc_V"),
				.pmp_w = 60 * csv_number(one, 0, "pmp_W") },
			1e-4);
	}
	assert_close(csv_number(output_of("ivstc --procedure power --gamma "
					  "-1.2W/K --series 20 --parallel "
					  "3 " AT_800_45 " array.csv"),
				0, "pmp_W"),
		     60 * (module_truth(800, 45).pmp_w * 1.25 + 1.2 * 20),
		     1e-4);
}

Test(stc_procedures, steps_keep_their_shares)
{
	const double shades[] = { 0.3, 0.5, 0.85 };

	for (size_t k = 0; k < COUNT_OF(shades); k++) {
		struct true_device device =
			truth_device(&truth_test_module, 700, 55);
		struct true_device stc =
			truth_device(&truth_test_module, 1000, 25);

		device.light[2] = stc.light[2] = shades[k];

		struct curve curve = ramp_of(&device);

		write_curve("in.csv", &curve, "irradiance_Wm2,cell_temp_C",
			    "700,55");

		const char *rows =
			translated("--procedure 1 " DATASHEET " in.csv");

		assert_points(rows, truth_key_points(&stc), 0.015);
		cr_assert_eq(csv_number(rows, 0, "steps"), 1);
		cr_assert(csv_has_flag(rows, 0, "steps_translated"));
		cr_assert_str_eq(csv_cell(rows, 0, "procedure"), "2-stepped");
	}
}

Test(stc_procedures, procedure_3_between_two_curves)
{
	write_exposure("a.csv", 700, 15);
	write_exposure("b.csv", 1100, 55);

	const char *rows = translated(
		"--procedure 3 --to-irradiance 800 --to-temp 25 a.csv b.csv");

	assert_points(rows, module_truth(800, 25), 0.004);
	assert_within(csv_number(rows, 0, "stc_weight1"), 0.75, 1e-9);
	cr_assert(!csv_has_flag(rows, 0, "outside_curves"));
	assert_fails(run("ivstc --procedure 3 a.csv b.csv"), 1,
		     "a line that misses");
	assert_fails(run("ivstc --procedure 3 a.csv"), 1, "two or three");
	assert_fails(run("ivstc --procedure 3 a.csv a.csv"), 1, "misses");
	assert_fails(run("ivstc --procedure 3 a.csv b.csv a.csv b.csv"), 1,
		     "not 4");
}

Test(stc_procedures, procedure_3_among_three_noisy_curves)
{
	const double corners[][2] = { { 800, 15 }, { 1100, 20 }, { 1000, 55 } };
	struct random random = random_seeded(3);

	for (size_t k = 0; k < COUNT_OF(corners); k++) {
		struct true_device device = truth_device(
			&truth_test_module, corners[k][0], corners[k][1]);
		struct curve curve = ramp_of(&device);

		truth_add_noise(&curve, &random, 0.02, 0.01);
		write_curve(formatted("%zu.csv", k), &curve,
			    "irradiance_Wm2,cell_temp_C",
			    formatted("%g,%g", corners[k][0], corners[k][1]));
	}

	const char *rows = translated("--procedure 3 ?.csv");

	assert_points(rows, module_truth(1000, 25), 0.003);
	cr_assert_eq(csv_number(rows, 0, "steps"), 0);
	rows = translated("--procedure 3 --to-irradiance 1200 ?.csv");
	assert_points(rows, module_truth(1200, 25), 0.006);
	cr_assert(csv_has_flag(rows, 0, "outside_curves"));
}
