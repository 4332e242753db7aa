#include "pv/clean.h"

#include <string.h>

#include "num/regression.h"
#include "num/stats.h"

/* A spike stands this many deviations clear, and this share of the scale. */
#define SPIKE_SIGMAS 5.5
#define LEAST_SPIKE 0.005

/* Shares of the scale. A plateau that is narrower passes for an inrush. */
#define PLATEAU_WIDTH 0.05
#define LONGEST_INRUSH 0.25
#define LEAST_INRUSH 0.02
#define PLATEAU_ROUGHNESS 0.0015

enum { WITNESSES = 5, PLATEAU_SAMPLES = 5, SETTLED_SAMPLES = 3 };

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

/* Drop the samples that make the curve rise: those well above most samples of
 * a lower voltage, or well below most of a higher one. The samples on the
 * other side must agree, or a run of bad ones would condemn its neighbours. */
static void drop_rises(struct curve *curve, const struct scale *scale,
		       struct sample *kept)
{
	const struct sample *const s = curve->samples;
	const long count = (long)curve->count;
	const double clear_v = SPIKE_SIGMAS * scale->noise_v;
	const double clear_a =
		SPIKE_SIGMAS * scale->noise_a + LEAST_SPIKE * scale->current_a;
	long below = 0, above = 0;
	size_t used = 0;

	for (long k = 0; k < count; k++) {
		const double low_a = s[k].current_a - clear_a;
		const double high_a = s[k].current_a + clear_a;

		while (s[below].voltage_v < s[k].voltage_v - clear_v)
			below++;
		while (above < count &&
		       s[above].voltage_v <= s[k].voltage_v + clear_v)
			above++;

		/* A majority needs one of the nearest three; test that first.
		 */
		const bool is_high =
			below >= 3 &&
			lesser(s[below - 1].current_a,
			       lesser(s[below - 2].current_a,
				      s[below - 3].current_a)) < low_a &&
			vote(curve, below - WITNESSES, low_a, -1) > 0 &&
			vote(curve, above, low_a, -1) >= 0;
		const bool is_low =
			above + 3 <= count &&
			greater(s[above].current_a,
				greater(s[above + 1].current_a,
					s[above + 2].current_a)) > high_a &&
			vote(curve, above, high_a, 1) > 0 &&
			vote(curve, below - WITNESSES, high_a, 1) >= 0;

		if (!is_high && !is_low)
			kept[used++] = s[k];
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
	       before_v < PLATEAU_WIDTH / 2 * scale->voltage_v;
}

/* Whether a straight and gentle stretch starts at this sample. *width gets
 * the number of its samples. */
static bool starts_plateau(const struct curve *curve, const struct scale *scale,
			   size_t first, size_t *width)
{
	const struct sample *const s = curve->samples + first;
	const double rough_a =
		scale->noise_a + PLATEAU_ROUGHNESS * scale->current_a;
	struct line_sums sums = { 0 };
	size_t k = 1;

	for (;
	     first + k < curve->count &&
	     (k < PLATEAU_SAMPLES ||
	      s[k].voltage_v - s->voltage_v < PLATEAU_WIDTH * scale->voltage_v);
	     k++)
		line_add(&sums, s[k].voltage_v, s[k].current_a);
	*width = k;

	const struct line line = line_solve(&sums);
	const double steepest_s = 2 * fabs(line.mean_y - scale->current_a) /
					  (scale->voltage_v - line.mean_x) +
				  0.1 * scale->current_a / scale->voltage_v +
				  3 * scale->noise_a / sqrt(line.spread_x);

	return line.scatter < 1.5 * rough_a && fabs(line.slope) < steepest_s &&
	       fabs(s->current_a - line_at(&line, s->voltage_v)) < 3 * rough_a;
}

/* Whether the curve starts with the short plateau of a few bright modules. An
 * inrush is not level, and a glitch in the current charges no capacitor. */
static bool starts_level(const struct curve *curve, const struct scale *scale,
			 size_t plateau)
{
	const struct sample *const s = curve->samples;
	const double level_a =
		4 * scale->noise_a + 2 * LEAST_SPIKE * s->current_a;
	size_t last = 0;

	while (last + 1 < plateau &&
	       fabs(s[last + 1].current_a - s->current_a) < level_a)
		last++;

	const struct sample *const from = &s[plateau], *const to =
							       from +
							       PLATEAU_SAMPLES -
							       1;
	const double width_v = s[last].voltage_v - s->voltage_v;
	const double early_f =
		s->current_a * (s[last].time_s - s->time_s) / width_v;
	const double later_f = from->current_a * (to->time_s - from->time_s) /
			       (to->voltage_v - from->voltage_v);

	return last >= 2 && s[last].voltage_v > 0 &&
	       s->current_a > from->current_a &&
	       (width_v > PLATEAU_WIDTH * scale->voltage_v ||
		(width_v > PLATEAU_WIDTH / 3 * scale->voltage_v &&
		 early_f / later_f < sqrt(s->current_a / from->current_a)));
}

/* The samples before the first plateau, if they stand well clear of it. */
static size_t count_unsettled(const struct curve *curve,
			      const struct scale *scale)
{
	const struct sample *const s = curve->samples;
	const double last_v =
		greater(s->voltage_v, 0) + LONGEST_INRUSH * scale->voltage_v;
	size_t first = 0, width = 0;
	double farthest_a = 0;

	while (!starts_plateau(curve, scale, first, &width)) {
		first += 1 + width / 8;
		if (first + PLATEAU_SAMPLES > curve->count ||
		    s[first].voltage_v > last_v)
			return 0;
	}
	if (starts_level(curve, scale, first))
		return 0;
	for (size_t k = 0; k < first; k++)
		farthest_a = greater(farthest_a,
				     fabs(s[k].current_a - s[first].current_a));

	/* What the slope of a shunted curve explains is no inrush. */
	const double sloping_a =
		fabs(s[first].current_a - s[first + width - 1].current_a) *
		(s[first].voltage_v - s->voltage_v) /
		(s[first + width - 1].voltage_v - s[first].voltage_v);

	return farthest_a - sloping_a > SPIKE_SIGMAS * scale->noise_a +
						LEAST_INRUSH * scale->current_a
		       ? first
		       : 0;
}

static void drop_start(struct curve *curve, const struct scale *scale,
		       bool may_have_inrush, struct cleaning *cleaning)
{
	struct sample *const s = curve->samples;
	size_t count = count_unsettled(curve, scale);
	const bool is_high = s->current_a > s[count].current_a;

	if (count == 0 ||
	    (is_high && !may_have_inrush && s[count - 1].voltage_v < 0))
		return;
	if (is_high) {
		/* The decay goes on for a while below the noise. */
		const size_t margin = (count + 1) / 2;

		if (count > 1 && count + margin < curve->count &&
		    s[count + margin].voltage_v - s[count].voltage_v <
			    LONGEST_INRUSH / 2 * scale->voltage_v)
			count += margin;
		cleaning->inrush = count;
		cleaning->inrush_end_s = s[count - 1].time_s;
	} else {
		cleaning->spikes += count;
	}
	curve->count -= count;
	memmove(s, s + count, curve->count * sizeof *s);
}

struct cleaning curve_clean(struct curve *curve, const struct scale *scale,
			    bool may_have_inrush, struct sample *spare)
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
	if (curve->count > PLATEAU_SAMPLES)
		drop_start(curve, scale, may_have_inrush, &cleaning);
	return cleaning;
}
