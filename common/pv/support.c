#include "pv/support.h"

#include "num/stats.h"
#include "pv/clipping.h"

#define DARK_SIGMAS 3.0
#define DARK_SHARE 1e-3 /* of the forward current */

/* How much more power could hide between two samples, as a share of Pmp. */
#define SPARSE_GAP 0.09
#define HOPELESS_GAP 0.33

#define NOISY_SHARE 0.02
#define MANY_SPIKES 0.1
#define RISE_SHARE 0.008
#define HIGHEST_FF 0.9

enum { EARLY_SAMPLES = 16 };

bool curve_is_dark(const struct curve *curve, const struct scale *scale)
{
	const struct sample *const s = curve->samples;
	const double forward_a = -s[curve->count - 2].current_a;
	struct tally early_a = { 0 };

	if (!(scale->current_a > 0) ||
	    !isfinite(scale->current_a * scale->voltage_v))
		return true;
	for (size_t k = 0;
	     k < EARLY_SAMPLES && s[k].voltage_v < scale->voltage_v; k++)
		tally_add(&early_a, s[k].current_a);
	return greater(early_a.mean, scale->current_a / 2) <
		       DARK_SIGMAS * scale->noise_a ||
	       scale->current_a < DARK_SHARE * forward_a;
}

bool curve_is_falling(const struct outline *outline)
{
	const double first_a = outline->nodes->current_a;

	return first_a > 0 && outline->rise_a < first_a / 2;
}

static void withdraw_mpp(struct analysis *analysis)
{
	analysis->points.vmp_v = analysis->points.imp_a = NAN;
	analysis->points.pmp_w = NAN;
}

/* Whether a higher peak could lie before the first node or after the last. */
static bool may_peak_outside(const struct analysis *analysis)
{
	const struct outline *const outline = &analysis->outline;
	const struct segment *const last =
		&outline->segments[outline->segment_count - 1];
	const struct node *const end = &outline->nodes[last->last];
	const double pmp_w = analysis->points.pmp_w;
	const double voc_v = analysis->points.voc_v;

	if (!(node_power_w(outline->nodes) < pmp_w))
		return true;
	if (!last->has_peak)
		return end->current_a * known_or(voc_v, 3 * end->voltage_v) >
		       pmp_w;
	/* One knee does not take a quarter of Voc: there is a step ahead. */
	return end->voltage_v < 0.75 * voc_v && end->current_a * voc_v > pmp_w;
}

/* As current never rises, power between two nodes is at most the first one's
 * current times the second one's voltage. */
static double hidden_share(const struct analysis *analysis)
{
	const struct outline *const outline = &analysis->outline;
	double most_w = 0;

	for (size_t k = 1; k < outline->node_count; k++)
		most_w = greater(most_w, (outline->nodes[k - 1].current_a -
					  2 * outline->nodes[k - 1].noise_a) *
						 outline->nodes[k].voltage_v);
	return most_w / analysis->points.pmp_w - 1;
}

static void check_mpp(struct analysis *analysis)
{
	const double hidden = hidden_share(analysis);

	if (hidden > SPARSE_GAP)
		flags_set(&analysis->flags, FLAG_SPARSE);
	if (hidden > HOPELESS_GAP || may_peak_outside(analysis)) {
		flags_set(&analysis->flags, FLAG_NO_MPP);
		withdraw_mpp(analysis);
	}
}

static void check_clipping(struct analysis *analysis, const struct flags *known)
{
	const enum clipping current = flags_has(known, FLAG_CURRENT_CLIPPED)
					      ? CLIPPING_PLAIN
					      : current_clipping(analysis);

	if (current == CLIPPING_POSSIBLE)
		flags_set(&analysis->flags, FLAG_LEVEL_TOP);
	if (current == CLIPPING_PLAIN) {
		flags_set(&analysis->flags, FLAG_CURRENT_CLIPPED);
		analysis->points.isc_a = analysis->r_sc_ohm = NAN;
		analysis->peak_count = 0;
		withdraw_mpp(analysis);
	}
	if (flags_has(known, FLAG_VOLTAGE_CLIPPED) ||
	    voltage_looks_clipped(analysis)) {
		flags_set(&analysis->flags, FLAG_VOLTAGE_CLIPPED);
		analysis->points.voc_v = analysis->r_oc_ohm = NAN;
		analysis->peak_count = 0;
		withdraw_mpp(analysis);
	}
}

/* Whatever made the samples, it was no generator if these do not hold. */
static void check_order(struct analysis *analysis)
{
	const struct key_points *const points = &analysis->points;

	if (!(points->isc_a <= 0 || points->voc_v <= 0 || points->pmp_w <= 0 ||
	      points->vmp_v > points->voc_v))
		return;
	flags_set(&analysis->flags, FLAG_NOT_A_CURVE);
	analysis->points = unknown_key_points;
	analysis->r_sc_ohm = analysis->r_oc_ohm = NAN;
	analysis->peak_count = 0;
}

void withdraw_unsupported(struct analysis *analysis, const struct flags *known)
{
	const struct scale *const scale = &analysis->scale;
	const double first_a = analysis->outline.nodes->current_a;

	check_mpp(analysis);
	check_clipping(analysis, known);
	check_order(analysis);
	if (scale->noise_a > NOISY_SHARE * scale->current_a ||
	    scale->noise_v > NOISY_SHARE * scale->voltage_v ||
	    (double)analysis->cleaning.spikes >
		    2 + MANY_SPIKES * (double)analysis->curve.count)
		flags_set(&analysis->flags, FLAG_NOISY);
	if (analysis->outline.rise_a > RISE_SHARE * first_a + scale->noise_a)
		flags_set(&analysis->flags, FLAG_CURRENT_RISES);
	if (fill_factor(&analysis->points) > HIGHEST_FF)
		flags_set(&analysis->flags, FLAG_IMPLAUSIBLE_FF);
	if (analysis->sequence.branch_count > 1)
		flags_set(&analysis->flags, FLAG_SEVERAL_PASSES);
}
