#include "script.h"

#include <math.h>

#include "layout.h"
#include "plot_command.h"
#include "quote.h"

static const char *font_family(const struct canvas *canvas)
{
	return canvas->medium == MEDIUM_PNG || canvas->medium == MEDIUM_PDF
		       ? "Sans"
		       : "sans-serif";
}

/* The factors make a font's size and a line's width mean the same in each. */
static void add_terminal(struct text *out, const struct canvas *canvas)
{
	const double scale = canvas->scale;
	const double width = canvas->width * scale;
	const double height = canvas->height * scale;

	if (canvas->medium == MEDIUM_TEXT) {
		text_printf(
			out, "set terminal dumb size %.0f,%.0f noenhanced %s\n",
			width, height, canvas->coloured ? "ansi256" : "mono");
		return;
	}
	if (canvas->medium == MEDIUM_PDF)
		text_printf(out,
			    "set terminal pdfcairo size %.4fin,%.4fin "
			    "fontscale %.4g linewidth %.4g",
			    (width + 0.1) / PIXELS_PER_INCH,
			    (height + 0.1) / PIXELS_PER_INCH, 0.5625 * scale,
			    1.5 * scale);
	else if (canvas->medium == MEDIUM_PNG)
		text_printf(out,
			    "set terminal pngcairo size %.0f,%.0f fontscale "
			    "%.4g linewidth %.4g",
			    width, height, 0.75 * scale, scale);
	else
		text_printf(out,
			    "set terminal svg size %.0f,%.0f fontscale %.4g "
			    "linewidth %.4g",
			    width, height, scale, scale);
	text_printf(out,
		    " font '%s,%g' noenhanced rounded background '#ffffff'\n",
		    font_family(canvas), style_size(STYLE_BODY));
}

static void add_preamble(struct script *script, const struct canvas *canvas)
{
	struct text *const out = &script->text;

	text_add(out, "# Written by ivplot. Run it with: gnuplot FILE\n"
		      "set encoding utf8\n");
	add_terminal(out, canvas);
	if (script->path) {
		text_add(out, "set output ");
		quote_path(out, script->path);
		text_add_char(out, '\n');
	}
	plot_define_inks(out);
	text_add(out, "set clip two\n"
		      "set key Left reverse samplen ");
	text_add(out, canvas->medium == MEDIUM_TEXT ? "0\n" : "2\n");
}

static void add_caption(struct text *out, const struct canvas *canvas,
			const struct caption *caption)
{
	static const char *const alignments[] = {
		[ALIGN_LEFT] = "left",
		[ALIGN_CENTRE] = "center",
		[ALIGN_RIGHT] = "right",
		[ALIGN_UPWARDS] = "center rotate by 90",
	};

	text_add(out, "set label ");
	quote_words(out, canvas->medium, caption->words);
	text_add(out, " at ");
	if (canvas->medium == MEDIUM_TEXT) {
		/* Gnuplot would count bytes where it should count characters.
		 */
		plot_add_place(out, canvas,
			       caption->x - canvas_measure(canvas, STYLE_BODY,
							   caption->words) *
						    (int)caption->alignment / 2,
			       caption->y);
	} else {
		plot_add_place(out, canvas, caption->x, caption->y);
		text_printf(out, " %s font '%s%s,%g'",
			    alignments[caption->alignment], font_family(canvas),
			    caption->style >= STYLE_STRONG ? " Bold" : "",
			    style_size(caption->style));
	}
	text_add(out, " front textcolor ");
	plot_add_ink(out, canvas, caption->ink);
	text_add_char(out, '\n');
}

static void add_rule(struct text *out, const struct canvas *canvas,
		     const struct rule *rule)
{
	text_add(out, "set arrow from ");
	plot_add_place(out, canvas, rule->left, rule->y);
	text_add(out, " to ");
	plot_add_place(out, canvas, rule->right, rule->y);
	text_add(out, " nohead linewidth 1 linecolor ");
	plot_add_ink(out, canvas, INK_FAINT);
	text_add_char(out, '\n');
}

static void add_listed_ticks(struct text *out, const struct canvas *canvas,
			     const struct axis *axis, bool is_labelled)
{
	text_add(out, " (");
	for (size_t k = 0; k < axis->tick_count; k++) {
		quote_tick(out, canvas->medium,
			   is_labelled ? axis->ticks[k].words : "");
		text_printf(out, " %.14g%s", axis->ticks[k].at,
			    k + 1 < axis->tick_count ? ", " : "");
	}
	text_add(out, ")");
}

static void add_axis(struct text *out, const struct canvas *canvas,
		     const char *name, const struct axis *axis,
		     bool is_labelled)
{
	text_printf(out, "unset %stics\n", name);
	if (axis->kind == AXIS_NONE)
		return;
	text_printf(out, "set %srange [%.14g:%.14g]\n", name,
		    axis->low * axis->factor, axis->high * axis->factor);
	if (axis_is_logarithmic(axis))
		text_printf(out, "set logscale %s\n", name);
	if (axis->tick_count == 0)
		return;
	text_printf(out, "set %stics nomirror scale 0", name);
	if (axis->step == 0)
		add_listed_ticks(out, canvas, axis, is_labelled);
	else
		text_printf(out, " %.14g", axis->step * axis->factor);
	if (!is_labelled)
		text_add(out, " format ''");
	else if (axis->step > 0 && axis->decimals >= 0)
		text_printf(out, " format '%%.%df'", axis->decimals);
	else
		text_add(out, " format '%g'");
	text_add(out, " textcolor ");
	plot_add_ink(out, canvas, INK_DARK);
	text_add_char(out, '\n');
}

static void add_margins(struct text *out, const struct canvas *canvas,
			const struct box *box)
{
	if (canvas->medium == MEDIUM_TEXT)
		text_printf(out, "set margins %.0f, %.0f, %.0f, %.0f\n",
			    box->left, canvas->width - box->right,
			    canvas->height - box->bottom, box->top);
	else
		text_printf(out,
			    "set margins screen %.4f, screen %.4f, screen "
			    "%.4f, screen %.4f\n",
			    box->left / canvas->width,
			    box->right / canvas->width,
			    1 - box->bottom / canvas->height,
			    1 - box->top / canvas->height);
}

static void add_colour_scale(struct text *out, const struct figure *figure)
{
	const struct canvas *const canvas = figure->canvas;
	const struct box *const box = &figure->shade_box;

	if (figure->shade.kind == AXIS_NONE)
		return;
	add_axis(out, canvas, "cb", &figure->shade, true);
	text_add(out, "set colorbox user noborder origin ");
	plot_add_place(out, canvas, box->left, box->bottom);
	text_printf(out, " size screen %.4f,%.4f\n",
		    (box->right - box->left) / canvas->width,
		    (box->bottom - box->top) / canvas->height);
}

static void add_panel(struct text *out, const struct figure *figure,
		      size_t index)
{
	const struct canvas *const canvas = figure->canvas;
	const struct panel *const panel = &figure->panels[index];

	add_margins(out, canvas, &panel->box);
	add_axis(out, canvas, "x", &figure->bottom,
		 index + 1 == figure->panel_count);
	if (figure->has_upright_ticks)
		text_add(out, "set xtics rotate by 90 right\n");
	add_axis(out, canvas, "x2", &figure->top, true);
	add_axis(out, canvas, "y", &panel->left, true);
	add_axis(out, canvas, "y2", &panel->right, true);
	if (canvas->medium != MEDIUM_TEXT) {
		text_add(out,
			 "set border 15 back linewidth 1 linecolor rgb grey\n"
			 "set grid xtics ytics back linetype 1 linewidth 1 "
			 "linecolor rgb faint\n");
		if (panel->left.low < 0 && panel->left.high > 0)
			text_add(out, "set xzeroaxis linetype 1 linewidth 1 "
				      "linecolor rgb grey\n");
	}
	plot_add_command(out, figure, index);
	text_add(out,
		 "unset label; unset arrow; unset colorbox; unset xzeroaxis\n");
}

void script_add_page(struct script *script, struct figure *figure)
{
	const struct canvas *const canvas = figure->canvas;
	struct text *const out = &script->text;

	figure_lay_out(figure);
	if (script->pages++ == 0)
		add_preamble(script, canvas);
	else if (canvas->medium == MEDIUM_HTML)
		add_terminal(out, canvas); /* which ends one SVG for the next */
	text_add_char(out, '\n');
	/* Inside a multiplot, data blocks are not allowed in every version. */
	plot_add_data(out, figure);
	text_add(out, "set multiplot\n");
	for (const struct caption *each = figure->captions; each;
	     each = each->next)
		add_caption(out, canvas, each);
	for (const struct rule *each = figure->rules; each; each = each->next)
		add_rule(out, canvas, each);
	add_colour_scale(out, figure);
	for (size_t k = 0; k < figure->panel_count; k++)
		add_panel(out, figure, k);
	if (figure->panel_count == 0)
		text_add(out, "unset border; unset tics; unset grid\n"
			      "plot [0:1] [0:1] -1 notitle\n"
			      "unset label; unset arrow\n");
	text_add(out, "unset multiplot\n");
}
