#include "curves.h"

#include "curve_range.h"
#include "models.h"
#include "num/stats.h"
#include "wording.h"

enum { FEW_SAMPLES = 64 }; /* each is then shown, lest a line pass for data */

#define SPARE_ABOVE 0.09
#define SPARE_ACROSS 0.03
#define POWER_HEIGHT 0.85 /* keeps its peak clear of the current's knee */

/* Where a quantity is drawn. */
struct view {
	struct panel *panel;
	enum side side;
	bool is_power;
};

static struct path rising_path(const struct trace *trace)
{
	return trace->curve;
}

static struct path falling_path(const struct trace *trace)
{
	return trace->falling;
}

static void add_path(const struct overlay *overlay, const struct view *view,
		     struct path path, struct pen pen)
{
	if (view->is_power)
		path = path_as_power(overlay->figure->pool, path);
	figure_add_series(overlay->figure, view->panel,
			  (struct series){ pen, view->side, path.points,
					   path.count, NULL });
}

static struct pen own_pen(const struct overlay *overlay,
			  const struct view *view, size_t index)
{
	struct pen pen = overlay_pen(overlay, index);

	if (view->side == SIDE_RIGHT)
		pen.ink = INK_RED;
	return pen;
}

static void draw_one_line(const struct overlay *overlay,
			  const struct view *view, size_t index)
{
	const struct trace *const trace = &overlay->traces[index];
	struct pen pen = own_pen(overlay, view, index);

	if (!trace->has_curve || overlay->options->raw) {
		pen.stroke = STROKE_NONE;
		pen.marker = MARKER_DOT;
		pen.weight = trace->curve.count > FEW_SAMPLES ? 0.35 : 0.55;
	} else if (trace->samples <= FEW_SAMPLES) {
		pen.marker = MARKER_DOT;
	} else if (trace->curve.count > 1000) {
		pen.weight /= 2;
	}
	add_path(overlay, view, trace->curve, pen);
	if (overlay->count == 1 && view->panel->right.kind != AXIS_NONE)
		figure_add_legend(overlay->figure, pen,
				  view->is_power ? "Power" : "Current");
	pen.stroke = STROKE_DASHED;
	add_path(overlay, view, trace->falling, pen);
}

static void draw_cloud(const struct overlay *overlay, const struct view *view)
{
	const struct pen pen = { INK_PALE, STROKE_NONE, MARKER_DOT, 0.3 };

	if (overlay->count > 1 ||
	    overlay->figure->canvas->medium == MEDIUM_TEXT)
		return;
	add_path(overlay, view, overlay->traces->cloud, pen);
}

static void draw_lines(const struct overlay *overlay, const struct view *view)
{
	if (overlay_is_sparse(overlay)) {
		for (size_t k = 0; k < overlay->count; k++)
			draw_one_line(overlay, view, k);
		return;
	}
	overlay_draw(overlay, view->panel, rising_path, view->is_power,
		     STROKE_NONE);
	overlay_draw(overlay, view->panel, falling_path, view->is_power,
		     STROKE_DASHED);
}

static void explain_branches(const struct overlay *overlay)
{
	struct pen pen = { overlay->count == 1 ? INK_BLUE : INK_DARK,
			   STROKE_SOLID, MARKER_NONE, 1 };

	for (size_t k = 0; k < overlay->count; k++) {
		if (overlay->traces[k].falling.count == 0)
			continue;
		figure_add_legend(overlay->figure, pen, "Rising voltage");
		pen.stroke = STROKE_DASHED;
		figure_add_legend(overlay->figure, pen, "Falling voltage");
		if (overlay->traces[k].is_split)
			figure_add_note(
				overlay->figure,
				"Key points are means of the two directions.");
		return;
	}
}

/* The highest peak of each sweep, or else all its others. */
static struct path gather_peaks(const struct overlay *overlay, bool highest)
{
	struct path path = { 0 };
	size_t room = 0;

	for (size_t k = 0; k < overlay->count; k++)
		room += overlay->traces[k].mark_count;
	path.points =
		pool_array(overlay->figure->pool, room, sizeof *path.points);
	for (size_t k = 0; k < overlay->count; k++) {
		const struct trace *const trace = &overlay->traces[k];

		for (size_t n = 0; n < trace->mark_count; n++) {
			const struct peak *const peak = &trace->marks[n];

			if ((trace->is_split ||
			     peak->power_w == trace->points.pmp_w) == highest)
				path.points[path.count++] =
					(struct point){ peak->voltage_v,
							peak->current_a, 0 };
		}
	}
	return path;
}

static void draw_peaks(const struct overlay *overlay, const struct view *view)
{
	const double weight = clamp(2 / cbrt((double)overlay->count), 0.25, 1);
	const struct pen highest = { INK_DARK, STROKE_NONE, MARKER_DOT,
				     weight };
	const struct pen other = { INK_DARK, STROKE_NONE, MARKER_RING, weight };
	const struct path tops = gather_peaks(overlay, true);
	const struct path others = gather_peaks(overlay, false);

	if (!overlay_is_sparse(overlay) &&
	    overlay->figure->canvas->medium == MEDIUM_TEXT)
		return;
	add_path(overlay, view, tops, highest);
	if (tops.count)
		figure_add_legend(overlay->figure, highest, "Maximum power");
	if (!overlay_is_sparse(overlay) || others.count == 0)
		return;
	add_path(overlay, view, others, other);
	figure_add_legend(overlay->figure, other, "Other peak");
}

static void label_peaks(const struct overlay *overlay, const struct view *view)
{
	const struct trace *const trace = overlay->traces;

	for (size_t k = 0; k < trace->mark_count; k++) {
		const struct peak *const peak = &trace->marks[k];

		figure_add_callout(overlay->figure, view->panel,
				   (struct point){ peak->voltage_v,
						   view->is_power
							   ? peak->power_w
							   : peak->current_a,
						   0 },
				   pool_quantity(overlay->figure->pool,
						 peak->power_w, "W"));
	}
}

static void draw_strays(const struct overlay *overlay, const struct view *view)
{
	const struct pen pen = { INK_GREY, STROKE_NONE, MARKER_CROSS, 0.7 };

	for (size_t k = 0; k < overlay->count; k++) {
		add_path(overlay, view, overlay->traces[k].strays, pen);
		if (overlay->traces[k].strays.count)
			figure_add_legend(overlay->figure, pen,
					  "Inrush or spike");
	}
}

static void note_omissions(const struct overlay *overlay)
{
	struct figure *const figure = overlay->figure;
	struct pool *const pool = figure->pool;
	size_t strays = 0, idle = 0;
	bool is_smoothed = false;

	for (size_t k = 0; k < overlay->count; k++) {
		strays += overlay->traces[k].stray_count;
		idle += overlay->traces[k].idle_count;
		is_smoothed |= overlay->traces[k].cloud.count > 0;
	}
	if (is_smoothed)
		figure_add_note(figure,
				"Noisy samples are drawn as a running mean.");

	const char *const parts = pool_join(
		pool,
		strays ? pool_printf(pool, "%s of inrush or spikes",
				     count_caption(pool, strays, "sample"))
		       : NULL,
		", and ",
		idle ? pool_printf(pool, "%s before or after the sweep",
				   count_caption(pool, idle, "sample"))
		     : NULL);

	if (*parts)
		figure_add_note(figure,
				pool_printf(pool, "Left out: %s.", parts));
}

/* A sample on the frame is not worth a note. */
static void note_beyond(struct figure *figure, struct axis axis,
			struct extent values)
{
	const double slack = 0.01 * (axis.high - axis.low);

	axis.low -= slack;
	axis.high += slack;
	note_overflow(figure, &axis, values);
}

static struct axis upright_axis(const char *name, const char *unit,
				struct extent extent)
{
	struct axis axis = axis_around(AXIS_LINEAR, name, unit, extent, 0.015);

	axis.high += SPARE_ABOVE * (axis.high - axis.low);
	return axis;
}

static bool is_per_area(const struct overlay *overlay)
{
	for (size_t k = 0; k < overlay->count; k++)
		if (!flags_has(&overlay->traces[k].sweep.flags, FLAG_PER_CM2))
			return false;
	return true;
}

/* One sweep gets both quantities in one panel; several get a panel for each. */
static size_t set_up_views(const struct overlay *overlay, enum plot_kind kind,
			   const struct curve_range *range,
			   struct view views[2])
{
	struct figure *const figure = overlay->figure;
	const bool is_density = is_per_area(overlay);
	const struct axis power = upright_axis(
		is_density ? "Power per cm²" : "Power", "W", range->power);
	const struct axis current =
		upright_axis(is_density ? "Current per cm²" : "Current", "A",
			     range->current);
	struct panel *const first = figure_add_panel(figure, 1);

	figure->bottom = axis_around(AXIS_LINEAR, "Voltage", "V",
				     range->voltage, SPARE_ACROSS);
	views[0] = (struct view){ first, SIDE_LEFT, kind == KIND_PV };
	first->left = kind == KIND_PV ? power : current;
	if (kind != KIND_BOTH)
		return 1;
	if (overlay->count > 1) {
		views[1] = (struct view){ figure_add_panel(figure, 1),
					  SIDE_LEFT, true };
		views[1].panel->left = power;
		return 2;
	}
	views[1] = (struct view){ first, SIDE_RIGHT, true };
	first->right = power;
	first->right.high /= POWER_HEIGHT;
	align_zeroes(&first->left, &first->right);
	return 2;
}

void draw_curves(const struct overlay *overlay, enum plot_kind kind)
{
	struct figure *const figure = overlay->figure;
	const struct curve_range range = range_to_show(overlay);
	const struct curve_range all = range_of_samples(overlay);
	const bool is_text = figure->canvas->medium == MEDIUM_TEXT;
	struct view views[2];
	const size_t count = set_up_views(overlay, kind, &range, views);

	draw_cloud(overlay, views);
	/* In text, a model on top would wipe out the samples. */
	for (size_t k = 0; k < count && is_text; k++)
		draw_models(overlay, views[k].panel, views[k].side,
			    views[k].is_power);
	for (size_t k = 0; k < count; k++)
		draw_lines(overlay, &views[k]);
	explain_branches(overlay);
	for (size_t k = 0; k < count && !is_text; k++)
		draw_models(overlay, views[k].panel, views[k].side,
			    views[k].is_power);
	for (size_t k = 0; k < count; k++)
		draw_peaks(overlay, &views[k]);
	if (overlay_is_sparse(overlay))
		draw_strays(overlay, views);
	if (overlay->count == 1)
		label_peaks(overlay, views);
	note_omissions(overlay);
	note_beyond(figure, figure->bottom, all.voltage);
	note_beyond(figure, views->panel->left,
		    views->is_power ? all.power : all.current);
	draw_residuals(overlay, range.current);
}
