#include "pv/hysteresis.h"

#include "num/stats.h"

#define SPLIT 0.02 /* of Pmp or Voc */

static bool has_direction(const struct sequence *sequence, bool rising)
{
	for (size_t k = 0; k < sequence->branch_count; k++)
		if (sequence->branches[k].rising == rising)
			return true;
	return false;
}

static bool analyse_direction(struct hysteresis *hysteresis,
			      const struct sequence *sequence, bool rising)
{
	hysteresis->samples.count = 0;
	for (size_t b = 0; b < sequence->branch_count; b++) {
		const struct branch *const branch = &sequence->branches[b];

		for (size_t k = 0;
		     k < branch->count && branch->rising == rising; k++)
			if (!curve_append(
				    &hysteresis->samples,
				    sequence->curve.samples[branch->first + k]))
				return false;
	}
	return analyse(&hysteresis->part, &hysteresis->samples, NAN,
		       &(struct flags){ { 0 } });
}

static struct key_points mean_points(const struct key_points *a,
				     const struct key_points *b)
{
	const double vmp_v = (a->vmp_v + b->vmp_v) / 2;
	const double pmp_w = (a->pmp_w + b->pmp_w) / 2;

	return (struct key_points){ (a->isc_a + b->isc_a) / 2,
				    (a->voc_v + b->voc_v) / 2, pmp_w / vmp_v,
				    vmp_v, pmp_w };
}

/* The part holds the falling direction, and `rising_flags` the other's. */
static void adopt_means(struct analysis *analysis,
			const struct hysteresis *hysteresis,
			const struct flags *rising_flags)
{
	const struct analysis *const part = &hysteresis->part;

	analysis->has_curve = true;
	analysis->points =
		mean_points(&hysteresis->rising, &hysteresis->falling);
	analysis->r_sc_ohm = analysis->r_oc_ohm = NAN;
	analysis->outline = part->outline;
	analysis->steps = part->steps;
	analysis->peak_count = part->peak_count;
	for (size_t k = 0; k < part->peak_count; k++)
		analysis->peaks[k] = part->peaks[k];
	analysis->flags = part->flags;
	flags_merge(&analysis->flags, rising_flags);
	if (isnan(analysis->points.isc_a))
		flags_clear(&analysis->flags, FLAG_ISC_EXTRAPOLATED);
	if (isnan(analysis->points.voc_v))
		flags_clear(&analysis->flags, FLAG_VOC_EXTRAPOLATED);
	flags_set(&analysis->flags, FLAG_SEVERAL_PASSES);
	flags_set(&analysis->flags, FLAG_HYSTERESIS);
}

bool hysteresis_resolve(struct hysteresis *hysteresis,
			struct analysis *analysis)
{
	const struct sequence *const sequence = &analysis->sequence;

	hysteresis->rising = hysteresis->falling = unknown_key_points;
	hysteresis->index = hysteresis->noise_v = NAN;
	hysteresis->has_both =
		has_direction(sequence, true) && has_direction(sequence, false);
	if (!hysteresis->has_both)
		return true;
	if (!analyse_direction(hysteresis, sequence, true))
		return false;

	const struct flags rising_flags = hysteresis->part.flags;

	hysteresis->rising = hysteresis->part.points;
	if (!analyse_direction(hysteresis, sequence, false))
		return false;
	hysteresis->falling = hysteresis->part.points;
	hysteresis->noise_v = hysteresis->part.scale.noise_v;
	hysteresis->index =
		1 - hysteresis->rising.pmp_w / hysteresis->falling.pmp_w;

	const struct scale *const scale = &hysteresis->part.scale;
	const double least = SPLIT + scale->noise_a / scale->current_a / 2;

	if (!(fabs(hysteresis->index) > least ||
	      fabs(1 - hysteresis->rising.voc_v / hysteresis->falling.voc_v) >
		      least))
		return true;
	adopt_means(analysis, hysteresis, &rising_flags);
	return analysis_keep_all(analysis);
}

void hysteresis_release(struct hysteresis *hysteresis)
{
	analysis_release(&hysteresis->part);
	curve_release(&hysteresis->samples);
}
