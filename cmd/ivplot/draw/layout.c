#include "layout.h"

#include <math.h>

#include "callouts.h"
#include "num/stats.h"

enum { MOST_LINES = 12 };

#define FOOTER_SHARE 0.2 /* of the height, for the legend and for the notes */

void figure_add_paragraph(struct figure *figure, struct caption caption,
			  double width, size_t most_lines, double *y)
{
	const double line = canvas_line(figure->canvas, caption.style);
	const char *lines[MOST_LINES];
	const size_t count =
		canvas_wrap(figure->canvas, figure->pool, caption.style,
			    caption.words, width, lines,
			    most_lines < MOST_LINES ? most_lines : MOST_LINES);

	for (size_t k = 0; k < count; k++) {
		caption.words = lines[k];
		caption.y = *y + line / 2;
		figure_add_caption(figure, caption);
		*y += line;
	}
}

void figure_lay_out_heading(struct figure *figure)
{
	const struct canvas *const canvas = figure->canvas;
	struct box *const area = &figure->area;
	const double width = area->right - area->left, top = area->top;
	const double line = canvas_line(canvas, STYLE_TITLE);
	struct caption caption = { .x = area->left,
				   .words = figure->title,
				   .style = STYLE_TITLE,
				   .ink = INK_DARK };
	double taken = 0;

	if (figure->badge) {
		taken = canvas_measure(canvas, STYLE_STRONG, figure->badge) +
			canvas_pick(canvas, 16, 2);
		figure_add_caption(
			figure,
			(struct caption){ area->right, top + line / 2,
					  figure->badge, STYLE_STRONG,
					  INK_ALERT, ALIGN_RIGHT, NULL });
	}
	figure_add_paragraph(figure, caption, width - taken, 2, &area->top);
	if (figure->badge)
		area->top = greater(area->top, top + line);
	caption.words = figure->subtitle;
	caption.style = STYLE_BODY;
	caption.ink = INK_GREY;
	figure_add_paragraph(figure, caption, width, 2, &area->top);
	if (area->top > top)
		area->top += canvas_pick(canvas, 6, 0);
}

static void lay_out_notes(struct figure *figure, double room)
{
	struct box *const area = &figure->area;
	const double width = area->right - area->left;
	const double line = canvas_line(figure->canvas, STYLE_SMALL);
	const char *words = NULL, *lines[MOST_LINES];

	for (size_t k = 0; k < figure->note_count; k++)
		words = pool_join(figure->pool, words, " ", figure->notes[k]);

	const size_t count = canvas_wrap(
		figure->canvas, figure->pool, STYLE_SMALL, words, width, lines,
		(size_t)clamp(room / line, 0, MOST_LINES));
	double y = area->bottom -= (double)count * line;

	figure_add_paragraph(figure,
			     (struct caption){ .x = area->left,
					       .words = words,
					       .style = STYLE_SMALL,
					       .ink = INK_GREY },
			     width, count, &y);
	if (count)
		area->bottom -= canvas_pick(figure->canvas, 4, 0);
}

/* A number cut short would read as another, so the detail is whole or gone. */
static const char *entry_words(const struct figure *figure,
			       const struct legend_entry *entry, double room)
{
	const char *const whole =
		pool_join(figure->pool, entry->words, ": ", entry->detail);
	const bool fits =
		canvas_measure(figure->canvas, STYLE_BODY, whole) <= room;

	return canvas_clip(figure->canvas, figure->pool, STYLE_BODY,
			   fits ? whole : entry->words, room);
}

/* Entries of at most this width, side by side; returns the height. */
static double flow_legend(struct figure *figure, double widest, bool is_final)
{
	const struct canvas *const canvas = figure->canvas;
	const struct box *const area = &figure->area;
	const double sample = canvas_pick(canvas, 38, 3);
	const double gap = canvas_pick(canvas, 14, 2);
	const double line = canvas_line(canvas, STYLE_BODY);
	double x = area->left, height = figure->legend ? line : 0;

	for (struct legend_entry *entry = figure->legend; entry;
	     entry = entry->next) {
		const char *const words =
			entry_words(figure, entry, widest - sample - gap);
		const double width =
			sample + canvas_measure(canvas, STYLE_BODY, words);

		if (x + width > area->right) {
			x = area->left;
			height += line;
		}
		entry->x = x + sample;
		entry->y = height - line / 2;
		if (is_final)
			entry->words = words;
		x += width + gap;
	}
	return height;
}

/* Long entries are shortened until the legend fits; what then still does not
 * is left out. */
static void lay_out_legend(struct figure *figure, double room, double most)
{
	struct box *const area = &figure->area;
	const double width = area->right - area->left;
	const double line = canvas_line(figure->canvas, STYLE_BODY);
	const double narrowest = canvas_pick(figure->canvas, 170, 19);
	int columns = 1;

	while (flow_legend(figure, width / columns, false) > room &&
	       width / (columns + 1) > narrowest)
		columns++;

	const double height = lesser(flow_legend(figure, width / columns, true),
				     line * floor(greater(most, 0) / line));

	area->bottom -= height;
	for (struct legend_entry *entry = figure->legend; entry;
	     entry = entry->next)
		entry->y = entry->y < height ? area->bottom + entry->y : NAN;
	if (figure->legend)
		area->bottom -= canvas_pick(figure->canvas, 6, 0);
}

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
	caption.words =
		canvas_clip(canvas, figure->pool, STYLE_BODY, axis->title,
			    canvas_pick(canvas, box->bottom - box->top + 24,
					canvas->width / 2));
	figure_add_caption(figure, caption);
}

static void stack_panels(struct figure *figure)
{
	const struct canvas *const canvas = figure->canvas;
	const double line = canvas_line(canvas, STYLE_BODY);
	const double gap = canvas_pick(canvas, 16, 1);
	double top = figure->area.top + canvas_pick(canvas, 6, 1) +
		     (figure->top.kind != AXIS_NONE) * line;
	double room = figure->area.bottom - 2 * line -
		      canvas_pick(canvas, 12, 0) - top -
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
static void thin_ticks(const struct canvas *canvas, struct axis *axis,
		       double length)
{
	const double room =
		widest_tick(canvas, axis) + canvas_pick(canvas, 6, 1);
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
		thin_ticks(canvas, axis, length);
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

static void lay_out_panels(struct figure *figure)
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
		greater(right, overhang(canvas, &figure->bottom, length));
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

/* The height that is left when each panel has the least that it can do with. */
static double spare_height(const struct figure *figure)
{
	const struct canvas *const canvas = figure->canvas;
	const double lines = 2 + (figure->top.kind != AXIS_NONE);

	return figure->area.bottom - figure->area.top -
	       lines * canvas_line(canvas, STYLE_BODY) -
	       canvas_pick(canvas, 12, 0) -
	       (double)figure->panel_count *
		       canvas_pick(canvas, 64, figure->panel_count > 2 ? 4 : 5);
}

/* On a small canvas, the subtitle goes first and then the lower panels. */
static void make_room(struct figure *figure)
{
	const double line = canvas_line(figure->canvas, STYLE_TITLE);
	const size_t wanted = figure->panel_count;

	if (spare_height(figure) < 6 * line)
		figure->subtitle = NULL;
	while (figure->panel_count > 1 && spare_height(figure) < 3 * line)
		figure->panel_count--;
	if (figure->panel_count < wanted)
		figure_add_note(figure,
				pool_printf(figure->pool,
					    "Room for %zu of %zu panels.",
					    figure->panel_count, wanted));
}

void figure_lay_out(struct figure *figure)
{
	const struct canvas *const canvas = figure->canvas;
	const struct box *const area = &figure->area;
	const struct box *const box = &figure->panels->box;
	const double footer = floor(FOOTER_SHARE * (area->bottom - area->top));

	if (figure->panel_count == 0)
		return;
	make_room(figure);
	figure_lay_out_heading(figure);
	lay_out_notes(figure, lesser(footer, spare_height(figure) /
						     (figure->legend ? 2 : 1)));
	lay_out_legend(figure, footer,
		       lesser(2 * footer, spare_height(figure)));
	stack_panels(figure);
	lay_out_panels(figure);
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
