#include "analysis/sweeps.h"
#include "num/stats.h"
#include "support/run.h"

enum { TRIALS = 300, FEW_TRIALS = 40 };

static struct trial trial;

struct errors {
	double isc[TRIALS], voc[TRIALS], pmp[TRIALS];
	size_t count;
};

static double percent_off(double value, double truth)
{
	return known_or(100 * fabs(value / truth - 1), INFINITY);
}

static void note_errors(struct errors *errors, const struct analysis *analysis)
{
	const struct key_points *p = &analysis->points;

	errors->isc[errors->count] = percent_off(p->isc_a, trial.truth.isc_a);
	errors->voc[errors->count] = percent_off(p->voc_v, trial.truth.voc_v);
	errors->pmp[errors->count++] = percent_off(p->pmp_w, trial.truth.pmp_w);
}

static void assert_errors(struct errors *errors, double share, double isc_pct,
			  double voc_pct, double pmp_pct)
{
	assert_within(quantile(errors->isc, errors->count, share), 0, isc_pct);
	assert_within(quantile(errors->voc, errors->count, share), 0, voc_pct);
	assert_within(quantile(errors->pmp, errors->count, share), 0, pmp_pct);
}

static void assert_accuracy(enum trouble trouble, double isc_pct,
			    double voc_pct, double pmp_pct)
{
	struct random random = random_seeded(100 + trouble);
	struct errors errors = { .count = 0 };

	while (errors.count < TRIALS) {
		trial_draw(&trial, &random, trouble);
		note_errors(&errors, analysed(&trial.curve));
	}
	assert_errors(&errors, 0.95, isc_pct, voc_pct, pmp_pct);
}

Test(key_points, in_even_light)
{
	assert_accuracy(EVEN_LIGHT, 0.15, 0.10, 0.20);
}

Test(key_points, with_one_substring_shaded)
{
	assert_accuracy(ONE_SHADED, 0.25, 0.10, 0.40);
}

Test(key_points, with_inrush_and_a_spike)
{
	assert_accuracy(INRUSH_AND_SPIKE, 0.20, 0.10, 0.25);
}

/* Spoil even-light sweeps one way; no step must be seen, and every sweep must
 * have the flag, if there is one. */
static struct errors errors_when(void (*spoil)(struct random *), enum flag flag,
				 uint64_t seed, size_t trials)
{
	struct random random = random_seeded(seed);
	struct errors errors = { .count = 0 };

	while (errors.count < trials) {
		trial_draw(&trial, &random, EVEN_LIGHT);
		spoil(&random);

		const struct analysis *analysis = analysed(&trial.curve);

		cr_assert_eq(analysis->steps, 0, "trial %zu", errors.count);
		cr_assert(flag == FLAG_COUNT ||
				  flags_has(&analysis->flags, flag),
			  "trial %zu", errors.count);
		note_errors(&errors, analysis);
	}
	return errors;
}

/* The worst errors must stay within these. */
static void assert_survives(void (*spoil)(struct random *), enum flag flag,
			    double isc_pct, double voc_pct, double pmp_pct)
{
	struct errors errors = errors_when(spoil, flag, 5, FEW_TRIALS);

	assert_errors(&errors, 1, isc_pct, voc_pct, pmp_pct);
}

static void add_noise(struct random *random, double share)
{
	truth_add_noise(&trial.curve, random, share / 2 * trial.truth.voc_v,
			share * trial.truth.isc_a);
}

static void shuffle(struct random *random)
{
	struct sample *s = trial.curve.samples;

	for (size_t k = trial.curve.count; k-- > 0;) {
		size_t other = random_bits(random) % (k + 1);
		struct sample held = s[other];

		s[other] = s[k];
		s[k] = (struct sample){ held.voltage_v, held.current_a, NAN };
	}
}

Test(key_points, do_not_depend_on_the_order)
{
	struct random random = random_seeded(3);

	for (int k = 0; k < FEW_TRIALS; k++) {
		trial_draw(&trial, &random, (enum trouble)(k % 3));

		struct key_points ordered = analysed(&trial.curve)->points;

		shuffle(&random);
		cr_assert_arr_eq(&analysed(&trial.curve)->points, &ordered,
				 sizeof ordered, "trial %d", k);
	}
}

static void repeat_every_sample(struct random *random)
{
	for (size_t k = 0; k < 400; k++)
		curve_append(&trial.curve, trial.curve.samples[k]);
	shuffle(random);
}

Test(key_points, with_repeated_samples)
{
	assert_survives(repeat_every_sample, FLAG_COUNT, 0.3, 0.2, 0.4);
}

static void quantise_to_eight_bits(struct random *random)
{
	double step_v = trial.truth.voc_v / 200,
	       step_a = trial.truth.isc_a / 200;

	truth_charge(&trial.curve, &trial.device, 1000, 1.6);
	add_noise(random, random_uniform(random, 0, 0.002));
	for (size_t k = 0; k < trial.curve.count; k++) {
		struct sample *s = &trial.curve.samples[k];

		s->voltage_v = step_v * round(s->voltage_v / step_v);
		s->current_a = step_a * round(s->current_a / step_a);
	}
}

Test(key_points, from_a_coarse_converter)
{
	assert_survives(quantise_to_eight_bits, FLAG_COUNT, 0.3, 0.3, 0.3);
}

static void run_past_both_axes(struct random *random)
{
	truth_ramp(&trial.curve, &trial.device, 150, 1.15 * trial.truth.voc_v,
		   -1.49);
	add_noise(random, 0.001);
}

Test(key_points, past_both_axes)
{
	assert_survives(run_past_both_axes, FLAG_COUNT, 0.2, 0.15, 0.3);
}

static void clamp_current_past_voc(struct random *random)
{
	(void)random;
	truth_ramp(&trial.curve, &trial.device, 100, 0,
		   1.13 * trial.truth.voc_v);
	for (size_t k = 0; k < trial.curve.count; k++)
		trial.curve.samples[k].current_a =
			fmax(trial.curve.samples[k].current_a, 0);
}

Test(key_points, when_the_current_rests_at_zero_past_voc)
{
	assert_survives(clamp_current_past_voc, FLAG_COUNT, 0.01, 0.05, 0.01);
}

static void stop_short_of_both_axes(struct random *random)
{
	truth_ramp(&trial.curve, &trial.device, 150, 0.2 * trial.truth.voc_v,
		   truth_voltage_v(&trial.device, 0.3 * trial.truth.isc_a));
	add_noise(random, 0.002);
}

Test(key_points, extrapolated_ends_are_close_and_flagged)
{
	assert_survives(stop_short_of_both_axes, FLAG_ISC_EXTRAPOLATED, 0.5,
			0.8, 0.4);
	assert_survives(stop_short_of_both_axes, FLAG_VOC_EXTRAPOLATED, 0.5,
			0.8, 0.4);
}

static void take_a_dozen_samples(struct random *random)
{
	(void)random;
	truth_ramp(&trial.curve, &trial.device, 12, 0, trial.truth.voc_v);
}

Test(key_points, of_a_sparse_curve)
{
	assert_survives(take_a_dozen_samples, FLAG_COUNT, 0.1, 0.1, 0.2);
}

static void add_many_spikes(struct random *random)
{
	for (size_t k = 6; k < 190; k += 12 + random_bits(random) % 20) {
		double size = random_uniform(random, 0.1, 1) * (k % 2 ? 1 : -1);

		trial.curve.samples[k].current_a += size * trial.truth.isc_a;
		if (k % 3 == 0)
			trial.curve.samples[k + 1].current_a +=
				size * trial.truth.isc_a;
	}
}

Test(key_points, with_single_and_double_spikes)
{
	assert_survives(add_many_spikes, FLAG_SPIKES_REMOVED, 0.3, 0.2, 0.4);
}

static void start_with_a_level_inrush(struct random *random)
{
	for (size_t k = 1 + random_bits(random) % 4; k-- > 0;)
		trial.curve.samples[k].current_a *= 2;
}

static void start_with_a_ringing_inrush(struct random *random)
{
	truth_charge(&trial.curve, &trial.device, 2000, 1.6);
	add_noise(random, 0.002);
	for (int k = 0; k < 200; k++)
		trial.curve.samples[k].current_a *=
			1 + exp(-k / 15.0) * cos(k / 4.0);
}

Test(key_points, after_a_level_inrush)
{
	assert_survives(start_with_a_level_inrush, FLAG_INRUSH_REMOVED, 0.3,
			0.2, 0.4);
}

Test(key_points, after_a_ringing_inrush)
{
	assert_survives(start_with_a_ringing_inrush, FLAG_INRUSH_REMOVED, 0.3,
			0.1, 0.2);
}

/* What an oscilloscope shows: the wait for the switch, the charge, and the
 * discharge, with either sense of current and either idle voltage. */
static void record_the_whole_cycle(struct random *random)
{
	static struct curve charge;
	double idle_v = random_bits(random) % 2 ? trial.truth.voc_v : 0;
	double drain_a = random_bits(random) % 2 ? -trial.truth.isc_a : 0;

	truth_charge(&charge, &trial.device, 200, 1.6);

	double step_s = charge.samples[1].time_s;
	struct sample last = charge.samples[199];

	trial.curve.count = 0;
	for (int k = -60; k < 0; k++)
		curve_append(&trial.curve,
			     (struct sample){ idle_v, 0, k * step_s });
	for (int k = 0; k < 200; k++)
		curve_append(&trial.curve, charge.samples[k]);
	for (int k = 1; k < 300; k++)
		curve_append(&trial.curve,
			     (struct sample){ last.voltage_v * exp(-k / 80.0),
					      drain_a * exp(-k / 80.0),
					      last.time_s + k * step_s });
	add_noise(random, 0.002);
}

Test(key_points, ignore_an_idle_lead_in_and_a_discharge_tail)
{
	assert_survives(record_the_whole_cycle, FLAG_COUNT, 0.3, 0.15, 0.4);
}

static void drown_in_noise(struct random *random)
{
	truth_charge(&trial.curve, &trial.device, 4000, 1.6);
	add_noise(random, 0.03);
}

Test(key_points, average_heavy_noise_away)
{
	assert_survives(drown_in_noise, FLAG_NOISY, 0.8, 0.8, 1.5);
}

static void degrade_badly(struct random *random)
{
	double unit_ohm = trial.truth.voc_v / trial.truth.isc_a;

	trial.device.rs_ohm = random_uniform(random, 0.05, 0.6) * unit_ohm;
	trial.device.rsh_ohm = random_uniform(random, 1.5, 10) * unit_ohm;
	trial.truth = truth_key_points(&trial.device);
	truth_charge(&trial.curve, &trial.device, 200, 4);
	add_noise(random, 0.002);
}

Test(key_points, of_curves_with_a_low_fill_factor)
{
	assert_survives(degrade_badly, FLAG_COUNT, 0.6, 0.3, 0.5);
}

static struct analysis *part_of_the_test_module(double from_v, double to_v)
{
	trial.device = truth_device(&truth_test_module, 1000, 25);
	truth_ramp(&trial.curve, &trial.device, 80, from_v, to_v);
	return analysed(&trial.curve);
}

Test(key_points, are_unknown_where_the_sweep_did_not_go)
{
	struct analysis *a = part_of_the_test_module(0, 28);

	assert_close(a->points.isc_a, 9.6927, 1e-5);
	cr_assert(isnan(a->points.voc_v) && flags_has(&a->flags, FLAG_NO_VOC));
	cr_assert(isnan(a->points.pmp_w) && flags_has(&a->flags, FLAG_NO_MPP));

	a = part_of_the_test_module(34, 39.5);
	assert_close(a->points.voc_v, 39.4489, 1e-4);
	cr_assert(isnan(a->points.isc_a) && flags_has(&a->flags, FLAG_NO_ISC));
	cr_assert(isnan(a->points.pmp_w));
}

Test(key_points, a_voc_point_does_not_hide_a_missing_knee)
{
	part_of_the_test_module(0, 15);
	curve_append(&trial.curve, (struct sample){ 39.4489, 0, NAN });
	cr_assert(isnan(analysed(&trial.curve)->points.pmp_w));
}

Test(key_points, a_switch_that_opens_early_is_not_voc)
{
	part_of_the_test_module(0, 25);
	for (int k = 0; k < 30; k++)
		curve_append(&trial.curve, (struct sample){ 25.1, 0, NAN });
	cr_assert(isnan(analysed(&trial.curve)->points.voc_v));
}

Test(key_points, use_the_voltage_read_before_unless_it_is_absurd)
{
	struct analysis *a = part_of_the_test_module(0, 34);
	struct flags none = { 0 };

	analyse(a, &trial.curve, 39.4, &none);
	cr_assert_eq(a->points.voc_v, 39.4);
	cr_assert(flags_has(&a->flags, FLAG_STOPPED_EARLY));

	part_of_the_test_module(0, 39.5);
	analyse(a, &trial.curve, 3.94, &none);
	assert_close(a->points.voc_v, 39.4489, 1e-4);
	cr_assert(flags_has(&a->flags, FLAG_VOC_MISMATCH));
}

Test(key_points, a_clipped_channel_is_noticed_without_being_told)
{
	struct analysis *a = part_of_the_test_module(0, 39.5);

	for (size_t k = 0; k < 80; k++)
		trial.curve.samples[k].current_a =
			fmin(trial.curve.samples[k].current_a, 8.5);
	analysed(&trial.curve);
	cr_assert(flags_has(&a->flags, FLAG_CURRENT_CLIPPED));
	cr_assert(isnan(a->points.isc_a) && isnan(a->points.pmp_w));

	part_of_the_test_module(0, 39.5);
	for (size_t k = 0; k < 80; k++)
		trial.curve.samples[k].voltage_v =
			fmin(trial.curve.samples[k].voltage_v, 35);
	analysed(&trial.curve);
	cr_assert(flags_has(&a->flags, FLAG_VOLTAGE_CLIPPED));
	cr_assert(isnan(a->points.voc_v) && isnan(a->points.pmp_w));
}

Test(key_points, noise_alone_never_gives_a_power)
{
	struct random random = random_seeded(9);

	for (int k = 0; k < 2000; k++) {
		size_t count = 10 + random_bits(&random) % 200;

		trial.curve.count = 0;
		while (trial.curve.count < count)
			curve_append(
				&trial.curve,
				(struct sample){
					k % 2 ? 0.1 * (double)trial.curve.count
					      : 0,
					0, NAN });
		truth_add_noise(&trial.curve, &random, 0.02, 0.01);
		if (!isnan(analysed(&trial.curve)->points.pmp_w))
			cr_assert_fail("trial %d of %zu samples", k, count);
	}
}

Test(key_points, absurd_values_that_all_pass_for_spikes_are_no_curve)
{
	static const double scatter[][2] = {
		{ 248.0625, 999.9375 },	 { 248.0625, 998.375 },
		{ 227.8125, 1031.4375 }, { 31.8125, 621.375 },
		{ 99.875, 211.3125 },	 { 167.9375, -600.9375 },
	};

	for (size_t k = 0; k < 6; k++)
		curve_append(&trial.curve,
			     (struct sample){ 1e-3 * scatter[k][0],
					      1e170 * scatter[k][1], NAN });

	const struct analysis *a = analysed(&trial.curve);

	cr_assert_eq(a->curve.count, 0);
	cr_assert(flags_has(&a->flags, FLAG_TOO_FEW_POINTS));
}

Test(key_points, a_resistor_is_no_generator)
{
	for (int k = 0; k < 50; k++)
		curve_append(&trial.curve,
			     (struct sample){ k, 0.1 * k + 0.01, NAN });
	cr_assert_not(analysed(&trial.curve)->has_curve);
}

Test(key_points, a_current_clipped_short_of_the_peak_is_noticed)
{
	struct random random = random_seeded(8);
	int noticed = 0;

	for (int n = 0; n < FEW_TRIALS; n++) {
		trial_draw(&trial, &random, EVEN_LIGHT);
		for (size_t k = 0; k < 200; k++)
			trial.curve.samples[k].current_a =
				fmin(trial.curve.samples[k].current_a,
				     0.96 * trial.truth.isc_a);
		noticed += flags_has(&analysed(&trial.curve)->flags,
				     FLAG_CURRENT_CLIPPED);
	}
	cr_assert_geq(noticed, FEW_TRIALS - 4);
}

Test(key_points, a_spike_on_a_sparse_knee_is_removed_or_flagged)
{
	trial.device = truth_device(&truth_test_module, 1000, 25);
	for (size_t at = 22; at < 26; at++) {
		truth_ramp(&trial.curve, &trial.device, 30, 0, 39.45);
		trial.curve.samples[at].current_a += 0.7;

		const struct analysis *a = analysed(&trial.curve);

		cr_assert(fabs(a->points.pmp_w / 292.582 - 1) < 0.005 ||
				  flags_has(&a->flags, FLAG_ROUGH_PEAK),
			  "sample %zu", at);
	}
}

Test(key_points, a_spike_on_a_noisy_sparse_knee_seldom_passes)
{
	struct random random = random_seeded(12);
	int passed = 0, right = 0;

	for (int n = 0; n < TRIALS; n++) {
		trial_draw_device(&trial, &random);
		trial_charge(&trial, &random, 20 + random_bits(&random) % 25,
			     0.002);

		struct sample *s = trial.curve.samples;

		while (s->voltage_v < trial.truth.vmp_v)
			s++;
		s->current_a +=
			random_uniform(&random, 0.04, 0.12) * trial.truth.isc_a;

		const struct analysis *a = analysed(&trial.curve);
		bool is_right =
			percent_off(a->points.pmp_w, trial.truth.pmp_w) < 1;

		right += is_right;
		passed += !is_right && !flags_has(&a->flags, FLAG_ROUGH_PEAK);
	}
	cr_assert_leq(passed, TRIALS / 50, "%d passed, %d right", passed,
		      right);
	cr_assert_geq(right, TRIALS * 9 / 10);
}

/* 1 % of Isc, with the five to twelve cycles of the mains in a sweep. */
static void add_hum(struct random *random)
{
	double per_sample = random_uniform(random, 5, 12) * 2 * M_PI / 200;
	double phase = random_uniform(random, 0, 2 * M_PI);

	for (size_t k = 0; k < 200; k++)
		trial.curve.samples[k].current_a +=
			0.01 * trial.truth.isc_a *
			sin(phase + per_sample * (double)k);
}

Test(key_points, hum_is_flagged_and_mostly_averaged_out_of_isc)
{
	struct errors errors =
		errors_when(add_hum, FLAG_CURRENT_RISES, 13, TRIALS);

	assert_errors(&errors, 0.9, 0.7, 0.2, 1.2);
}

Test(key_points, two_unlike_sweeps_in_one_are_not_called_dark)
{
	struct analysis *a = part_of_the_test_module(0, 39.45);

	for (size_t k = 0; k < 80; k++)
		curve_append(
			&trial.curve,
			(struct sample){ trial.curve.samples[k].voltage_v + 0.1,
					 trial.curve.samples[k].current_a / 2,
					 NAN });
	analysed(&trial.curve);
	cr_assert(flags_has(&a->flags, FLAG_PASSES_DIFFER) &&
		  isnan(a->points.pmp_w));
}
