#include "plot_command.h"

#include <math.h>

#include "io/number.h"
#include "num/array.h"
#include "num/stats.h"
#include "quote.h"

enum { MOST_STEPS = 4000 };

/* Okabe and Ito's colours, which stay apart for the colour-blind. */
static const struct {
	const char *name, *rgb;
} inks[] = {
	{ "colour1", "#0072b2" },
	{ "colour2", "#d55e00" },
	{ "colour3", "#009e73" },
	{ "colour4", "#cc79a7" },
	{ "colour5", "#e69f00" },
	{ "colour6", "#56b4e9" },
	{ "colour7", "#000000" },
	[INK_DARK] = { "dark", "#222222" },
	[INK_GREY] = { "grey", "#666666" },
	[INK_PALE] = { "pale", "#bbbbbb" },
	[INK_FAINT] = { "faint", "#e2e2e2" },
	[INK_ALERT] = { "alert", "#b34700" },
};

void plot_define_inks(struct text *out)
{
	for (size_t k = 0; k < COUNT_OF(inks); k++)
		text_printf(out, "%s = '%s'\n", inks[k].name, inks[k].rgb);
	/* Viridis, short of the yellow that is lost on white. */
	text_add(out, "set palette defined (0 '#440154', 1 '#414487', 2 "
		      "'#2a788e', 3 '#22a884', 4 '#7ad151', 4.6 '#d0e11c')\n");
}

void plot_add_ink(struct text *out, const struct canvas *canvas, enum ink ink)
{
	/* A terminal may be dark or light, so its own colour is the safe one.
	 */
	const bool is_neutral = ink >= PALETTE_INKS - 1 && ink != INK_ALERT;

	if (canvas->medium == MEDIUM_TEXT && is_neutral)
		text_add(out, "lt -1");
	else if (ink == INK_SCALE)
		text_add(out, "palette");
	else
		text_printf(out, "rgb %s", inks[ink].name);
}

void plot_add_place(struct text *out, const struct canvas *canvas, double x,
		    double y)
{
	if (canvas->medium == MEDIUM_TEXT)
		text_printf(out, "character %.0f,%.0f", floor(x),
			    floor(canvas->height - y));
	else
		text_printf(out, "screen %.4f,%.4f", x / canvas->width,
			    1 - y / canvas->height);
}

/* Enough to place a point within a ten-thousandth of the axis. */
static int digits_for(const struct axis *axis)
{
	return 5 + (int)log10(greater(fabs(axis->low), fabs(axis->high)) /
				      (axis->high - axis->low) +
			      1);
}

/* Far outside, gnuplot's integer coordinates would overflow. */
static void add_value(struct text *out, const struct axis *axis, double value)
{
	const double far = 100 * (axis->high - axis->low);

	text_add_number(out,
			clamp(value, axis->low - far, axis->high + far) *
				axis->factor,
			digits_for(axis));
}

/* Text draws a line as a row of characters, two to a cell. */
static int steps_between(const struct figure *figure, const struct panel *panel,
			 const struct series *series, const struct point *to)
{
	if (figure->canvas->medium != MEDIUM_TEXT ||
	    series->pen.stroke == STROKE_NONE || to == series->points)
		return 1;

	const struct point a =
		figure_place(figure, panel, series->side, to[-1]);
	const struct point b = figure_place(figure, panel, series->side, *to);

	return (int)clamp(known_or(2 * hypot(b.x - a.x, b.y - a.y), 1), 1,
			  MOST_STEPS);
}

static void add_point(struct text *out, const struct figure *figure,
		      const struct axis *axis, struct point point,
		      bool is_shaded)
{
	if (!isnan(point.x) && !isnan(point.y)) {
		add_value(out, &figure->bottom, point.x);
		text_add_char(out, ' ');
		add_value(out, axis, point.y);
		if (is_shaded) {
			text_add_char(out, ' ');
			add_value(out, &figure->shade, point.shade);
		}
	}
	text_add_char(out, '\n');
}

static void add_points(struct text *out, const struct figure *figure,
		       const struct panel *panel, const struct series *series)
{
	const struct axis *const axis =
		series->side == SIDE_LEFT ? &panel->left : &panel->right;

	for (size_t k = 0; k < series->count; k++) {
		const struct point *const to = &series->points[k];
		const int steps = steps_between(figure, panel, series, to);

		for (int step = 1; step < steps; step++) {
			const double share = (double)step / steps;

			add_point(out, figure, axis,
				  (struct point){ axis_between(&figure->bottom,
							       to[-1].x, to->x,
							       share),
						  axis_between(axis, to[-1].y,
							       to->y, share),
						  0 },
				  false);
		}
		add_point(out, figure, axis, *to, series->pen.ink == INK_SCALE);
	}
}

void plot_add_data(struct text *out, const struct figure *figure)
{
	for (size_t k = 0; k < figure->panel_count; k++) {
		const struct panel *const panel = &figure->panels[k];
		size_t number = 0;

		for (const struct series *series = panel->series; series;
		     series = series->next) {
			text_printf(out, "$panel%zu_%zu << EOD\n", k + 1,
				    ++number);
			add_points(out, figure, panel, series);
			text_add(out, "EOD\n");
		}
	}
}

/* Text has no colours to rely on, so each pen has a character of its own. */
static char pen_character(struct pen pen)
{
	static const char *const palettes[] = { "*#+%@&=", "~^$!?<>",
						"abcdefg" };

	if ((int)pen.ink < PALETTE_INKS) {
		if (pen.stroke != STROKE_NONE)
			return palettes[pen.stroke - STROKE_SOLID][pen.ink];
		return palettes[(pen.marker == MARKER_TRIANGLE) +
				2 * (pen.marker == MARKER_SQUARE)][pen.ink];
	}
	if (pen.stroke != STROKE_NONE)
		return pen.stroke == STROKE_SOLID ? ':' : '.';
	if (pen.marker == MARKER_CROSS)
		return 'x';
	return pen.marker == MARKER_RING ? 'o' : 'O';
}

static void add_drawn_pen(struct text *out, const struct canvas *canvas,
			  struct pen pen)
{
	static const int point_types[] = { [MARKER_DOT] = 7,
					   [MARKER_RING] = 6,
					   [MARKER_CROSS] = 2,
					   [MARKER_SQUARE] = 5,
					   [MARKER_TRIANGLE] = 9 };
	static const double point_sizes[] = { [MEDIUM_SVG] = 1,
					      [MEDIUM_HTML] = 1,
					      [MEDIUM_PNG] = 1.45,
					      [MEDIUM_PDF] = 1.1 };
	const bool is_line = pen.stroke != STROKE_NONE;

	text_printf(out, "%s%s linewidth %.3g", is_line ? "lines" : "",
		    pen.marker != MARKER_NONE ? "points" : "",
		    is_line ? 2 * pen.weight : 1.3);
	if (pen.stroke > STROKE_SOLID)
		text_printf(out, " dashtype %s",
			    pen.stroke == STROKE_DASHED ? "(9,9)" : "(1,7)");
	if (pen.marker != MARKER_NONE)
		text_printf(out, " pointtype %d pointsize %.3g",
			    point_types[pen.marker],
			    (is_line ? 0.5 : 0.85) * pen.weight *
				    canvas->scale *
				    point_sizes[canvas->medium]);
}

static void add_pen(struct text *out, const struct canvas *canvas,
		    struct pen pen)
{
	text_add(out, " with ");
	if (canvas->medium == MEDIUM_TEXT) {
		text_printf(out, "points pointtype '%c' textcolor ",
			    pen_character(pen));
	} else {
		add_drawn_pen(out, canvas, pen);
		text_add(out, " linecolor ");
	}
	plot_add_ink(out, canvas, pen.ink);
}

static void add_legend(struct text *out, const struct figure *figure)
{
	const struct canvas *const canvas = figure->canvas;

	for (const struct legend_entry *entry = figure->legend; entry;
	     entry = entry->next) {
		if (isnan(entry->y))
			continue;
		text_add(out, ", \\\n\tkeyentry");
		add_pen(out, canvas, entry->pen);
		text_add(out, " title ");
		quote_words(out, canvas->medium, entry->words);
		/* A key entry has no place in characters. */
		text_printf(out, " at screen %.4f,%.4f",
			    canvas_pick(canvas, entry->x / canvas->width,
					(entry->x + 0.4) / (canvas->width - 1)),
			    canvas_pick(canvas, 1 - entry->y / canvas->height,
					(canvas->height - entry->y - 0.1) /
						(canvas->height - 1)));
	}
}

void plot_add_command(struct text *out, const struct figure *figure,
		      size_t panel_index)
{
	size_t number = 0;

	/* The axes are drawn only for something to plot. */
	text_add(out, figure->panels[panel_index].series ? "plot"
							 : "plot NaN notitle");
	for (const struct series *series = figure->panels[panel_index].series;
	     series; series = series->next) {
		number++;
		text_printf(out, "%s$panel%zu_%zu using 1:2%s%s",
			    number > 1 ? ", \\\n\t" : " ", panel_index + 1,
			    number, series->pen.ink == INK_SCALE ? ":3" : "",
			    series->side == SIDE_RIGHT ? " axes x1y2" : "");
		add_pen(out, figure->canvas, series->pen);
		text_add(out, " notitle");
	}
	if (panel_index == 0)
		add_legend(out, figure);
	text_add_char(out, '\n');
}
