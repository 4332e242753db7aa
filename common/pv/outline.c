#include "pv/outline.h"

#include <string.h>

#include "num/stats.h"

/* Shares of the highest voltage. Noise widens a node up to the second. */
#define NODE_WIDTH 0.0065
#define WIDEST_NODE 0.025
#define LEAST_STEP_WIDTH 0.004
#define LOWEST_VOLTAGE (-0.01) /* below it, bypass diodes may conduct */

/* Shares of the highest current. */
#define WANTED_NODE_NOISE 0.003
#define LEAST_STEP 0.01

#define STEP_SIGMAS 5.0
#define SMEAR_SIGMAS 8.0  /* noise spreads the rest at Voc into a plateau */
#define RIPPLE_MARGIN 2.0 /* hum makes the current rise as well as fall */
#define RISE_SIGMAS 2.0
#define PEAK_SIGMAS 1.5
#define STEP_SLOPE_RATIO 3.0 /* tells a step from the bend of an S shape */
#define MOST_AVERAGING 8.0   /* real noise is not white: trust no more */

static void draw_nodes(struct outline *outline, const struct curve *curve,
		       const struct scale *scale)
{
	const struct sample *const s = curve->samples;
	size_t k = 0, end = curve->count;

	outline->node_count = 0;
	if (end == 0) /* cleaning can take all of a scatter */
		return;

	const double lowest_v =
		LOWEST_VOLTAGE * s[end - 1].voltage_v - 3 * scale->noise_v;

	while (k < end && s[k].voltage_v < lowest_v)
		k++;
	while (end > k && s[end - 1].current_a < 0)
		end--;
	end += end < curve->count;
	if (k >= end)
		return;

	const double top_v = s[end - 1].voltage_v;
	const double wanted =
		squared(scale->noise_a / (WANTED_NODE_NOISE * s[k].current_a));

	while (k < end && outline->node_count < MAX_NODES) {
		const double narrow_v = s[k].voltage_v + NODE_WIDTH * top_v;
		const double wide_v = s[k].voltage_v + WIDEST_NODE * top_v;
		const size_t first = k;
		double sum_v = 0, sum_a = 0, count = 0;

		do {
			sum_v += s[k].voltage_v;
			sum_a += s[k].current_a;
			count++;
		} while (++k < end &&
			 s[k].voltage_v <=
				 (count < wanted ? wide_v : narrow_v));
		outline->nodes[outline->node_count++] = (struct node){
			sum_v / count, sum_a / count,
			scale->noise_a / sqrt(lesser(count, MOST_AVERAGING)),
			first, k
		};
	}
}

static double greatest_rise_a(const struct outline *outline, size_t first,
			      size_t end)
{
	double lowest_a = INFINITY, rise_a = 0;

	for (size_t k = first; k < end; k++) {
		const struct node *const node = &outline->nodes[k];

		lowest_a =
			lesser(lowest_a,
			       node->current_a + RISE_SIGMAS * node->noise_a);
		rise_a = greater(rise_a, node->current_a -
						 RISE_SIGMAS * node->noise_a -
						 lowest_a);
	}
	return rise_a;
}

double outline_ripple_a(const struct outline *outline)
{
	const size_t top = outline->segments->top;

	if (outline->rise_a == 0)
		return 0;
	return lesser(greatest_rise_a(outline, 0, top / 2),
		      greatest_rise_a(outline, top / 2, top));
}

static double fall_s(const struct node *from, const struct node *to)
{
	return (from->current_a - to->current_a) /
	       (to->voltage_v - from->voltage_v);
}

/* The corners of the upper hull of these nodes; returns how many. */
static size_t find_hull(const struct node *nodes, size_t first, size_t last,
			size_t *corners)
{
	size_t count = 0;

	for (size_t k = first; k <= last; k++) {
		for (; count >= 2; count--) {
			const struct node *const a = &nodes[corners[count - 2]];
			const struct node *const b = &nodes[corners[count - 1]];

			if ((b->current_a - a->current_a) *
				    (nodes[k].voltage_v - a->voltage_v) >
			    (nodes[k].current_a - a->current_a) *
				    (b->voltage_v - a->voltage_v))
				break;
		}
		corners[count++] = k;
	}
	return count;
}

/* Noise may put the deepest node some way along the plateau. */
static size_t first_on_plateau(const struct node *nodes, size_t left,
			       size_t foot)
{
	const double level_a =
		nodes[foot].current_a +
		greater(3 * nodes[foot].noise_a,
			0.05 * (nodes[left].current_a - nodes[foot].current_a));

	while (foot > left + 1 && nodes[foot - 1].current_a < level_a)
		foot--;
	return foot;
}

/* The foot of a step between two corners of the hull, or 0. */
static size_t find_foot(const struct outline *outline,
			const struct scale *scale, size_t left, size_t right)
{
	const struct node *const nodes = outline->nodes;
	const double top_v = nodes[outline->node_count - 1].voltage_v;
	const double slope_s = fall_s(&nodes[left], &nodes[right]);
	size_t foot = 0;
	double depth_a = 0;

	for (size_t k = left + 1; k < right; k++) {
		const double below_a =
			nodes[left].current_a - nodes[k].current_a -
			slope_s * (nodes[k].voltage_v - nodes[left].voltage_v);

		if (below_a > depth_a) {
			depth_a = below_a;
			foot = k;
		}
	}

	if (foot < 2 || depth_a < LEAST_STEP * nodes->current_a ||
	    depth_a < RIPPLE_MARGIN * outline->rise_a ||
	    depth_a < LEAST_STEP_WIDTH * top_v * slope_s)
		return 0;

	const double variance =
		squared(nodes[foot].noise_a) +
		squared(greater(nodes[left].noise_a, nodes[right].noise_a)) +
		squared(scale->noise_v * slope_s) *
			(1 + 1 / lesser((double)(nodes[foot].end -
						 nodes[foot].first),
					MOST_AVERAGING));
	const bool is_clear = squared(depth_a / STEP_SIGMAS) > variance &&
			      nodes[right].voltage_v - nodes[foot].voltage_v >
				      SMEAR_SIGMAS * scale->noise_v;
	const bool is_sharp =
		fall_s(&nodes[left], &nodes[foot]) >
		STEP_SLOPE_RATIO * fall_s(&nodes[foot], &nodes[right]);
	/* Neither a lone high or low node nor a passing cloud is a step. */
	const bool is_lasting =
		right > foot + 1 &&
		nodes[left - (left > 0)].current_a -
				greater(nodes[right].current_a,
					nodes[foot + 1].current_a) >
			depth_a / 2;

	return is_clear && is_sharp && is_lasting ? foot : 0;
}

/* Cut a segment at a step, if it has one. */
static bool split(struct outline *outline, const struct scale *scale,
		  size_t index)
{
	struct segment *const segment = &outline->segments[index];
	size_t corners[MAX_NODES];
	/* The node at a foot may hold the end of the cliff before it. */
	const size_t count =
		find_hull(outline->nodes, segment->first + (index > 0),
			  segment->last, corners);

	for (size_t k = 1; k < count; k++) {
		const size_t foot =
			corners[k] - corners[k - 1] < 2
				? 0
				: find_foot(outline, scale, corners[k - 1],
					    corners[k]);

		if (!foot || foot + 1 >= segment->last)
			continue;
		memmove(segment + 1, segment,
			(outline->segment_count++ - index) * sizeof *segment);
		segment[0].last =
			first_on_plateau(outline->nodes, corners[k - 1], foot);
		segment[1].first = foot;
		return true;
	}
	return false;
}

static void find_top(const struct outline *outline, const struct scale *scale,
		     struct segment *segment)
{
	const struct node *const nodes = outline->nodes;
	const bool ends_curve = segment->last + 1 == outline->node_count;
	size_t start = segment->first;

	/* The node at a foot may still be on the way down. */
	if (start > 0 && start + 1 < segment->last &&
	    node_power_w(&nodes[start + 1]) < node_power_w(&nodes[start]))
		start++;

	size_t top = start;

	/* On the next plateau power soon climbs past a small step's peak. */
	for (size_t k = top; k < segment->last + ends_curve; k++)
		if (node_power_w(&nodes[k]) > node_power_w(&nodes[top]))
			top = k;

	const size_t before = top < segment->last ? segment->last - 1 : top;
	const double fall_w = node_power_w(&nodes[top]) -
			      lesser(node_power_w(&nodes[before]),
				     node_power_w(&nodes[segment->last]));
	const double top_w = node_power_w(&nodes[top]);
	const double noise_w = hypot(nodes[top].noise_a * nodes[top].voltage_v,
				     scale->noise_v * nodes[top].current_a);
	/* Before a step a knee is certain; at the end it must be shown. */
	const double sigmas = ends_curve ? STEP_SIGMAS : PEAK_SIGMAS;

	segment->top = top;
	segment->has_peak =
		fall_w > sigmas * noise_w &&
		top_w - node_power_w(&nodes[start]) > PEAK_SIGMAS * noise_w;
}

void outline_draw(struct outline *outline, const struct curve *curve,
		  const struct scale *scale)
{
	draw_nodes(outline, curve, scale);
	outline->rise_a = greatest_rise_a(outline, 0, outline->node_count);
	outline->segment_count = outline->node_count > 0;
	if (outline->node_count == 0)
		return;
	outline->segments[0] =
		(struct segment){ .last = outline->node_count - 1 };
	for (size_t k = 0; k < outline->segment_count; k++) {
		while (outline->segment_count < MAX_SEGMENTS &&
		       split(outline, scale, k))
			continue;
		find_top(outline, scale, &outline->segments[k]);
	}
}
