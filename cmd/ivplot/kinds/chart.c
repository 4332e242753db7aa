#include "chart.h"

#include <math.h>

#include "cli/diag.h"
#include "io/number.h"

#define SLACK 1e-4 /* values this close are one, but for rounding */

struct chart_rows {
	const struct sheet_column *voltage, *current, *capacitance, *marked;
	size_t count;
};

static struct point point_of(const struct chart_rows *rows, size_t row)
{
	return (struct point){ sheet_value(rows->voltage, row),
			       sheet_value(rows->current, row),
			       sheet_value(rows->capacitance, row) };
}

static bool is_drawable(struct point point)
{
	return point.x > 1e-30 && point.x < 1e30 && point.y > 1e-30 &&
	       point.y < 1e30 && point.shade > 0;
}

static struct axis decades(const char *name, const char *unit,
			   struct extent extent)
{
	const double low = pow(10, floor(log10(extent.least) + SLACK));
	const double high = pow(10, ceil(log10(extent.most) - SLACK));

	return (struct axis){ .kind = AXIS_LOG,
			      .name = name,
			      .unit = unit,
			      .low = low * (1 - SLACK),
			      .high = (high > low ? high : 10 * low) *
				      (1 + SLACK) };
}

static struct axis edge_like(struct pool *pool, const struct axis *axis,
			     size_t most_ticks)
{
	return (struct axis){ .kind = AXIS_LISTED_LOG,
			      .low = axis->low,
			      .high = axis->high,
			      .ticks = pool_array(pool, most_ticks,
						  sizeof(struct tick)) };
}

static const char *rounded(struct pool *pool, double value, const char *unit,
			   int digits)
{
	struct text text = { 0 };

	text_add_quantity(&text, value, unit, digits);
	return pool_adopt(pool, &text);
}

/* A line is named where it leaves the chart, at the top or the right. */
static void add_line(struct figure *figure, const struct point *points,
		     size_t count)
{
	const struct point *const end = &points[count - 1];
	struct panel *const panel = figure->panels;
	const bool is_decade = fabs(remainder(log10(end->shade), 1)) < SLACK;
	const bool at_right = end->x > figure->bottom.high * (1 - 2 * SLACK);
	struct axis *const edge = at_right ? &panel->right : &figure->top;

	if (!is_decade && figure->canvas->medium == MEDIUM_TEXT)
		return;
	figure_add_series(
		figure, panel,
		(struct series){ { INK_BLUE, STROKE_SOLID, MARKER_NONE,
				   is_decade ? 1 : 0.45 },
				 SIDE_LEFT,
				 points,
				 count,
				 NULL });
	edge->ticks[edge->tick_count++] =
		(struct tick){ at_right ? end->y : end->x,
			       rounded(figure->pool, end->shade, "F", 1) };
}

static void add_lines(struct figure *figure, const struct chart_rows *rows)
{
	struct point *points =
		pool_array(figure->pool, rows->count, sizeof *points);
	size_t count = 0;

	for (size_t row = 0; row < rows->count; row++) {
		const struct point point = point_of(rows, row);

		if (!is_drawable(point) || sheet_value(rows->marked, row) > 0)
			continue;
		if (count && point.shade != points->shade) {
			add_line(figure, points, count);
			points += count;
			count = 0;
		}
		points[count++] = point;
	}
	if (count)
		add_line(figure, points, count);
}

static void add_marks(struct figure *figure, const struct chart_rows *rows)
{
	enum { MOST_LABELS = 40 };
	struct point *const points =
		pool_array(figure->pool, rows->count, sizeof *points);
	struct series marks = { { INK_RED, STROKE_NONE, MARKER_DOT, 1.1 },
				SIDE_LEFT,
				points,
				0,
				NULL };

	for (size_t row = 0; row < rows->count; row++)
		if (is_drawable(point_of(rows, row)) &&
		    sheet_value(rows->marked, row) > 0)
			points[marks.count++] = point_of(rows, row);
	for (size_t k = 0; k < marks.count && marks.count <= MOST_LABELS; k++)
		figure_add_callout(
			figure, figure->panels, points[k],
			rounded(figure->pool, points[k].shade, "F", 3));
	figure_add_series(figure, figure->panels, marks);
}

static void add_heading(struct figure *figure, const struct sheet *sheet)
{
	struct pool *const pool = figure->pool;
	const double time_s = sheet_value(sheet_find(sheet, "sweep_time_s"), 0);
	const char *const method = sheet_words(sheet_find(sheet, "method"), 0);

	figure->title =
		pool_join(pool, "Capacitance", " for a sweep of ",
			  time_s > 0 ? rounded(pool, time_s, "s", 3) : NULL);
	if (*method)
		figure->subtitle = pool_printf(
			pool, "Calculated by the %s method", method);
}

bool draw_chart(struct figure *figure, const struct sheet *sheet)
{
	const struct chart_rows rows = { sheet_find(sheet, "voc_V"),
					 sheet_find(sheet, "isc_A"),
					 sheet_find(sheet, "capacitance_F"),
					 sheet_find(sheet, "marked"),
					 sheet->rows };
	struct extent voltage = NO_EXTENT, current = NO_EXTENT;

	for (size_t row = 0; row < rows.count; row++) {
		const struct point point = point_of(&rows, row);

		if (is_drawable(point)) {
			extent_add(&voltage, point.x);
			extent_add(&current, point.y);
		}
	}
	if (!rows.marked || voltage.least > voltage.most) {
		diag("the input is not a chart, with voc_V, isc_A, "
		     "capacitance_F and marked; make one with ivsize --chart");
		return false;
	}

	struct panel *const panel = figure_add_panel(figure, 1);

	figure->bottom = decades("Open-circuit voltage", "V", voltage);
	panel->left = decades("Short-circuit current", "A", current);
	figure->top = edge_like(figure->pool, &figure->bottom, rows.count);
	panel->right = edge_like(figure->pool, &panel->left, rows.count);
	add_lines(figure, &rows);
	add_marks(figure, &rows);
	add_heading(figure, sheet);
	return true;
}
