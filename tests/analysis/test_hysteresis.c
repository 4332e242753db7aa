#include "analysis/sweeps.h"
#include "support/run.h"

#define CAP0_F 2.9e-6
#define SLOPE_FV 0.78e-6

static struct curve curve;

static double static_current_a(double junction_v)
{
	return 0.85 - 2e-9 * expm1(junction_v / 0.028) - junction_v / 40;
}

/* The junction is driven, so that the model is explicit: a triangle, or with
 * `rounded` a cosine, from -1.2 V to just past Voc and back. */
static void write_split(double frequency_hz, double noise, bool rounded,
			int count)
{
	struct random random = random_seeded(61);
	const double swing_v = 1.76;

	curve.count = 0;
	for (int k = 0; k < count; k++) {
		double phase = k / 1000.0;
		double up = rounded ? (1 - cos(2 * M_PI * phase)) / 2
				    : 1 - fabs(1 - 2 * phase);
		double rate = rounded	    ? M_PI * sin(2 * M_PI * phase)
			      : phase < 0.5 ? 2
					    : -2;
		double vd = -1.2 + swing_v * up;
		double i = static_current_a(vd) - (CAP0_F + SLOPE_FV * vd) *
							  swing_v * rate *
							  frequency_hz;

		curve_append(&curve, (struct sample){ vd - 0.03 * i, i,
						      phase / frequency_hz });
	}
	truth_add_noise(&curve, &random, noise * 0.55, noise * 0.85);
	write_scratch("split.csv", curve_as_csv(&curve));
}

static double static_pmp_w(void)
{
	double best_w = 0;

	for (int mv = 0; mv < 560; mv++) {
		double i = static_current_a(mv / 1e3);

		best_w = fmax(best_w, i * (mv / 1e3 - 0.03 * i));
	}
	return best_w;
}

Test(hysteresis, finds_the_capacitance_line)
{
	const double frequencies_hz[] = { 500, 1000, 2500 };

	for (int k = 0; k < 6; k++) {
		write_split(frequencies_hz[k / 2], 0.0003, k % 2, 1000);

		const char *row = output_of("ivanalyze --hysteresis split.csv");

		assert_close(csv_number(row, 0, "cap0_F"), CAP0_F, 0.015);
		assert_close(csv_number(row, 0, "cap_slope_FV"), SLOPE_FV,
			     0.07);
		cr_assert_gt(csv_number(row, 0, "dynamic_r2"), 0.999);
		cr_assert_lt(csv_number(row, 0, "rising_pmp_W"),
			     static_pmp_w());
		cr_assert_gt(csv_number(row, 0, "falling_pmp_W"),
			     static_pmp_w());
	}
}

Test(hysteresis, curves_gives_the_static_curve_and_its_conductance)
{
	write_split(2500, 0, false, 1000);

	const char *rest =
		output_of("ivanalyze --hysteresis --curves split.csv");

	for (size_t k = 100; k < 1000; k += 150) {
		double i = csv_number(rest, k, "current_A");

		assert_within(
			i,
			static_current_a(csv_number(rest, k, "voltage_V") +
					 0.03 * i),
			2e-4);
	}
	assert_close(csv_number(rest, 200, "conductance_S"), -1 / 40.03, 0.01);
	assert_close(csv_number(rest, 200, "measured_conductance_S"),
		     -1 / 40.0 - SLOPE_FV * 1.76 * 5000, 0.01);
	cr_assert_eq(csv_number(rest, 800, "direction"), -1);
}

Test(hysteresis, a_known_capacitance_corrects_one_way_and_only_once)
{
	const char *correct = "ivanalyze --cell-capacitance 2.9uF,0.78uF/V";

	write_split(2500, 0.0003, false, 500);
	cr_assert_lt(csv_number(output_of("ivanalyze split.csv"), 0, "pmp_W"),
		     0.97 * static_pmp_w());
	assert_close(csv_number(output_of("%s split.csv", correct), 0, "pmp_W"),
		     static_pmp_w(), 0.001);
	assert_close(csv_number(output_of("%s --curves split.csv | %s", correct,
					  correct),
				0, "pmp_W"),
		     static_pmp_w(), 0.001);
	assert_fails(run("cut -d, -f2,3 split.csv | %s", correct), 1,
		     "no time_s");
	cr_assert(csv_has_flag(output_of("ivanalyze --hysteresis split.csv"), 0,
			       "one_direction"));
}

Test(hysteresis, a_known_lifetime_corrects_a_fast_charge)
{
	const char *sweep =
		"ivsweep --simulate --carrier-lifetime 1ms --time 20ms";

	cr_assert_lt(csv_number(output_of("%s | ivanalyze", sweep), 0, "pmp_W"),
		     285);
	assert_close(
		csv_number(output_of("%s | ivanalyze --carrier-lifetime 1ms",
				     sweep),
			   0, "pmp_W"),
		292.582, 0.001);
}

Test(hysteresis, a_wide_split_is_flagged_and_averaged_unasked)
{
	const char *pair = "cd $SHARED/data/jv-analyser && ivanalyze";

	need_shared("data/jv-analyser");

	const char *apart =
		output_of("%s eclab_forward.mpt eclab_backward.mpt", pair);
	const char *joined = output_of(
		"(echo voltage_V,current_A; for way in forward backward; do "
		"tail -n +57 $SHARED/data/jv-analyser/eclab_$way.mpt | "
		"awk '{ print -$7 \",\" $8 / 1000 }'; done) | ivanalyze");

	cr_assert(csv_has_flag(joined, 0, "hysteresis"));
	assert_close(csv_number(joined, 0, "pmp_W"),
		     (csv_number(apart, 0, "pmp_W") +
		      csv_number(apart, 1, "pmp_W")) /
			     2,
		     0.002);
}

Test(hysteresis, a_slope_within_the_noise_is_left_empty)
{
	write_split(100, 0.003, false, 1000);

	const char *row = output_of("ivanalyze --hysteresis split.csv");

	cr_assert(csv_has_flag(row, 0, "capacitance_rough"));
	cr_assert_str_empty(csv_cell(row, 0, "cap_slope_FV"));
	assert_within(csv_number(row, 0, "cap0_F"), CAP0_F,
		      3 * csv_number(row, 0, "cap0_se_F"));
}
