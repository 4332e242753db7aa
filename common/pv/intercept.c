#include "pv/intercept.h"

#include "num/array.h"
#include "num/regression.h"
#include "num/stats.h"

#define AGREEMENT_SIGMAS 3.3
#define ROUGH_ISC 0.001
#define MOST_ERROR 0.02 /* a standard error above this share is no result */

/* The widest gaps that are bridged: a share of the voltage of the first knee,
 * and of the current of the last plateau. */
#define WIDEST_ISC_GAP 0.42
#define WIDEST_VOC_GAP 0.55

/* n Ns kT/q as a share of Voc: a weak prior that steadies an extrapolation. */
#define USUAL_BEND 0.04
#define USUAL_BEND_DEVIATION 0.02

enum { WINDOWS = 7 };

struct estimate {
	double value, error, resistance_ohm;
};

struct ladder {
	struct estimate rungs[WINDOWS];
	size_t count;
	double slack; /* a difference between windows that proves nothing */
};

/* Add the estimate of a wider window, unless it contradicts a narrower one. */
static bool climb(struct ladder *ladder, struct estimate wider)
{
	if (!isfinite(wider.value) || !isfinite(wider.error))
		return true;
	for (size_t k = 0; k < ladder->count; k++) {
		const struct estimate *const narrow = &ladder->rungs[k];
		const double variance =
			greater(squared(narrow->error) - squared(wider.error),
				squared(narrow->error) / 4);

		if (squared(wider.value - narrow->value) >
		    squared(AGREEMENT_SIGMAS) * variance +
			    squared(ladder->slack))
			return false;
	}
	ladder->rungs[ladder->count++] = wider;
	return true;
}

static struct intercept conclude(const struct ladder *ladder, double gap,
				 double widest_gap)
{
	const struct intercept none = { NAN, NAN, gap };

	if (ladder->count == 0 || gap > widest_gap)
		return none;

	const struct estimate *const best = &ladder->rungs[ladder->count - 1];

	if (best->error >
	    (gap > INTERCEPT_NEAR ? 1 : 5) * MOST_ERROR * best->value)
		return none;
	return (struct intercept){ best->value, best->resistance_ohm, gap };
}

static struct estimate estimate_isc(const struct line_sums *sums,
				    const struct scale *scale)
{
	const struct line line = line_solve(sums);
	const double noise_a = scale_noise_a(scale, line.slope);
	const bool has_slope = -line.slope * sqrt(line.spread_x) > 2 * noise_a;

	return (struct estimate){ line_at(&line, 0),
				  noise_a * line_leverage(&line, 0),
				  has_slope ? -1 / line.slope : NAN };
}

struct intercept intercept_isc(const struct curve *curve,
			       const struct scale *scale,
			       const struct outline *outline)
{
	static const double reaches[WINDOWS] = { 0.06, 0.11, 0.18, 0.27,
						 0.38, 0.5,  0.62 };
	const struct sample *const s = curve->samples;
	const struct segment *const first = outline->segments;
	const double knee_v = outline->nodes[first->top].voltage_v;
	const size_t end = outline->nodes[first->top].end;
	/* Hum misleads a narrow window, and a wide one averages it away. */
	struct ladder ladder = { .slack = 2 * outline_ripple_a(outline) };
	struct line_sums sums = { 0 };
	size_t k = outline->nodes->first;
	const double start_v = k > 0 ? 0 : greater(s->voltage_v, 0);

	for (size_t window = 0; window < WINDOWS; window++) {
		const double reach_v =
			start_v + reaches[window] * (knee_v - start_v);

		for (; k < end && (s[k].voltage_v <= reach_v || sums.xx == 0);
		     k++)
			line_add(&sums, s[k].voltage_v, s[k].current_a);

		const struct estimate estimate = estimate_isc(&sums, scale);
		/* A window that is noisy, or narrow against the gap it has to
		 * bridge, could only veto a better one by chance. */
		const bool is_rough =
			(estimate.error > ROUGH_ISC * estimate.value ||
			 reach_v < 3 * start_v) &&
			window < WINDOWS / 2;

		if (!is_rough && !climb(&ladder, estimate))
			break;
	}
	const double top_v = outline->nodes[outline->node_count - 1].voltage_v;

	return conclude(&ladder, start_v / top_v,
			WIDEST_ISC_GAP * knee_v / top_v);
}

/* The last leg of a curve, with x the current as a share of its plateau's:
 *
 *	V - top = c0 + c1 x + c2 (ln(1 - x) + x)
 *
 * That is exact for a diode, and a parabola for anything else. */
struct leg {
	const struct sample *samples;
	size_t count;
	double plateau_a, top_v, gap;
	double noise_v;
};

static struct estimate estimate_voc(struct normal_equations equations,
				    const struct leg *leg)
{
	double c[3];

	normal_add(&equations, (const double[]){ 0, 0, 1 },
		   USUAL_BEND * leg->top_v,
		   squared(leg->noise_v / (USUAL_BEND_DEVIATION * leg->top_v)));
	if (!normal_solve(&equations, c))
		return (struct estimate){ NAN, NAN, NAN };

	const double value_variance =
		normal_variance(&equations, (const double[]){ 1, 0, 0 });
	const double slope_variance =
		normal_variance(&equations, (const double[]){ 0, 1, 0 });
	const bool has_slope = -c[1] > 2 * leg->noise_v * sqrt(slope_variance);

	return (struct estimate){ leg->top_v + c[0],
				  leg->noise_v * sqrt(value_variance),
				  has_slope ? -c[1] / leg->plateau_a : NAN };
}

static struct leg find_leg(const struct curve *curve, const struct scale *scale,
			   const struct outline *outline)
{
	const struct segment *const last =
		&outline->segments[outline->segment_count - 1];
	const struct node *const nodes = outline->nodes;
	const size_t first = nodes[last->top].first;
	const size_t plateau = last->first + (last->top - last->first) * 2 / 3;
	struct leg leg = {
		.samples = curve->samples + first,
		.count = curve->count - first,
		.plateau_a = nodes[plateau].current_a,
		.top_v = nodes[last->last].voltage_v,
	};
	double least_a = INFINITY;

	for (size_t k = 0; k < leg.count; k++)
		least_a = lesser(least_a, leg.samples[k].current_a);
	leg.gap = leg.plateau_a > 0 ? greater(least_a, 0) / leg.plateau_a : 1;

	/* The leg takes up roughly a tenth of the voltage. */
	leg.noise_v = hypot(scale->noise_v,
			    0.1 * leg.top_v * scale->noise_a / leg.plateau_a);
	return leg;
}

struct intercept intercept_voc(const struct curve *curve,
			       const struct scale *scale,
			       const struct outline *outline)
{
	static const double reaches[] = { 0.06, 0.15, 0.3, 0.5, 0.75 };
	const struct leg leg = find_leg(curve, scale, outline);
	struct normal_equations rings[COUNT_OF(reaches)];
	struct ladder ladder = { .count = 0 };

	for (size_t ring = 0; ring < COUNT_OF(reaches); ring++)
		rings[ring] = (struct normal_equations){ .unknowns = 3 };
	for (size_t k = 0; k < leg.count && leg.gap <= WIDEST_VOC_GAP; k++) {
		const double x = leg.samples[k].current_a / leg.plateau_a;
		const double reach = (fabs(x) - leg.gap) / (1 - leg.gap);
		size_t ring = 0;

		while (ring < COUNT_OF(reaches) && reach > reaches[ring])
			ring++;
		/* However far they are, the samples astride the axis count. */
		if (ring == COUNT_OF(reaches) && k > 0 && x < 0 &&
		    leg.samples[k - 1].current_a > 0)
			ring--;
		if (ring < COUNT_OF(reaches))
			normal_add_sized(
				&rings[ring], 3,
				(const double[]){ 1, x, log(1 - x) + x },
				leg.samples[k].voltage_v - leg.top_v, 1);
	}
	for (size_t ring = 0; ring < COUNT_OF(reaches); ring++) {
		if (ring > 0)
			normal_merge(rings, &rings[ring]);
		if (rings->count >= 2 &&
		    !climb(&ladder, estimate_voc(*rings, &leg)))
			break;
	}

	/* One sample on the axis, far from the others, is still a reading. */
	const struct sample *const end = &leg.samples[leg.count - 1];

	if (ladder.count == 0 &&
	    fabs(end->current_a) < INTERCEPT_NEAR / 3 * leg.plateau_a)
		return (struct intercept){ end->voltage_v, NAN, leg.gap };
	return conclude(&ladder, leg.gap, WIDEST_VOC_GAP);
}
