#include "pv/analysis.h"

#include <stdlib.h>

#include "num/array.h"
#include "num/stats.h"
#include "pv/inrush.h"
#include "pv/intercept.h"
#include "pv/knee.h"
#include "pv/sort.h"
#include "pv/support.h"

enum { LEAST_SAMPLES = 5 };

#define INRUSH_EXCESS 1.1
/* The current falls about this far by a knee's peak. */
#define PEAKED_STEP 0.06

/* voc_pre_V against the curve's own Voc: worth a flag, and beyond belief. */
#define VOC_MISMATCH 0.02
#define VOC_DISBELIEF 0.1

static void forget(struct analysis *analysis)
{
	analysis->scale = (struct scale){ 0, 0, NAN, NAN };

	analysis->has_curve = false;
	analysis->points = unknown_key_points;
	analysis->r_sc_ohm = analysis->r_oc_ohm = analysis->end_share = NAN;
	analysis->steps = analysis->peak_count = 0;
	analysis->flags = (struct flags){ 0 };
}

bool analysis_keep_all(struct analysis *analysis)
{
	analysis->cleaning = (struct cleaning){ 0, 0, NAN };
	if (!curve_copy(&analysis->curve, &analysis->sequence.curve))
		return false;
	sort_by_voltage(analysis->curve.samples, analysis->curve.count,
			analysis->spare.samples);
	return true;
}

static bool take_samples(struct analysis *analysis, const struct curve *raw)
{
	double *const weights =
		array_reserve(analysis->weights, &analysis->weight_capacity,
			      raw->count, sizeof *weights);

	if (weights)
		analysis->weights = weights;
	if (!weights || !curve_reserve(&analysis->spare, raw->count) ||
	    !curve_copy(&analysis->sequence.curve, raw))
		return false;
	sequence_trace(&analysis->sequence, analysis->spare.samples);
	return analysis_keep_all(analysis);
}

/* Clean the curve and outline it; returns why that failed, or FLAG_COUNT. */
static enum flag prepare(struct analysis *analysis)
{
	const struct sequence *const sequence = &analysis->sequence;
	const bool is_charge = sequence->timed && sequence->branch_count == 1 &&
			       sequence->branches->rising;

	curve_drop_copies(&analysis->curve);
	if (analysis->curve.count < LEAST_SAMPLES)
		return FLAG_TOO_FEW_POINTS;
	analysis->scale = scale_measure(&analysis->curve);
	/* Passes that are far apart look like noise. */
	if (curve_is_dark(&analysis->curve, &analysis->scale))
		return sequence->branch_count > 1 &&
				       analysis->scale.current_a > 0
			       ? FLAG_PASSES_DIFFER
			       : FLAG_DARK;
	analysis->cleaning = curve_clean(&analysis->curve, &analysis->scale,
					 analysis->spare.samples);
	outline_draw(&analysis->outline, &analysis->curve, &analysis->scale);
	inrush_remove(&analysis->curve, &analysis->scale, &analysis->outline,
		      is_charge, &analysis->cleaning);
	if (analysis->outline.node_count < LEAST_SAMPLES - 1)
		return FLAG_TOO_FEW_POINTS;
	return curve_is_falling(&analysis->outline) ? FLAG_COUNT
						    : FLAG_NOT_A_CURVE;
}

/* Across a cable, an inrush raises the voltage too, and so passes for spikes.
 * Only its time tells. */
static void recognise_inrush(struct analysis *analysis)
{
	const struct curve *const record = &analysis->sequence.curve;
	struct cleaning *const cleaning = &analysis->cleaning;
	const double high_a =
		INRUSH_EXCESS * analysis->outline.nodes->current_a;
	size_t count = 0;

	while (count < record->count &&
	       record->samples[count].current_a > high_a)
		count++;
	if (count <= cleaning->inrush ||
	    count > cleaning->inrush + cleaning->spikes)
		return;
	cleaning->spikes -= count - cleaning->inrush;
	cleaning->inrush = count;
	cleaning->inrush_end_s = record->samples[count - 1].time_s;
}

static void find_isc(struct analysis *analysis)
{
	const struct intercept isc = intercept_isc(
		&analysis->curve, &analysis->scale, &analysis->outline);

	analysis->points.isc_a = isc.value;
	analysis->r_sc_ohm = isc.resistance_ohm;
	if (isnan(isc.value))
		flags_set(&analysis->flags, FLAG_NO_ISC);
	else if (isc.gap > INTERCEPT_NEAR)
		flags_set(&analysis->flags, FLAG_ISC_EXTRAPOLATED);
}

static void find_voc(struct analysis *analysis, double voc_pre_v)
{
	const struct outline *const outline = &analysis->outline;
	const struct intercept voc =
		intercept_voc(&analysis->curve, &analysis->scale, outline);
	const bool reached = voc.gap <= INTERCEPT_NEAR && !isnan(voc.value);
	/* Short of the axis, a step may lie ahead: only a lower Voc is odd. */
	const double excess =
		reached ? fabs(voc_pre_v / voc.value - 1)
			: 1 - voc_pre_v / outline->nodes[outline->node_count -
							 1]
						  .voltage_v;

	analysis->r_oc_ohm = voc.resistance_ohm;
	analysis->end_share = voc.gap;
	analysis->points.voc_v = excess < VOC_DISBELIEF ? voc_pre_v : voc.value;
	if (excess > VOC_MISMATCH)
		flags_set(&analysis->flags, FLAG_VOC_MISMATCH);
	if (isnan(analysis->points.voc_v))
		flags_set(&analysis->flags, FLAG_NO_VOC);
	else if (!reached && !(excess < VOC_DISBELIEF))
		flags_set(&analysis->flags, FLAG_VOC_EXTRAPOLATED);
	else if (isnan(voc.value))
		flags_set(&analysis->flags, FLAG_STOPPED_EARLY);
}

/* At the foot of a step the lit part of the string stands somewhat below its
 * Voc, and the rest at its bypass drop. Crystalline silicon is assumed. */
static double bypassed_share(const struct analysis *analysis,
			     const struct segment *segment)
{
	const double bypass_drop = 0.04, bend = 0.045, resistive_drop = 0.07;
	const struct outline *const outline = &analysis->outline;
	const struct node *const foot = &outline->nodes[segment->last];

	if (segment->last + 1 == outline->node_count)
		return 0;

	const double load =
		clamp(foot->current_a / outline->nodes->current_a, 0, 0.98);
	const double lit = 1 + bend * log(1 - load) - resistive_drop * load;
	const double share = (lit - foot->voltage_v / analysis->points.voc_v) /
			     (lit + bypass_drop);

	return share < 0 ? 0 : share;
}

static double plateau_a(const struct outline *outline,
			const struct segment *segment)
{
	const size_t first = segment->first + (segment->first > 0);
	struct tally current_a = { 0 };

	for (size_t k = first; k <= first + (segment->top - first) / 2; k++)
		tally_add(&current_a, outline->nodes[k].current_a);
	return current_a.mean;
}

/* A step of about a tenth has a peak so slight that the samples may miss it. */
static bool may_hide_peak(const struct outline *outline, size_t index)
{
	const struct segment *const segment = &outline->segments[index];

	return index + 1 < outline->segment_count &&
	       plateau_a(outline, segment + 1) <
		       (1 - PEAKED_STEP) * plateau_a(outline, segment);
}

/* The fitted knee then tells: it peaks above the next plateau. */
static bool is_on_the_knee(const struct outline *outline,
			   const struct segment *segment, struct sample at)
{
	return at.current_a > plateau_a(outline, segment + 1) &&
	       at.voltage_v > outline->nodes[segment->first].voltage_v;
}

static void find_peaks(struct analysis *analysis)
{
	const struct outline *const outline = &analysis->outline;
	struct key_points *const points = &analysis->points;
	struct flags highest_doubts = { { 0 } };

	for (size_t k = 0; k < outline->segment_count; k++) {
		const struct segment *const segment = &outline->segments[k];

		if (!segment->has_peak && !may_hide_peak(outline, k))
			continue;

		struct flags doubts = { { 0 } };
		const struct sample at =
			knee_peak(&analysis->curve, &analysis->scale, outline,
				  segment, analysis->weights, &doubts);
		const double power_w = at.voltage_v * at.current_a;

		if (!segment->has_peak && !is_on_the_knee(outline, segment, at))
			continue;

		analysis->peaks[analysis->peak_count++] =
			(struct peak){ at.voltage_v, at.current_a, power_w,
				       plateau_a(outline, segment),
				       bypassed_share(analysis, segment) };
		if (!(power_w <= points->pmp_w)) {
			points->vmp_v = at.voltage_v;
			points->imp_a = at.current_a;
			points->pmp_w = power_w;
			highest_doubts = doubts;
		}
	}
	flags_merge(&analysis->flags, &highest_doubts);
}

bool analyse(struct analysis *analysis, const struct curve *raw,
	     double voc_pre_v, const struct flags *known)
{
	forget(analysis);
	if (!take_samples(analysis, raw))
		return false;

	const enum flag failure = prepare(analysis);

	if (failure != FLAG_COUNT) {
		flags_set(&analysis->flags, failure);
		return true;
	}
	analysis->has_curve = true;
	if (analysis->sequence.timed)
		recognise_inrush(analysis);
	analysis->steps = analysis->outline.segment_count - 1;
	if (analysis->steps)
		flags_set(&analysis->flags, FLAG_STEPPED);
	if (analysis->cleaning.inrush)
		flags_set(&analysis->flags, FLAG_INRUSH_REMOVED);
	if (analysis->cleaning.spikes)
		flags_set(&analysis->flags, FLAG_SPIKES_REMOVED);
	find_isc(analysis);
	find_voc(analysis, known_or(voc_pre_v, analysis->sequence.open_v));
	find_peaks(analysis);
	withdraw_unsupported(analysis, known);
	return true;
}

static bool was_kept(const struct curve *sorted, const struct sample *sample)
{
	size_t low = 0, high = sorted->count;

	while (low < high) {
		const size_t middle = low + (high - low) / 2;

		if (sample_precedes(&sorted->samples[middle], sample))
			low = middle + 1;
		else
			high = middle;
	}
	return low < sorted->count &&
	       !sample_precedes(sample, &sorted->samples[low]);
}

bool analysis_samples(const struct analysis *analysis, struct curve *samples)
{
	const struct sequence *const sequence = &analysis->sequence;
	size_t used = 0;

	if (sequence->branch_count == 0 && !sequence->timed)
		return curve_copy(samples, &analysis->curve);
	if (!curve_copy(samples, &sequence->curve))
		return false;
	if (samples->count == analysis->curve.count)
		return true;
	for (size_t k = 0; k < samples->count; k++)
		if (was_kept(&analysis->curve, &samples->samples[k]))
			samples->samples[used++] = samples->samples[k];
	samples->count = used;
	return true;
}

void analysis_release(struct analysis *analysis)
{
	curve_release(&analysis->sequence.curve);
	curve_release(&analysis->curve);
	curve_release(&analysis->spare);
	free(analysis->weights);
	analysis->weights = NULL;
	analysis->weight_capacity = 0;
}
