#include "pv/charging.h"
#include "support/run.h"
#include "support/truth.h"

static const struct diode test_module = { 9.7, 1e-10, 0.3, 1.0 / 400, 1.56 };

static struct generator generator_of(struct diode diode, long series,
				     long parallel)
{
	struct key_points p = diode_key_points(&diode);

	return (struct generator){
		.datasheet = { .isc_a = p.isc_a,
			       .voc_v = p.voc_v,
			       .cells = 60 },
		.model = { diode, 0.0048, SILICON_BAND_GAP_EV, 0 },
		.has_model = true,
		.series = series,
		.parallel = parallel,
	};
}

static struct solar_array built(struct generator generator, const double *light,
				size_t count, struct cell_capacitance cell)
{
	struct solar_array array;
	struct array_layout layout = { &generator, light, count, 25,
				       .capacitance = cell };

	cr_assert(solar_array_build(&array, &layout));
	kept(array.sections);
	kept(array.kinds);
	return array;
}

static const double full_sun[] = { 1000 };
static const struct cell_capacitance none;

Test(transient, follows_mahmouds_equations_11_and_12)
{
	double iph = 2.37, i0 = 4e-3, vt = 22 / log(iph / i0), c = 0.1;
	struct solar_array array =
		built(generator_of((struct diode){ iph, i0, 0, 0, vt }, 1, 1),
		      full_sun, 1, none);
	struct transient transient = transient_begin(&array, array.voc_v);

	transient_connect(&transient, (struct load){ .capacitance_f = c });
	for (int k = 0; k <= 20; k++) {
		double t = 0.1 * k, growth = exp(t * (iph + i0) / (c * vt));
		struct sample s = transient_advance(&transient, t);

		assert_within(s.current_a, (iph + i0) / (1 + i0 / iph * growth),
			      2e-5 * iph);
		assert_within(s.voltage_v,
			      vt * log((iph + i0) / i0 *
				       (1 - iph / (iph + i0 * growth))),
			      2e-5 * 22);
	}

	struct charging charging = charging_follow(
		&array, &(struct charging_circuit){ c, 0, 0 }, 0.98);

	/* Equations 16, 18 and 20; and I2t is C x the area under the curve. */
	assert_close(charging.half_current_time_s, 0.928, 2e-3);
	assert_close(charging.max_di_dt_as,
		     (iph + i0) * (iph + i0) / (4 * c * vt), 1e-3);
	assert_close(charging.max_dv_dt_vs, 23.7, 1e-6);
	assert_close(charging.i2t_a2s,
		     c * ((iph + i0) * array.voc_v - vt * iph), 1e-4);
}

Test(transient, conserves_charge_in_any_light_and_with_any_cells)
{
	struct random random = random_seeded(3);

	for (int trial = 0; trial < 12; trial++) {
		double light[12], c = random_uniform(&random, 1e-4, 1e-2);
		struct cell_capacitance cell = { trial % 2 * 1e-4,
						 trial % 2 * 3e-5,
						 trial % 3 * 1e-4 };

		for (int k = 0; k < 12; k++)
			light[k] = 100 * (double)(random_bits(&random) % 11);

		struct solar_array array =
			built(generator_of(test_module, 2, 2), light, 12, cell);
		struct transient t = transient_begin(&array, array.voc_v);
		double end_s = 3 * c * array.voc_v / array.isc_a, charge = 0;

		transient_connect(&t, (struct load){ 0.2, c, -2, 0 });
		while (t.now.time_s < end_s) {
			struct sample from = t.now;

			transient_step(&t, end_s);
			charge += (t.now.time_s - from.time_s) *
				  (t.now.current_a + from.current_a) / 2;
			cr_assert_gt(t.now.current_a, -1e-4 * array.isc_a);
		}
		assert_close(charge,
			     c * (t.now.voltage_v - 0.2 * t.now.current_a + 2),
			     1e-4);
	}
}

/* In the dark, and far below the diode's knee, the cells are a capacitor. */
Test(transient, shares_the_cells_charge_with_the_load)
{
	struct solar_array array =
		built(generator_of(test_module, 2, 3), (double[]){ 0 }, 1,
		      (struct cell_capacitance){ 4e-3, 0, 0 });
	struct transient t = transient_begin(&array, 10);
	double cells_f = 4e-3 * 3 / 120;

	transient_connect(&t, (struct load){ .capacitance_f = 3e-4 });
	assert_close(t.now.current_a, 10 / (0.3 * 2 / 3), 1e-4);
	assert_close(transient_advance(&t, 1e-3).voltage_v,
		     10 * cells_f / (cells_f + 3e-4), 1e-4);
}

static double ramp_error_pct(double lifetime_s, double time_s, bool rising)
{
	struct solar_array array =
		built(generator_of(test_module, 1, 1), full_sun, 1,
		      (struct cell_capacitance){ .lifetime_s = lifetime_s });
	double from_v = rising ? 0 : array.voc_v, most_w = 0;
	struct transient t = transient_begin(&array, from_v);

	transient_connect(
		&t, (struct load){ 0, INFINITY, from_v,
				   (rising ? 1 : -1) * array.voc_v / time_s });
	while (t.now.time_s < time_s) {
		transient_step(&t, time_s);
		most_w = fmax(most_w, t.now.voltage_v * t.now.current_a);
	}
	return 100 * (most_w / 292.582 - 1);
}

/* Once the lifetime is a fifteenth of the sweep, the figures depend on how the
 * ramp starts, which the table does not say: those are held more loosely. */
Test(transient, gives_the_tabulated_errors_of_a_diffusion_capacitance)
{
	static const double lifetimes_s[] = { 2e-5, 2e-4, 2e-3 };
	static const double times_s[] = { 0.01, 0.03, 0.1, 0.3 };
	static const double table[3][4][2] = {
		{ { -.22, .23 }, { -.08, .08 }, { -.02, .02 }, { -.01, .01 } },
		{ { -1.8, 3.0 }, { -.7, .8 }, { -.2, .2 }, { -.07, .08 } },
		{ { -7.7, 104 }, { -4.3, 30 }, { -1.8, 3.1 }, { -.7, .8 } },
	};

	for (int row = 0; row < 3; row++)
		for (int column = 0; column < 4; column++)
			for (int way = 0; way < 2; way++) {
				double value = table[row][column][way];
				double share = row == 2 && column < 2 ? 0.17
					       : fabs(value) == 0.2   ? 0.2
								      : 0.04;

				assert_within(ramp_error_pct(lifetimes_s[row],
							     times_s[column],
							     way == 0),
					      value,
					      0.01 + share * fabs(value));
			}
}

Test(solar_array, agrees_with_the_separate_model_in_shade)
{
	struct true_device d = truth_device(&truth_test_module, 1000, 25);
	struct solar_array array =
		built(generator_of(test_module, 1, 1),
		      (double[]){ 500, 1000, 1000 }, 3, none);
	struct key_points p = solar_array_key_points(&array);

	d.light[0] = 0.5;

	struct key_points truth = truth_key_points(&d);

	assert_close(p.isc_a, truth.isc_a, 1e-4);
	assert_close(p.voc_v, truth.voc_v, 1e-7);
	assert_close(p.pmp_w, truth.pmp_w, 5e-4);
	assert_close(solar_array_current_a(&array, 33), truth_current_a(&d, 33),
		     1e-7);
}

Test(solar_array, adds_the_currents_of_unlike_strings)
{
	struct true_device dim = truth_device(&truth_test_module, 200, 25);
	struct true_device sunny = truth_device(&truth_test_module, 1000, 25);
	struct solar_array array =
		built(generator_of(test_module, 1, 3),
		      (double[]){ 1000, 200, 1000 }, 3, none);

	cr_assert_eq(array.kind_count, 2);
	for (int volts = 0; volts < 41; volts += 2)
		assert_within(solar_array_current_a(&array, volts),
			      2 * truth_current_a(&sunny, volts) +
				      truth_current_a(&dim, volts),
			      1e-7);
}

Test(solar_array, finds_its_point_from_any_earlier_one)
{
	struct random random = random_seeded(8);
	struct diode no_shunt = { 9.7, 1e-16, 0.1, 0, 1.0 };
	double light[] = { 1000, 0, 400, 990, 3, 1000 };
	struct solar_array array =
		built(generator_of(no_shunt, 2, 1), light, 6, none);
	double expected_a[50];

	for (int k = 0; k < 50; k++) {
		expected_a[k] = solar_array_current_a(&array, 2 * k - 5);
		cr_assert(k == 0 || expected_a[k] <= expected_a[k - 1]);
	}
	for (int trial = 0; trial < 500; trial++) {
		int k = (int)(random_bits(&random) % 50);

		assert_within(solar_array_current_a(&array, 2 * k - 5),
			      expected_a[k], 1e-8);
	}
}
