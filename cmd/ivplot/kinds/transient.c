#include "transient.h"

#include "curve_range.h"
#include "num/stats.h"

/* How far an axis follows samples beyond the curve's own range, as a share of
 * it. Below there is room for the discharge. */
#define REACH_ABOVE 0.3
#define REACH_BELOW 1.2

static struct path voltage_path(const struct trace *trace)
{
	return trace->voltage;
}

static struct path current_path(const struct trace *trace)
{
	return trace->current;
}

/* Samples that are out of reach go off the axis, and into a note. */
static struct axis fit_axis(const struct overlay *overlay,
			    overlay_path *path_of, struct axis named,
			    struct extent curve)
{
	struct extent shown = { 0, curve.most }, all = NO_EXTENT;
	const double span =
		overlay->options->raw ? INFINITY : curve.most - curve.least;

	for (size_t k = 0; k < overlay->count; k++) {
		const struct path path = path_of(&overlay->traces[k]);

		for (size_t n = 0; n < path.count; n++) {
			const double value = path.points[n].y;

			extent_add(&all, value);
			if (value <= curve.most + REACH_ABOVE * span &&
			    value >= curve.least - REACH_BELOW * span)
				extent_add(&shown, value);
		}
	}
	named = axis_around(AXIS_LINEAR, named.name, named.unit, shown, 0.04);
	note_overflow(overlay->figure, &named, all);
	return named;
}

static void draw_twin(struct figure *figure, struct panel *panel,
		      enum side side, struct path path)
{
	const struct pen pen = { side == SIDE_LEFT ? INK_BLUE : INK_RED,
				 STROKE_SOLID, MARKER_NONE,
				 path.count > 1000 ? 0.5 : 1 };

	figure_add_series(
		figure, panel,
		(struct series){ pen, side, path.points, path.count, NULL });
	figure_add_legend(figure, pen,
			  side == SIDE_LEFT ? panel->left.name
					    : panel->right.name);
}

void draw_transients(const struct overlay *overlay)
{
	struct figure *const figure = overlay->figure;
	const struct curve_range range = range_to_show(overlay);
	struct panel *const first = figure_add_panel(figure, 1);
	const struct axis voltage = fit_axis(
		overlay, voltage_path,
		(struct axis){ .name = "Voltage", .unit = "V" }, range.voltage);
	struct extent time = NO_EXTENT;

	first->left = fit_axis(overlay, current_path,
			       (struct axis){ .name = "Current", .unit = "A" },
			       range.current);
	for (size_t k = 0; k < overlay->count; k++)
		for (size_t n = 0; n < overlay->traces[k].voltage.count; n++)
			extent_add(&time,
				   overlay->traces[k].voltage.points[n].x);
	figure->bottom = axis_around(AXIS_LINEAR, "Time", "s", time, 0.01);
	if (overlay->count == 1) {
		first->right = voltage;
		align_zeroes(&first->left, &first->right);
		draw_twin(figure, first, SIDE_LEFT, overlay->traces->current);
		draw_twin(figure, first, SIDE_RIGHT, overlay->traces->voltage);
		return;
	}

	struct panel *const second = figure_add_panel(figure, 1);

	second->left = voltage;
	overlay_draw(overlay, first, current_path, false, STROKE_NONE);
	overlay_draw(overlay, second, voltage_path, false, STROKE_NONE);
}
