#include "pv/timing.h"

#include "num/regression.h"
#include "num/stats.h"

#define CHARGED 0.98   /* of Voc */
#define UNFINISHED 0.1 /* of the last plateau's current */
#define GOOD_SHARE 0.7 /* of the record, for the charge to take */
#define USUAL_VMP 0.8  /* of Voc */
#define WASTEFUL_SHARE 0.2
#define CAPACITOR_MISFIT 0.006 /* of the voltage swing */
#define KNEE_DELAY 1.1	       /* the charge takes this x C Voc/Isc */

enum { ENOUGH_SAMPLES = 100 };

/* When the voltage passes a level for good; the end if it never does. */
static double time_of_passing(const struct curve *curve, double level_v,
			      size_t *samples_before)
{
	const struct sample *const s = curve->samples;
	size_t k = 1;

	while (k < curve->count && !(s[k].voltage_v >= level_v &&
				     (k + 1 == curve->count ||
				      s[k + 1].voltage_v >= 0.99 * level_v)))
		k++;
	*samples_before = k;
	if (k == curve->count || !(s[k].voltage_v > s[k - 1].voltage_v))
		return s[k - 1].time_s;
	return s[k].time_s -
	       (s[k].time_s - s[k - 1].time_s) *
		       lesser(1, (s[k].voltage_v - level_v) /
					 (s[k].voltage_v - s[k - 1].voltage_v));
}

/* Fit V = V0 + Q/C + R I, where R is that of the cable. The long rest at Voc
 * is left out, since an offset in the current would add up there. */
static double implied_load_f(const struct curve *curve, double until_s)
{
	enum { OFFSET, ELASTANCE, CABLE, UNKNOWNS };
	const struct sample *const s = curve->samples;
	struct normal_equations equations = { .unknowns = UNKNOWNS };
	double charge_c = 0, jitter = 0, c[UNKNOWNS];
	size_t k = 0;

	for (; k < curve->count && s[k].time_s <= until_s; k++) {
		if (k > 0)
			charge_c += (s[k].time_s - s[k - 1].time_s) *
				    (s[k].current_a + s[k - 1].current_a) / 2;
		if (k > 1)
			jitter += fabs(s[k].voltage_v - 2 * s[k - 1].voltage_v +
				       s[k - 2].voltage_v);
		normal_add_sized(
			&equations, UNKNOWNS,
			(const double[]){ 1, charge_c, s[k].current_a },
			s[k].voltage_v - s->voltage_v, 1);
	}
	if (k <= UNKNOWNS)
		return NAN;
	if (s[k - 1].current_a > s->current_a / 2 ||
	    !normal_solve(&equations, c) || c[CABLE] < 0)
		normal_fix(&equations, CABLE, 0);
	if (!normal_solve(&equations, c) || c[ELASTANCE] <= 0)
		return NAN;

	const double swing_v = s[k - 1].voltage_v - s->voltage_v;
	const double misfit_v =
		sqrt(normal_residual(&equations, c) / (double)k);
	/* The mean jitter is twice the noise; with few samples, it also covers
	 * the roughness of the integral. */
	const double allowed_v =
		jitter / (double)k + CAPACITOR_MISFIT * swing_v;

	return misfit_v < allowed_v ? 1 / c[ELASTANCE] : NAN;
}

/* How long a charge that was cut short would have gone on; without a Voc, the
 * least that it could have. */
static double time_to_finish_s(const struct analysis *analysis, double load_f,
			       double voc_v)
{
	const struct outline *const outline = &analysis->outline;
	const struct node *const end = &outline->nodes[outline->node_count - 1];
	const double plateau_a = end->current_a / analysis->end_share;

	const double least_voc_v =
		known_or(analysis->points.vmp_v, end->voltage_v) / USUAL_VMP;

	return load_f *
	       greater(0, KNEE_DELAY * known_or(voc_v, least_voc_v) -
				  end->voltage_v) /
	       plateau_a;
}

/* A capacitor that was sized to reach CHARGED must pass, noise and all. */
static bool is_unfinished(const struct analysis *analysis)
{
	const struct curve *const curve = &analysis->curve;

	return analysis->end_share > UNFINISHED &&
	       !(curve->samples[curve->count - 1].voltage_v >
		 (CHARGED - 0.01) * analysis->points.voc_v);
}

static void judge_size(struct timing *timing, const struct analysis *analysis,
		       size_t samples_before, double load_f, double voc_v)
{
	const struct curve *const record = &analysis->sequence.curve;
	const double record_s = record->samples[record->count - 1].time_s -
				record->samples->time_s;
	double needed_s = timing->sweep_time_s;

	if (samples_before < ENOUGH_SAMPLES &&
	    needed_s < WASTEFUL_SHARE * record_s) {
		flags_set(&timing->flags, FLAG_CAPACITOR_TOO_SMALL);
	} else if (is_unfinished(analysis) && !isnan(load_f)) {
		flags_set(&timing->flags, FLAG_CAPACITOR_TOO_LARGE);
		needed_s += time_to_finish_s(analysis, load_f, voc_v);
	} else {
		return;
	}
	timing->better_f = load_f * GOOD_SHARE * record_s / needed_s;
}

/* With a tiny capacitor there is no curve, only a rest at Voc. */
static double resting_voltage_v(const struct curve *record)
{
	const struct sample *const first = record->samples;
	const struct sample *const last = first + record->count - 1;

	return fabs(last->current_a) < UNFINISHED * first->current_a &&
			       first->voltage_v < last->voltage_v / 2
		       ? last->voltage_v
		       : NAN;
}

struct timing timing_assess(struct analysis *analysis, double stated_f,
			    double expected_voc_v)
{
	const struct sequence *const sequence = &analysis->sequence;
	const struct curve *const record = &sequence->curve;
	struct timing timing = { NAN, NAN, NAN, NAN, { { 0 } } };
	size_t samples_before;

	if (!sequence->timed || record->count < 2)
		return timing;

	const double start_s = record->samples->time_s;
	const double end_s = record->samples[record->count - 1].time_s;
	const double voc_v =
		known_or(analysis->points.voc_v, resting_voltage_v(record));

	if (!(end_s > start_s) || (!analysis->has_curve && isnan(voc_v)))
		return timing;
	timing.inrush_time_s = analysis->cleaning.inrush_end_s - start_s;
	if (sequence->branch_count > 1 ||
	    (sequence->branch_count == 1 && !sequence->branches->rising)) {
		timing.sweep_time_s =
			(end_s - start_s) / (double)sequence->branch_count;
		return timing;
	}
	timing.sweep_time_s =
		time_of_passing(record, CHARGED * voc_v, &samples_before) -
		start_s;
	if (analysis->has_curve && analysis_samples(analysis, &analysis->spare))
		timing.load_f = implied_load_f(
			&analysis->spare, start_s + 1.3 * timing.sweep_time_s);
	judge_size(&timing, analysis, samples_before,
		   known_or(timing.load_f, stated_f),
		   known_or(voc_v, expected_voc_v));
	return timing;
}
