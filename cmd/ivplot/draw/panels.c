#include "panels.h"

#include "callouts.h"
#include "num/stats.h"

static double widest_tick(const struct canvas *canvas, const struct axis *axis)
{
	double width = 0;

	for (size_t k = 0; k < axis->tick_count; k++)
		width = greater(width, canvas_measure(canvas, STYLE_BODY,
						      axis->ticks[k].words));
	return width;
}

/* Beside its ticks a vertical axis needs room for its title, which in text
 * stands above it instead. */
static double side_width(const struct canvas *canvas, const struct axis *axis)
{
	return widest_tick(canvas, axis) +
	       canvas_pick(canvas, axis->name ? 32 : 10, 1);
}

static void add_side_title(struct figure *figure, const struct axis *axis,
			   const struct box *box, double x, enum ink ink)
{
	const struct canvas *const canvas = figure->canvas;
	const bool is_left = x < box->left;
	struct caption caption = { x,	 (box->top + box->bottom) / 2,
				   NULL, STYLE_BODY,
				   ink,	 ALIGN_UPWARDS,
				   NULL };

	if (!axis->name)
		return;
	if (canvas->medium == MEDIUM_TEXT) {
		caption.x = is_left ? figure->area.left : figure->area.right;
		caption.y = box->top - 0.5 - (figure->top.kind != AXIS_NONE);
		caption.alignment = is_left ? ALIGN_LEFT : ALIGN_RIGHT;
	}
	caption.words = canvas_clip(
		canvas, figure->pool, STYLE_BODY, axis->title,
		canvas_pick(canvas,
			    box->bottom - box->top +
				    (figure->panel_count > 2 ? 28 : 48),
			    canvas->width / 2));
	figure_add_caption(figure, caption);
}

/* Names that do not fit side by side stand upright. Returns the height that
 * this adds. */
static double turn_names(struct figure *figure)
{
	const struct canvas *const canvas = figure->canvas;
	const struct axis *const axis = &figure->bottom;
	const double width = widest_tick(canvas, axis);

	figure->has_upright_ticks =
		axis->kind == AXIS_LISTED && canvas->medium != MEDIUM_TEXT &&
		(width + 6) * (axis->high - axis->low) > 0.75 * canvas->width &&
		width < canvas->height / 3;
	return figure->has_upright_ticks ? width - style_size(STYLE_BODY) : 0;
}

static void stack_panels(struct figure *figure)
{
	const struct canvas *const canvas = figure->canvas;
	const double line = canvas_line(canvas, STYLE_BODY);
	const double gap = canvas_pick(canvas, 16, 1);
	double top = figure->area.top + canvas_pick(canvas, 6, 1) +
		     (figure->top.kind != AXIS_NONE) * line;
	double room = figure->area.bottom - 2 * line -
		      canvas_pick(canvas, 12, 0) - turn_names(figure) - top -
		      gap * (double)(figure->panel_count - 1);
	double shares = 0;

	for (size_t k = 0; k < figure->panel_count; k++)
		shares += figure->panels[k].share;
	for (size_t k = 0; k < figure->panel_count; k++) {
		struct panel *const panel = &figure->panels[k];
		const double height =
			greater(round(room * panel->share / shares),
				canvas_pick(canvas, 16, 3));

		panel->box.top = top;
		panel->box.bottom = top + height;
		top += height + gap;
		room -= height;
		shares -= panel->share;
		axis_divide(
			&panel->left, figure->pool,
			clamp(height / canvas_pick(canvas, 26, 2), 2.5, 11));
		if (panel->right.kind == AXIS_LINEAR)
			axis_divide_like(&panel->right, figure->pool,
					 &panel->left);
		else if (panel->right.kind != AXIS_NONE)
			axis_divide(&panel->right, figure->pool, 0);
	}
}

/* Returns the width that the colour scale takes at the right. */
static double lay_out_shade(struct figure *figure)
{
	struct box *const box = &figure->shade_box;

	if (figure->shade.kind == AXIS_NONE)
		return 0;
	box->top = figure->panels->box.top;
	box->bottom = figure->panels[figure->panel_count - 1].box.bottom;
	axis_divide(&figure->shade, figure->pool,
		    (box->bottom - box->top) / 45);
	box->right =
		figure->area.right - side_width(figure->canvas, &figure->shade);
	box->left = box->right - 14;
	add_side_title(figure, &figure->shade, box, figure->area.right - 8,
		       INK_DARK);
	return figure->area.right - box->left;
}

/* Keep every nth tick, with n as small as the words allow. */
static void thin_ticks(struct axis *axis, double length, double room)
{
	double last = -INFINITY;
	size_t kept = 0;

	for (size_t k = 0; k < axis->tick_count; k++) {
		const double x =
			length * axis_position(axis, axis->ticks[k].at);

		if (fabs(x - last) >= room) {
			axis->ticks[kept++] = axis->ticks[k];
			last = x;
		}
	}
	axis->tick_count = kept;
}

static void divide_across(struct figure *figure, struct axis *axis,
			  double length)
{
	const struct canvas *const canvas = figure->canvas;

	if (axis->kind == AXIS_NONE)
		return;
	axis_divide(axis, figure->pool, length / canvas_pick(canvas, 58, 7));

	const double room =
		widest_tick(canvas, axis) + canvas_pick(canvas, 14, 2);

	if (axis->kind >= AXIS_LISTED)
		thin_ticks(axis, length,
			   figure->has_upright_ticks
				   ? style_size(STYLE_BODY)
				   : room - canvas_pick(canvas, 8, 1));
	else if (room > canvas_pick(canvas, 58, 7))
		axis_divide(axis, figure->pool, length / room);
}

/* How far the words of the last tick reach past the end of the axis. */
static double overhang(const struct canvas *canvas, const struct axis *axis,
		       double length)
{
	if (!axis->tick_count)
		return 0;

	const struct tick *const last = &axis->ticks[axis->tick_count - 1];

	return ceil(canvas_measure(canvas, STYLE_BODY, last->words) / 2 -
		    length * (1 - axis_position(axis, last->at)));
}

static void span_panels(struct figure *figure)
{
	const struct canvas *const canvas = figure->canvas;
	const struct box *const area = &figure->area;
	const double shade = lay_out_shade(figure);
	double left = 0, right = canvas_pick(canvas, shade > 0 ? 16 : 4, 0);

	for (size_t k = 0; k < figure->panel_count; k++) {
		const struct panel *const panel = &figure->panels[k];

		left = greater(left, side_width(canvas, &panel->left));
		if (panel->right.kind != AXIS_NONE)
			right = greater(right,
					side_width(canvas, &panel->right));
	}
	left += area->left;

	const double length = area->right - shade - right - left;

	divide_across(figure, &figure->bottom, length);
	divide_across(figure, &figure->top, length);
	right = area->right - shade -
		greater(right,
			figure->has_upright_ticks
				? 0
				: overhang(canvas, &figure->bottom, length));
	for (size_t k = 0; k < figure->panel_count; k++) {
		struct panel *const panel = &figure->panels[k];
		const bool is_twin = panel->right.kind == AXIS_LINEAR;

		panel->box.left = left;
		panel->box.right = right;
		add_side_title(figure, &panel->left, &panel->box,
			       area->left + canvas_pick(canvas, 7, 0),
			       is_twin ? INK_BLUE : INK_DARK);
		add_side_title(figure, &panel->right, &panel->box,
			       area->right - shade - canvas_pick(canvas, 8, 0),
			       is_twin ? INK_RED : INK_DARK);
		callouts_place(figure, panel);
	}
}

void panels_lay_out(struct figure *figure)
{
	const struct canvas *const canvas = figure->canvas;
	const struct box *const area = &figure->area;
	const struct box *const box = &figure->panels->box;

	stack_panels(figure);
	span_panels(figure);
	figure_add_caption(
		figure,
		(struct caption){ (box->left + box->right) / 2,
				  area->bottom -
					  canvas_line(canvas, STYLE_BODY) / 2,
				  canvas_clip(canvas, figure->pool, STYLE_BODY,
					      figure->bottom.title,
					      box->right - box->left),
				  STYLE_BODY, INK_DARK, ALIGN_CENTRE, NULL });
}
