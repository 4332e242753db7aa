#include "io/read/polarity.h"

#include "num/stats.h"

/* The samples on one side of 0 V, with voltages counted outwards. Under light
 * the current falls off, or turns round, on the side that delivers power; on
 * the other side, and in the dark, it holds or grows. */
struct side {
	double sign;
	size_t count;
	double nearest_v, farthest_v, farthest_a;
	double inner_low_a, inner_high_a; /* near 0 V */
	size_t held;			  /* samples near the inner current */
	double held_v;			  /* the farthest of those */
};

#define INNER_SHARE 0.15 /* of a side's voltages */
#define LEAST_LIGHT 0.05 /* the inner current, as a share of the largest */

static double middle(double a, double b, double c)
{
	return greater(lesser(a, b), lesser(greater(a, b), c));
}

/* The median of three neighbours drops a spike. It is a point of the curve
 * even if the samples are in no order, since the curve is monotonic. */
static struct sample smoothed(const struct curve *curve, size_t index)
{
	if (curve->count < 8)
		return curve->samples[index];

	const size_t last = curve->count - 3;
	const size_t first = index == 0 ? 0 : index > last ? last : index - 1;
	const struct sample *const s = &curve->samples[first];

	return (struct sample){
		middle(s[0].voltage_v, s[1].voltage_v, s[2].voltage_v),
		middle(s[0].current_a, s[1].current_a, s[2].current_a), NAN
	};
}

static double inner_a(const struct side *side)
{
	return side->inner_high_a >= -side->inner_low_a ? side->inner_high_a
							: side->inner_low_a;
}

static void find_reach(struct side *side, const struct curve *curve)
{
	for (size_t k = 0; k < curve->count; k++) {
		const struct sample sample = smoothed(curve, k);
		const double outward_v = side->sign * sample.voltage_v;

		if (outward_v < 0)
			continue;
		side->count++;
		side->nearest_v = lesser(side->nearest_v, outward_v);
		if (outward_v > side->farthest_v) {
			side->farthest_v = outward_v;
			side->farthest_a = sample.current_a;
		}
	}
}

static struct side survey_side(const struct curve *curve, double sign)
{
	struct side side = { .sign = sign, .nearest_v = INFINITY };

	find_reach(&side, curve);

	const double inner_v = side.nearest_v +
			       INNER_SHARE * (side.farthest_v - side.nearest_v);

	for (size_t k = 0; k < curve->count && side.count; k++) {
		const struct sample sample = smoothed(curve, k);

		if (sign * sample.voltage_v < 0 ||
		    sign * sample.voltage_v > inner_v)
			continue;
		side.inner_low_a = lesser(side.inner_low_a, sample.current_a);
		side.inner_high_a =
			greater(side.inner_high_a, sample.current_a);
	}
	for (size_t k = 0; k < curve->count && inner_a(&side) != 0; k++) {
		const struct sample sample = smoothed(curve, k);

		if (sign * sample.voltage_v < 0 ||
		    sample.current_a / inner_a(&side) < 0.2)
			continue;
		side.held++;
		side.held_v = greater(side.held_v, sign * sample.voltage_v);
	}
	return side;
}

/* Noise has both signs near 0 V; light has one. */
static bool is_steady(const struct side *side, double share)
{
	return inner_a(side) != 0 &&
	       lesser(side->inner_high_a, -side->inner_low_a) <
		       share * fabs(inner_a(side));
}

static bool is_lit(const struct side *side, double largest_a)
{
	return is_steady(side, 0.5) && side->held >= 2 &&
	       fabs(inner_a(side)) > LEAST_LIGHT * largest_a &&
	       side->held_v > 0.1 * side->farthest_v &&
	       side->farthest_a / inner_a(side) < 0.7;
}

/* Nearly every curve is settled here, in one quick pass: its weight lies in
 * the first quadrant, and its current falls as its voltage rises. */
static bool is_plainly_ours(const struct curve *curve)
{
	double sum_v = 0, sum_a = 0, sum_w = 0;
	size_t delivering = 0;

	for (size_t k = 0; k < curve->count; k++) {
		const struct sample *const sample = &curve->samples[k];

		sum_v += sample->voltage_v;
		sum_a += sample->current_a;
		sum_w += sample->voltage_v * sample->current_a;
		delivering += sample->voltage_v > 0 && sample->current_a > 0;
	}
	return sum_v > 0 && sum_a > 0 && sum_w > 0 &&
	       2 * delivering > curve->count &&
	       sum_w * (double)curve->count < sum_v * sum_a;
}

static struct polarity polarity_of(const struct side *side, double delivered_a)
{
	return (struct polarity){ side->sign < 0, delivered_a < 0, false };
}

/* In the dark the larger current is the diode's, which we count as negative.
 * A sweep that stopped on the plateau shows only the sign of its current. */
static struct polarity without_knee(const struct side *plus,
				    const struct side *minus)
{
	const struct side *const steep =
		fabs(minus->farthest_a) > fabs(plus->farthest_a) ? minus : plus;
	const struct side *const other = steep == plus ? minus : plus;
	const struct side *const wide =
		minus->count > 9 * plus->count ? minus : plus;
	const double inner =
		lesser(fabs(inner_a(steep)),
		       other->count > 2 ? fabs(inner_a(other)) : INFINITY);

	if (fabs(steep->farthest_a) > 3 * inner)
		return polarity_of(steep, -steep->farthest_a);
	if (is_steady(wide, 0.1) &&
	    fabs(wide->farthest_a / inner_a(wide) - 1) < 0.3)
		return polarity_of(wide, inner_a(wide));
	return (struct polarity){ false, false, false };
}

static double mean_step_a(const struct curve *curve)
{
	double sum_a = 0;

	for (size_t k = 1; k < curve->count; k++)
		sum_a += fabs(curve->samples[k].current_a -
			      curve->samples[k - 1].current_a);
	return sum_a / (double)(curve->count - 1);
}

struct polarity polarity_find(const struct curve *curve)
{
	if (curve->count < 3 || is_plainly_ours(curve))
		return (struct polarity){ false, false, false };

	const struct side plus = survey_side(curve, 1);
	const struct side minus = survey_side(curve, -1);
	const double largest_a =
		greater(greater(fabs(plus.farthest_a), fabs(inner_a(&plus))),
			greater(fabs(minus.farthest_a), fabs(inner_a(&minus))));
	const bool plus_lit = is_lit(&plus, largest_a);
	const bool minus_lit = is_lit(&minus, largest_a);

	if (!plus_lit && !minus_lit)
		return without_knee(&plus, &minus);

	const struct side *const side =
		minus_lit && (!plus_lit || minus.held_v > plus.held_v) ? &minus
								       : &plus;
	struct polarity polarity = polarity_of(side, inner_a(side));

	polarity.certain = plus_lit != minus_lit && side->held >= 8 &&
			   mean_step_a(curve) < 0.08 * fabs(inner_a(side));
	return polarity;
}

/* The current at which the end past Voc runs level, or -INFINITY. A diode's
 * never does, so that is the instrument's limit. */
static double level_end_a(const struct curve *curve)
{
	double low_a = 0, high_a = 0, low_v = INFINITY, high_v = -INFINITY;
	double level_from_v = INFINITY, free_to_v = -INFINITY;
	size_t level = 0;

	for (size_t k = 0; k < curve->count; k++) {
		low_a = lesser(low_a, curve->samples[k].current_a);
		high_a = greater(high_a, curve->samples[k].current_a);
	}
	if (-low_a <= 0.1 * high_a)
		return -INFINITY;

	const double edge_a = 0.998 * low_a;

	for (size_t k = 0; k < curve->count; k++) {
		const double voltage_v = curve->samples[k].voltage_v;

		low_v = lesser(low_v, voltage_v);
		high_v = greater(high_v, voltage_v);
		if (curve->samples[k].current_a <= edge_a) {
			level++;
			level_from_v = lesser(level_from_v, voltage_v);
		} else {
			free_to_v = greater(free_to_v, voltage_v);
		}
	}

	const double margin_v = 0.01 * (high_v - low_v);

	return level >= 3 && level + 3 <= curve->count &&
			       high_v - level_from_v > margin_v &&
			       high_v - free_to_v > margin_v &&
			       free_to_v < level_from_v + 5 * margin_v
		       ? edge_a
		       : -INFINITY;
}

bool compliance_remove(struct curve *curve, double limit_a)
{
	const double level_a = level_end_a(curve);
	const size_t count = curve->count;

	if (isinf(level_a) && !(limit_a > 0))
		return false;
	/* A limit that the samples pass was not in force. */
	for (size_t k = 0; k < count; k++)
		if (fabs(curve->samples[k].current_a) > 1.06 * limit_a)
			limit_a = NAN;
	curve->count = 0;
	for (size_t k = 0; k < count; k++) {
		const struct sample sample = curve->samples[k];

		if (sample.current_a > level_a &&
		    !(fabs(sample.current_a) >= 0.995 * limit_a))
			curve->samples[curve->count++] = sample;
	}
	return curve->count < count;
}
