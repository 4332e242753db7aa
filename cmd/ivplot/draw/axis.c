#include "axis.h"

#include <math.h>
#include <string.h>

#include "calendar.h"
#include "num/array.h"
#include "num/stats.h"

#define SLACK 1e-9	/* values this close are one, but for rounding */
#define LARGEST 1e100	/* beyond it, sums and products overflow */
#define LEAST_SPAN 1e-7 /* of the values, or the ticks would all read alike */

void extent_add(struct extent *extent, double value)
{
	if (!isfinite(value))
		return;
	extent->least = lesser(extent->least, value);
	extent->most = greater(extent->most, value);
}

struct axis axis_around(enum axis_kind kind, const char *name, const char *unit,
			struct extent extent, double spare)
{
	struct axis axis = { .kind = kind, .name = name, .unit = unit };

	if (extent.least > extent.most)
		extent = (struct extent){ 0, 0 };
	axis.low = clamp(extent.least, -LARGEST, LARGEST);
	axis.high = clamp(extent.most, -LARGEST, LARGEST);

	const double size = greater(fabs(axis.low), fabs(axis.high));
	const double span = axis.high - axis.low;
	double margin = spare * span;

	if (size < 1 / LARGEST) {
		axis.low = 0;
		axis.high = 1;
		return axis;
	}
	if (kind == AXIS_DATE && span < 1)
		margin = 60;
	else if (kind != AXIS_DATE && span < LEAST_SPAN * size)
		margin = kind == AXIS_COUNT ? greater(1, 0.05 * size)
					    : 0.05 * size;
	if (axis.low != 0)
		axis.low -= margin;
	if (axis.high != 0)
		axis.high += margin;
	return axis;
}

static double next_step(double least, const double *mantissas, size_t count)
{
	const double decade = pow(10, floor(log10(least)));

	for (size_t k = 0; k < count; k++)
		if (mantissas[k] * decade >= least * (1 - SLACK))
			return mantissas[k] * decade;
	return 10 * decade;
}

/* The prefix is the one that a value near the end of the axis would get,
 * except that 1200 V and 0.6 V stay as people say them. */
static void choose_prefix(struct axis *axis, struct pool *pool)
{
	const double size = greater(fabs(axis->low), fabs(axis->high));
	const char *unit = axis->unit;

	axis->factor = 1;
	if (unit && axis->kind == AXIS_LINEAR && (size < 0.5 || size >= 2000)) {
		const double thousands = pow(
			1000, floor(log10(size < 1 ? 2 * size : size / 2) / 3));
		const char *const sample = pool_quantity(pool, thousands, unit);
		const char *const prefixed = strchr(sample, ' ') + 1;

		if (strcmp(prefixed, unit) != 0) {
			axis->factor = 1 / thousands;
			unit = prefixed;
		}
	}
	axis->title = unit ? pool_printf(pool, "%s (%s)", axis->name, unit)
			   : axis->name;
}

static int decimals_of(double step, double size)
{
	int decimals = 0;

	if (size >= 1e7 || size < 1e-4)
		return -1;
	while (fabs(step - round(step)) > 1e-6 * step) {
		step *= 10;
		decimals++;
	}
	return decimals;
}

static void list_linear_ticks(struct axis *axis, struct pool *pool)
{
	const double first = ceil(axis->low / axis->step - SLACK);
	const double last = floor(axis->high / axis->step + SLACK);

	choose_prefix(axis, pool);
	axis->decimals = decimals_of(
		axis->step * axis->factor,
		greater(fabs(axis->low), fabs(axis->high)) * axis->factor);
	axis->tick_count = (size_t)(last - first + 1);
	axis->ticks = pool_array(pool, axis->tick_count, sizeof *axis->ticks);
	for (size_t k = 0; k < axis->tick_count; k++) {
		const double at = (first + (double)k) * axis->step;

		axis->ticks[k] = (struct tick){
			at, axis->decimals < 0
				    ? pool_printf(pool, "%g", at * axis->factor)
				    : pool_printf(pool, "%.*f", axis->decimals,
						  at * axis->factor)
		};
	}
}

static void list_log_ticks(struct axis *axis, struct pool *pool,
			   double intervals)
{
	static const double mantissas[] = { 1, 2, 5 };
	const int first = (int)floor(log10(axis->low));
	const int decades = (int)ceil(log10(axis->high)) - first;
	const size_t each =
		3 * log10(axis->high / axis->low) <= intervals + 1 ? 3 : 1;
	const int stride = (int)ceil(decades / intervals);

	axis->ticks = pool_array(pool, 3 * (size_t)(decades + 1),
				 sizeof *axis->ticks);
	for (int decade = 0; decade <= decades; decade += stride) {
		for (size_t k = 0; k < each; k++) {
			const double at =
				mantissas[k] * pow(10, first + decade);

			if (fabs(axis_position(axis, at) - 0.5) <= 0.5 + SLACK)
				axis->ticks[axis->tick_count++] = (struct tick){
					at, pool_printf(pool, "%g", at)
				};
		}
	}
}

/* One tick alone gives no scale, so the step shrinks until there are two. */
static double linear_step(const struct axis *axis, double intervals)
{
	static const double mantissas[] = { 1, 2, 5 };
	double step = next_step((axis->high - axis->low) / intervals, mantissas,
				COUNT_OF(mantissas));

	while (floor(axis->high / step) <= ceil(axis->low / step))
		step = next_step(0.3 * step, mantissas, COUNT_OF(mantissas));
	return axis->kind == AXIS_COUNT ? greater(step, 1) : step;
}

void axis_divide(struct axis *axis, struct pool *pool, double intervals)
{
	intervals = greater(intervals, 2);
	if (axis->kind == AXIS_LINEAR || axis->kind == AXIS_COUNT) {
		axis->step = linear_step(axis, intervals);
		list_linear_ticks(axis, pool);
		return;
	}
	choose_prefix(axis, pool);
	if (axis->kind == AXIS_LOG) {
		axis->tick_count = 0;
		list_log_ticks(axis, pool, intervals);
	} else if (axis->kind == AXIS_DATE) {
		calendar_divide(axis, pool, intervals);
	}
}

void axis_divide_like(struct axis *axis, struct pool *pool,
		      const struct axis *model)
{
	static const double mantissas[] = { 1, 1.5, 2, 2.5, 3, 4, 5, 6, 8 };

	axis->step = next_step(model->step * (axis->high - axis->low) /
				       (model->high - model->low),
			       mantissas, COUNT_OF(mantissas));
	axis->low = model->low * axis->step / model->step;
	axis->high = model->high * axis->step / model->step;
	list_linear_ticks(axis, pool);
}

double axis_between(const struct axis *axis, double from, double to,
		    double share)
{
	return axis_is_logarithmic(axis) ? from * pow(to / from, share)
					 : from + share * (to - from);
}

double axis_position(const struct axis *axis, double value)
{
	if (axis_is_logarithmic(axis))
		return log(value / axis->low) / log(axis->high / axis->low);
	return (value - axis->low) / (axis->high - axis->low);
}
