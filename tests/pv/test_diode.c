#include "pv/module.h"
#include "support/run.h"
#include "support/truth.h"

static const struct diode test_module = { 9.7, 1e-10, 0.3, 1.0 / 400, 1.56 };

Test(diode, gives_the_published_key_points)
{
	struct key_points p = diode_key_points(&test_module);

	assert_within(p.isc_a, 9.6927, 5e-5);
	assert_within(p.voc_v, 39.4489, 5e-5);
	assert_within(p.pmp_w, 292.582, 5e-4);
}

Test(diode, agrees_with_the_separate_model_in_both_directions)
{
	struct true_device d = truth_device(&truth_test_module, 1000, 25);

	for (int volts = -1; volts < 45; volts++) {
		double i = truth_current_a(&d, volts);

		assert_within(diode_current_a(&test_module, volts), i, 1e-9);
		assert_within(diode_voltage_v(&test_module, i), volts, 1e-7);
	}
}

Test(diode, has_closed_forms_without_resistances)
{
	struct diode ideal = { 2, 1e-9, 0, 0, 0.03 };

	assert_close(diode_voltage_v(&ideal, 0), 0.03 * log(2e9 + 1), 1e-14);
	assert_close(diode_current_a(&ideal, 0.6), 2 - 1e-9 * expm1(20), 1e-14);
	cr_assert(isinf(diode_voltage_v(&ideal, 2.1)));
}

Test(diode, scales_to_a_plant_without_overflow)
{
	struct diode plant = diode_scaled(&test_module, 38, 93);

	assert_close(diode_key_points(&plant).pmp_w, 292.582 * 38 * 93, 2e-6);
	cr_assert(isfinite(diode_current_a(&plant, 1e6)));
}

Test(module, a_datasheet_predicts_other_conditions)
{
	struct random random = random_seeded(1);

	for (int trial = 0; trial < 30; trial++) {
		struct true_module module = truth_random_module(&random);
		struct datasheet sheet = truth_datasheet(&module);
		struct true_device field = truth_device(&module, 600, 60);
		struct module_model model;

		cr_assert(module_model_derive(&model, &sheet));

		struct diode diode =
			module_model_at(&model, (struct conditions){ 600, 60 });

		assert_close(diode_key_points(&model.stc).vmp_v, sheet.vmp_v,
			     1e-7);
		assert_close(diode_key_points(&diode).pmp_w,
			     truth_key_points(&field).pmp_w, 0.002);
	}
}

Test(module, square_and_round_knees_are_met_and_impossible_ones_refused)
{
	const double peaks[][2] = { { 0.97, 0.86 },
				    { 0.8, 0.7 },
				    { 0.6, 0.6 } };
	struct datasheet sheet = { 10, 50, .alpha.per_k = NAN,
				   .beta.per_k = NAN, .gamma.per_k = NAN };
	struct module_model model;

	for (int k = 0; k < 3; k++) {
		sheet.imp_a = 10 * peaks[k][0];
		sheet.vmp_v = 50 * peaks[k][1];
		cr_assert(module_model_derive(&model, &sheet));
		assert_close(diode_key_points(&model.stc).imp_a, sheet.imp_a,
			     1e-7);
	}
	sheet.imp_a = 3;
	cr_assert_not(module_model_derive(&model, &sheet));
}
