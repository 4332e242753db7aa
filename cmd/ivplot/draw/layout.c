#include "layout.h"

#include <math.h>

#include "num/stats.h"
#include "panels.h"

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
	const struct box *const area = &figure->area;
	const double footer = floor(FOOTER_SHARE * (area->bottom - area->top));

	if (figure->panel_count == 0)
		return;
	make_room(figure);
	figure_lay_out_heading(figure);
	lay_out_notes(figure, lesser(footer, spare_height(figure) /
						     (figure->legend ? 2 : 1)));
	lay_out_legend(figure, footer,
		       lesser(2 * footer, spare_height(figure)));
	panels_lay_out(figure);
}
