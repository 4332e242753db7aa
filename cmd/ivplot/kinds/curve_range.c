#include "curve_range.h"

#include "num/stats.h"

/* How far a figure follows a curve out of the quadrant, and what it takes for
 * noise on the axis; each as a share of the quadrant. */
#define OVERRUN 0.15
#define NEGLIGIBLE 0.01

static void add_point(struct curve_range *range, double voltage_v,
		      double current_a)
{
	extent_add(&range->voltage, voltage_v);
	extent_add(&range->current, current_a);
	extent_add(&range->power, voltage_v * current_a);
}

static void add_path(struct curve_range *range, struct path path,
		     double least_v, double least_a)
{
	for (size_t k = 0; k < path.count; k++)
		if (path.points[k].x >= least_v && path.points[k].y >= least_a)
			add_point(range, path.points[k].x, path.points[k].y);
}

static void add_key_points(struct curve_range *range,
			   const struct key_points *points)
{
	add_point(range, 0, points->isc_a);
	add_point(range, points->voc_v, 0);
	add_point(range, points->vmp_v, points->imp_a);
}

struct curve_range range_of_samples(const struct overlay *overlay)
{
	struct curve_range range = { 0 };

	for (size_t k = 0; k < overlay->count; k++) {
		const struct trace *const trace = &overlay->traces[k];

		add_path(&range, trace->curve, -INFINITY, -INFINITY);
		add_path(&range, trace->falling, -INFINITY, -INFINITY);
		add_path(&range, trace->strays, -INFINITY, -INFINITY);
		add_path(&range, trace->cloud, -INFINITY, -INFINITY);
	}
	return range;
}

/* The branches of a split curve are not cleaned, so they may have spikes. */
static void add_trace(struct curve_range *range, const struct trace *trace)
{
	struct curve_range own = { 0 };

	add_key_points(&own, &trace->points);

	const double most_a = trace->falling.count ? 1.6 * own.current.most : 0;

	add_path(&own, trace->curve, 0, 0);
	add_path(&own, trace->falling, 0, 0);

	const double least_v = -OVERRUN * own.voltage.most;
	const double least_a = -OVERRUN * own.current.most;

	add_path(&own, trace->curve, least_v, least_a);
	add_path(&own, trace->falling, least_v, least_a);
	add_path(&own, trace->cloud, least_v, least_a);
	if (most_a > 0)
		own.current.most = lesser(own.current.most, most_a);
	extent_add(&range->voltage, own.voltage.least);
	extent_add(&range->voltage, own.voltage.most);
	extent_add(&range->current, own.current.least);
	extent_add(&range->current, own.current.most);
	extent_add(&range->power, own.power.most);
}

static void round_to_zero(struct extent *extent)
{
	if (extent->least > -NEGLIGIBLE * extent->most)
		extent->least = 0;
}

struct curve_range range_to_show(const struct overlay *overlay)
{
	struct curve_range range = { 0 };

	for (size_t k = 0; k < overlay->count && !overlay->options->raw; k++)
		if (overlay->traces[k].has_curve)
			add_trace(&range, &overlay->traces[k]);
	if (!(range.power.most > 0))
		range = range_of_samples(overlay);
	for (size_t k = 0; k < overlay->count && overlay->has_models; k++)
		add_key_points(&range, &overlay->traces[k].diagnosis.expected);
	round_to_zero(&range.voltage);
	round_to_zero(&range.current);
	return range;
}
