#include "pv/clean.h"

#include <string.h>

#include "num/stats.h"

/* A spike stands this many deviations clear, and this share of the scale. */
#define SPIKE_SIGMAS 5.5
#define LEAST_SPIKE 0.005

#define STEEPEST_LEG 20.0 /* -dI/dV, in units of the scale */

/* The last samples of a charge lie within this share of the voltage. */
#define BUNCHED 0.025

enum { WITNESSES = 5, MAJORITY = 3, SETTLED_SAMPLES = 3 };

void curve_drop_copies(struct curve *curve)
{
	struct sample *const s = curve->samples;
	size_t copies = 0, half_copies = 0, used = 1;

	for (size_t k = 1; k < curve->count; k++) {
		const bool same_v = s[k].voltage_v == s[k - 1].voltage_v;
		const bool same_i = s[k].current_a == s[k - 1].current_a;

		copies += same_v && same_i;
		half_copies += same_v != same_i;
	}
	if (copies <= curve->count / 8 ||
	    2 * half_copies > curve->count - copies)
		return;
	for (size_t k = 1; k < curve->count; k++)
		if (s[k].voltage_v != s[used - 1].voltage_v ||
		    s[k].current_a != s[used - 1].current_a)
			s[used++] = s[k];
	curve->count = used;
}

/* The currents of up to WITNESSES samples from `first` on that exceed the
 * limit (sign 1) or fall short of it (-1), less those that do not. */
static long vote(const struct curve *curve, long first, double limit_a,
		 double sign)
{
	long balance = 0;

	for (long k = first; k < first + WITNESSES; k++)
		if (k >= 0 && k < (long)curve->count)
			balance +=
				sign * (curve->samples[k].current_a - limit_a) >
						0
					? 1
					: -1;
	return balance;
}

/* A sample, and where those of a clearly lower and higher voltage are. */
struct suspect {
	long index, below, above; /* below: one past the last of those */
	double clear_a;		  /* a difference that noise does not make */
};

/* A spike makes the curve rise. The samples on its other side must agree, or a
 * run of bad ones would condemn its neighbours. */
static bool is_high(const struct curve *curve, const struct suspect *suspect)
{
	const struct sample *const s = curve->samples;
	const long below = suspect->below;
	const double limit_a = s[suspect->index].current_a - suspect->clear_a;

	if (below < MAJORITY)
		return s->current_a < limit_a && vote(curve, suspect->index + 1,
						      limit_a, -1) == WITNESSES;
	/* A majority needs one of the nearest three, which is quick to test. */
	return lesser(s[below - 1].current_a,
		      lesser(s[below - 2].current_a, s[below - 3].current_a)) <
		       limit_a &&
	       vote(curve, below - WITNESSES, limit_a, -1) > 0 &&
	       vote(curve, suspect->above, limit_a, -1) >= 0;
}

static bool is_low(const struct curve *curve, const struct suspect *suspect)
{
	const struct sample *const s = curve->samples;
	const long above = suspect->above;
	const double limit_a = s[suspect->index].current_a + suspect->clear_a;

	return above + MAJORITY <= (long)curve->count &&
	       greater(s[above].current_a, greater(s[above + 1].current_a,
						   s[above + 2].current_a)) >
		       limit_a &&
	       vote(curve, above, limit_a, 1) > 0 &&
	       vote(curve, suspect->below - WITNESSES, limit_a, 1) >= 0;
}

/* In the bunch at Voc no voltage is clearly higher, but a current far below
 * those of the same voltage is a spike too. */
static bool is_under_bunch(const struct curve *curve,
			   const struct suspect *suspect, double far_a)
{
	const double limit_a = curve->samples[suspect->index].current_a + far_a;

	return limit_a < 0 && suspect->above - suspect->below > 2 * WITNESSES &&
	       vote(curve, suspect->above - WITNESSES, limit_a, 1) > 0;
}

static void drop_rises(struct curve *curve, const struct scale *scale,
		       struct sample *kept)
{
	const struct sample *const s = curve->samples;
	const long count = (long)curve->count;
	const double clear_v = SPIKE_SIGMAS * scale->noise_v;
	struct suspect at = { .clear_a = SPIKE_SIGMAS * scale->noise_a +
					 LEAST_SPIKE * scale->current_a };
	const double far_a = at.clear_a + STEEPEST_LEG * scale->current_a *
						  clear_v / scale->voltage_v;
	size_t used = 0;

	for (; at.index < count; at.index++) {
		const double voltage_v = s[at.index].voltage_v;

		while (s[at.below].voltage_v < voltage_v - clear_v)
			at.below++;
		while (at.above < count &&
		       s[at.above].voltage_v <= voltage_v + clear_v)
			at.above++;
		if (!is_high(curve, &at) && !is_low(curve, &at) &&
		    !is_under_bunch(curve, &at, far_a))
			kept[used++] = s[at.index];
	}
	if (used < curve->count)
		memcpy(curve->samples, kept, used * sizeof *kept);
	curve->count = used;
}

/* The square of a sample's distance from the line through two others, in
 * deviations of that distance. `unit` holds the reciprocals of the noises. */
static double offset_squared(const struct sample *from, const struct sample *s,
			     const struct sample *to, struct sample unit)
{
	const double dx = (to->voltage_v - from->voltage_v) * unit.voltage_v;
	const double dy = (to->current_a - from->current_a) * unit.current_a;
	const double x = (s->voltage_v - from->voltage_v) * unit.voltage_v;
	const double y = (s->current_a - from->current_a) * unit.current_a;
	const double length2 = dx * dx + dy * dy, along = x * dx + y * dy;

	return squared(x * dy - y * dx) * length2 /
	       (squared(length2) + squared(along) + squared(length2 - along) +
		1);
}

/* Drop the spikes that hide in the fall of the curve. Without a spike its
 * neighbours lie in line; without the corner of a step they do not. */
static void drop_kinks(struct curve *curve, const struct scale *scale)
{
	struct sample *const s = curve->samples;
	const double least = LEAST_SPIKE / SPIKE_SIGMAS;
	const struct sample unit = {
		1 / (scale->noise_v + least / 2 * scale->voltage_v),
		1 / (scale->noise_a + least / 2 * scale->current_a), 0
	};
	size_t used = 0;

	for (size_t k = 0; k < curve->count; k++) {
		if (used >= 2 && k + 2 < curve->count) {
			const struct sample *const last = &s[used - 1];
			const double own =
				offset_squared(last, &s[k], &s[k + 1], unit);

			if (own > squared(SPIKE_SIGMAS) &&
			    own > 16 * offset_squared(last - 1, last, &s[k + 1],
						      unit) &&
			    own > 16 * offset_squared(last, &s[k + 1],
						      &s[k + 2], unit))
				continue;
		}
		s[used++] = s[k];
	}
	curve->count = used;
}

/* Once the current has died the voltage cannot go on rising. What does is a
 * spike, or a converter that shows no negative current. Returns the spikes. */
static size_t drop_overrun(struct curve *curve, const struct scale *scale)
{
	const struct sample *const s = curve->samples;
	const double zero_a = 4 * scale->noise_a + 0.001 * scale->current_a;
	const size_t count = curve->count;
	size_t dead = count, end = count;
	struct tally beyond = { 0 };

	while (dead > 0 && fabs(s[dead - 1].current_a) < zero_a)
		dead--;
	if (count - dead < SETTLED_SAMPLES)
		return 0;

	const double reach_v =
		s[dead].voltage_v + 10 * scale->noise_v +
		(0.005 + zero_a / scale->current_a) * scale->voltage_v;

	for (; s[end - 1].voltage_v > reach_v; end--)
		tally_add(&beyond, s[end - 1].current_a);
	/* A deeply shaded substring gives a plateau just above zero. */
	if (end == count || beyond.mean > zero_a / sqrt((double)beyond.count))
		return 0;
	if (beyond.count >= SETTLED_SAMPLES && beyond.count > end - dead) {
		curve->count = dead;
		return 0;
	}
	curve->count = end;
	return beyond.count;
}

/* Whether the last sample lies far to the right of a leg that was already
 * falling steeply to zero. One sample does not make a plateau. */
static bool ends_in_spike(const struct curve *curve, const struct scale *scale)
{
	const struct sample *const last = &curve->samples[curve->count - 1];
	const double gap_v = last->voltage_v - last[-1].voltage_v;
	const double before_v = last[-1].voltage_v - last[-WITNESSES].voltage_v;
	const double fall =
		(last[-1].current_a - last->current_a) / scale->current_a;

	return fabs(last[-1].current_a) < scale->current_a / 4 &&
	       gap_v > 2 * before_v + SPIKE_SIGMAS * scale->noise_v &&
	       gap_v > (2 * LEAST_SPIKE + greater(fall, 0)) *
			       scale->voltage_v &&
	       before_v < BUNCHED * scale->voltage_v;
}

struct cleaning curve_clean(struct curve *curve, const struct scale *scale,
			    struct sample *spare)
{
	struct cleaning cleaning = { curve->count, 0, NAN };

	drop_rises(curve, scale, spare);
	drop_kinks(curve, scale);
	cleaning.spikes -= curve->count;
	cleaning.spikes += drop_overrun(curve, scale);
	if (curve->count > WITNESSES && ends_in_spike(curve, scale)) {
		curve->count--;
		cleaning.spikes++;
	}

	return cleaning;
}
