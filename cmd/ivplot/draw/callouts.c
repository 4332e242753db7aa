#include "callouts.h"

#include <math.h>

#include "num/array.h"
#include "num/stats.h"

/* Narrow the part of a segment, from 0 to 1, that lies between two edges. */
static void narrow(struct extent *part, double from, double to, double low,
		   double high)
{
	if (from == to) {
		if (from < low || from > high)
			*part = NO_EXTENT;
		return;
	}

	const double enters = (low - from) / (to - from);
	const double leaves = (high - from) / (to - from);

	part->least = greater(part->least, lesser(enters, leaves));
	part->most = lesser(part->most, greater(enters, leaves));
}

static double length_inside(const struct box *box, struct point from,
			    struct point to)
{
	struct extent part = { 0, 1 };

	narrow(&part, from.x, to.x, box->left, box->right);
	narrow(&part, from.y, to.y, box->top, box->bottom);
	if (!(part.least <= part.most))
		return 0;
	/* A lone point counts as a short line. */
	return (part.most - part.least) * hypot(to.x - from.x, to.y - from.y) +
	       (from.x == to.x && from.y == to.y);
}

static double ink_inside(const struct figure *figure, const struct panel *panel,
			 const struct box *box)
{
	double length = 0;

	for (const struct series *series = panel->series; series;
	     series = series->next) {
		const bool is_line = series->pen.stroke != STROKE_NONE;

		for (size_t k = is_line; k < series->count; k++)
			length += length_inside(
				box,
				figure_place(figure, panel, series->side,
					     series->points[k - is_line]),
				figure_place(figure, panel, series->side,
					     series->points[k]));
	}
	return length;
}

static bool is_free(const struct box *box, const struct box *frame,
		    const struct box *taken, size_t count)
{
	for (size_t k = 0; k < count; k++)
		if (box->left < taken[k].right && box->right > taken[k].left &&
		    box->top < taken[k].bottom && box->bottom > taken[k].top)
			return false;
	return box->left > frame->left && box->right < frame->right &&
	       box->top > frame->top && box->bottom < frame->bottom;
}

/* False if there is no room. */
static bool find_place(const struct figure *figure, const struct panel *panel,
		       const struct callout *callout, struct box *taken,
		       size_t count)
{
	static const struct {
		double right, down;
	} ways[] = { { 1, -1 }, { -1, 1 }, { 0, -1 },  { 1, 0 },
		     { -1, 0 }, { 0, 1 },  { -1, -1 }, { 1, 1 },
		     { 0, -2 }, { 0, 2 },  { -1, 2 },  { 1, -2 } };
	const struct canvas *const canvas = figure->canvas;
	const struct point at =
		figure_place(figure, panel, SIDE_LEFT, callout->at);
	const double across =
		canvas_measure(canvas, STYLE_STRONG, callout->words) / 2;
	const double down = canvas_line(canvas, STYLE_STRONG) / 2;
	const double frame = canvas_pick(canvas, 0, 0.9);
	const struct box inside = { panel->box.left + frame,
				    panel->box.top + frame,
				    panel->box.right - frame,
				    panel->box.bottom - frame };
	double least = INFINITY;

	for (size_t k = 0; k < COUNT_OF(ways); k++) {
		const double x =
			at.x +
			ways[k].right * (across + canvas_pick(canvas, 8, 2));
		const double y =
			at.y +
			ways[k].down * (down + canvas_pick(canvas, 4, 0.5));
		const struct box box = { x - across, y - down, x + across,
					 y + down };
		const double ink = is_free(&box, &inside, taken, count)
					   ? ink_inside(figure, panel, &box)
					   : INFINITY;

		if (ink < least) {
			least = ink;
			taken[count] = box;
		}
	}
	return isfinite(least);
}

void callouts_place(struct figure *figure, const struct panel *panel)
{
	size_t count = 0;

	for (const struct callout *each = panel->callouts; each;
	     each = each->next)
		count++;

	struct box *const taken =
		pool_array(figure->pool, count, sizeof *taken);

	count = 0;
	for (const struct callout *each = panel->callouts; each;
	     each = each->next) {
		const struct box *const box = &taken[count];

		if (!find_place(figure, panel, each, taken, count))
			continue;
		figure_add_caption(
			figure,
			(struct caption){ (box->left + box->right) / 2,
					  (box->top + box->bottom) / 2,
					  each->words, STYLE_STRONG, INK_DARK,
					  ALIGN_CENTRE, NULL });
		count++;
	}
}
