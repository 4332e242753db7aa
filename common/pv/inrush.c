#include "pv/inrush.h"

#include <string.h>

#include "num/regression.h"
#include "num/stats.h"

/* Shares of the current. */
#define LEAST_INRUSH 0.01
#define SETTLED 0.0003
#define LEVEL 0.01
#define LEAST_BOX 0.3

#define LONGEST_INRUSH 0.3 /* of the highest voltage */
#define WIDE_PLATEAU 0.15  /* the same */
#define STRAIGHT_PART 0.5  /* of the first knee's voltage */

enum { LEVEL_SAMPLES = 3, LINE_SAMPLES = 3, MAX_ROUNDS = 12 };

/* The load's capacitance, as the way between two samples implies it. */
static double implied_f(const struct sample *from, const struct sample *to)
{
	return from->current_a * (to->time_s - from->time_s) /
	       (to->voltage_v - from->voltage_v);
}

/* Whether the first stretch raises the voltage as much faster than the second
 * as its current is higher; false if the samples are not timed. */
static bool charges_load(const struct sample *first,
			 const struct sample *first_end,
			 const struct sample *second,
			 const struct sample *second_end)
{
	return implied_f(first, first_end) / implied_f(second, second_end) <
	       sqrt(first->current_a / second->current_a);
}

/* How far from the start the first segment bulges most over its chord; 0 if it
 * hardly does, as a decay does not. */
static double knee_distance_v(const struct outline *outline)
{
	const struct node *const first = outline->nodes,
				 *const last = first + outline->segments->last;
	const double drop_a = first->current_a - last->current_a;
	double most_a = drop_a / 5 + 2 * first->noise_a, distance_v = 0;

	for (const struct node *node = first + 1; node < last; node++) {
		const double along_v = node->voltage_v - first->voltage_v;
		const double bulge_a =
			node->current_a - first->current_a +
			drop_a * along_v / (last->voltage_v - first->voltage_v);

		if (bulge_a > most_a) {
			most_a = bulge_a;
			distance_v = along_v;
		}
	}
	return distance_v;
}

/* Whether what comes before the first step is the plateau of bright modules. */
static bool starts_with_plateau(const struct curve *curve,
				const struct scale *scale,
				const struct outline *outline)
{
	const struct node *const nodes = outline->nodes;
	const struct segment *const next = &outline->segments[1];
	const struct sample *const first = &curve->samples[nodes->first];
	const struct sample *const cliff_end =
		&curve->samples[nodes[outline->segments->last].first];
	const struct sample *const foot =
		&curve->samples[nodes[next->first].end - 1];
	const struct sample *const later =
		&curve->samples[nodes[(next->first + next->top + 1) / 2].end -
				1];
	const double top_v = nodes[outline->node_count - 1].voltage_v;
	const double drop_a = first->current_a - foot->current_a;
	const double level_a = 5 * scale->noise_a + LEVEL * first->current_a;
	const struct sample *last = first;

	if (cliff_end->voltage_v > LONGEST_INRUSH * top_v ||
	    (first[1].voltage_v - first->voltage_v > WIDE_PLATEAU / 3 * top_v &&
	     charges_load(first, first + 1, foot, later) &&
	     first[1].current_a > (1 - LEAST_BOX / 3) * first->current_a))
		return true;
	if (drop_a < LEAST_BOX * foot->current_a)
		return knee_distance_v(outline) > WIDE_PLATEAU / 3 * top_v;
	while (last < cliff_end &&
	       fabs(last[1].current_a - first->current_a) < level_a)
		last++;
	if (last - first + 1 < LEVEL_SAMPLES)
		return false;

	const double width = (last->voltage_v - first->voltage_v) / top_v;

	if (width > WIDE_PLATEAU)
		return true;

	/* A knee takes a few samples, and a real current charges the load. */
	return width > WIDE_PLATEAU / 10 &&
	       (cliff_end - last > LEVEL_SAMPLES ||
		charges_load(first, last, foot, later));
}

/* The leading samples, from `first` on, that stand above the line of the first
 * plateau. Once an inrush is known, far less will do: it decays below the
 * noise. */
static size_t count_high(const struct curve *curve, const struct scale *scale,
			 const struct outline *outline, size_t first,
			 bool is_known)
{
	const struct sample *const s = curve->samples;
	const struct node *const knee = &outline->nodes[outline->segments->top];
	struct line_sums sums = { 0 };
	size_t end = first + 1, count = 0;

	for (; end < knee->end &&
	       (sums.count < LINE_SAMPLES ||
		s[end].voltage_v < STRAIGHT_PART * knee->voltage_v);
	     end++)
		line_add(&sums, s[end].voltage_v, s[end].current_a);
	if (sums.count < LINE_SAMPLES - 1)
		return 0;

	const struct line line = line_solve(&sums);
	const size_t probes = is_known ? 1 + (end - first) / 12 : 1;
	const double error_a =
		scale_noise_a(scale, line.slope) *
		sqrt(1 / (double)probes +
		     squared(line_leverage(&line, s[first].voltage_v)));
	/* A shunt that is not ohmic bends the line by a part of its fall. */
	const double bend_a = fabs(line.slope) *
			      (s[end - 1].voltage_v - s[first].voltage_v) / 2;
	double excess_a = 0;

	/* An inrush may ring, and so stray to either side. */
	for (size_t k = 0; is_known && k < (end - first) / 3; k++)
		if (fabs(s[first + k].current_a -
			 line_at(&line, s[first + k].voltage_v)) >
		    4 * scale->noise_a + LEAST_INRUSH / 4 * line.mean_y)
			count = k + 1;
	if (count > 0)
		return count;

	for (size_t k = first; k < first + probes; k++)
		excess_a += (s[k].current_a - line_at(&line, s[k].voltage_v)) /
			    (double)probes;
	if (!(excess_a >
	      (is_known ? 1.5 * error_a + SETTLED * line.mean_y
			: 4 * error_a + LEAST_INRUSH * line.mean_y + bend_a)))
		return 0;
	do
		count++;
	while (count < probes ||
	       (first + count + LINE_SAMPLES < end &&
		s[first + count].current_a >
			line_at(&line, s[first + count].voltage_v) + error_a));
	return count;
}

void inrush_remove(struct curve *curve, const struct scale *scale,
		   struct outline *outline, bool is_charge,
		   struct cleaning *cleaning)
{
	for (int round = 0; round < MAX_ROUNDS && outline->node_count > 0;
	     round++) {
		const size_t first = is_charge ? 0 : outline->nodes->first;
		struct sample *const s = curve->samples + first;
		const size_t count =
			outline->segment_count > 1 &&
					!starts_with_plateau(curve, scale,
							     outline)
				? outline->nodes[outline->segments->last]
						  .first -
					  first
				: count_high(curve, scale, outline, first,
					     round > 0);

		if (count == 0)
			return;
		cleaning->inrush += count;
		cleaning->inrush_end_s = s[count - 1].time_s;
		curve->count -= count;
		memmove(s, s + count, (curve->count - first) * sizeof *s);
		outline_draw(outline, curve, scale);
	}
}
