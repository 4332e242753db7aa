/* A figure as the kinds describe it: what is shown, but not yet where. All its
 * parts live in one pool, and its text may hold any bytes. */
#ifndef IVPLOT_FIGURE_H
#define IVPLOT_FIGURE_H

#include "axis.h"
#include "canvas.h"

enum { PALETTE_INKS = 7, MOST_PANELS = 4, MOST_NOTES = 16 };

/* Those below PALETTE_INKS tell series apart. */
enum ink {
	INK_BLUE,
	INK_RED,
	INK_GREEN,
	INK_DARK = PALETTE_INKS,
	INK_GREY,
	INK_PALE,
	INK_FAINT,
	INK_ALERT,
	INK_SCALE, /* by each point's shade */
};

enum stroke { STROKE_NONE, STROKE_SOLID, STROKE_DASHED, STROKE_DOTTED };

enum marker {
	MARKER_NONE,
	MARKER_DOT,
	MARKER_RING,
	MARKER_CROSS,
	MARKER_SQUARE,
	MARKER_TRIANGLE,
};

struct pen {
	enum ink ink;
	enum stroke stroke;
	enum marker marker;
	double weight; /* of the line and the marker; 1 is usual */
};

/* A NAN for x breaks the line. */
struct point {
	double x, y, shade;
};

struct series {
	struct pen pen;
	enum side side; /* SIDE_LEFT or SIDE_RIGHT */
	const struct point *points;
	size_t count;
	struct series *next;
};

/* Words beside a point, wherever they cover least. */
struct callout {
	struct point at;
	const char *words;
	struct callout *next;
};

struct box {
	double left, top, right, bottom;
};

/* Panels are stacked, and share the figure's horizontal axis. */
struct panel {
	struct axis left, right;
	double share; /* of the height, against the others' */
	struct series *series, *last_series;
	struct callout *callouts;
	struct box box; /* set by the layout */
};

struct legend_entry {
	struct pen pen;
	const char *words;
	const char *detail; /* follows them if there is room; may be NULL */
	double x, y; /* set by the layout: where the words start, or NAN */
	struct legend_entry *next;
};

enum alignment { ALIGN_LEFT, ALIGN_CENTRE, ALIGN_RIGHT, ALIGN_UPWARDS };

/* One line of text, whose middle is at y. */
struct caption {
	double x, y;
	const char *words;
	enum style style;
	enum ink ink;
	enum alignment alignment;
	struct caption *next;
};

struct rule {
	double left, right, y;
	struct rule *next;
};

struct figure {
	struct pool *pool;
	const struct canvas *canvas;
	struct box area; /* that the layout fills; at first the whole canvas */

	const char *title, *subtitle, *badge; /* each may be NULL */
	const char *notes[MOST_NOTES];
	size_t note_count;

	struct axis bottom, top, shade;
	struct box shade_box; /* set by the layout, like the next */
	bool has_upright_ticks;
	struct panel panels[MOST_PANELS];
	size_t panel_count;
	struct legend_entry *legend;
	struct caption *captions;
	struct rule *rules;
};

struct figure figure_begin(struct pool *pool, const struct canvas *canvas);
struct panel *figure_add_panel(struct figure *figure, double share);

/* The points must outlive the figure. Later series are drawn on top. */
void figure_add_series(struct figure *figure, struct panel *panel,
		       struct series series);
void figure_add_callout(struct figure *figure, struct panel *panel,
			struct point at, const char *words);

/* Words that are in the legend already are not added again. */
struct legend_entry *figure_add_legend(struct figure *figure, struct pen pen,
				       const char *words);

void figure_add_note(struct figure *figure, const char *words);
void figure_add_caption(struct figure *figure, struct caption caption);
void figure_add_rule(struct figure *figure, double left, double right,
		     double y);

/* Where a point of a panel that has its box lies on the canvas. */
struct point figure_place(const struct figure *figure,
			  const struct panel *panel, enum side side,
			  struct point point);

/* The badge for so many simulated things among all, or NULL for none. */
const char *simulation_badge(size_t simulated, size_t count);

#endif
