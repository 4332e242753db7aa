#include "trend.h"

#include <string.h>

#include "colouring.h"
#include "num/stats.h"
#include "wording.h"

enum { MOST_NAMES = 200, GRID_COLUMNS = 400, GRID_ROWS = 240 };

#define DECADES_FOR_LOG 1e4 /* a ratio, as saturation currents have */
#define SPARE 0.04

/* A column as numbers, one a row, and an axis that holds them. */
struct variable {
	double *values;
	struct axis axis;
	const char *name;
};

/* Each name gets the next whole number. False if there are too many. */
static bool number_names(struct variable *variable, struct figure *figure,
			 const struct sheet_column *column, size_t rows,
			 double widest)
{
	struct tick *const ticks =
		pool_array(figure->pool, MOST_NAMES, sizeof *ticks);
	const bool is_file = strcmp(variable->name, COLUMN_FILE) == 0;
	size_t count = 0;

	for (size_t row = 0; row < rows; row++) {
		const char *const words = sheet_words(column, row);
		size_t k = 0;

		while (k < count && strcmp(ticks[k].words, words) != 0)
			k++;
		if (k == MOST_NAMES)
			return false;
		if (k == count && *words)
			ticks[count++] = (struct tick){ (double)k, words };
		variable->values[row] = *words ? (double)k : NAN;
	}
	widest = greater(widest / (double)count -
				 canvas_pick(figure->canvas, 10, 2),
			 canvas_pick(figure->canvas, 140, 12));
	for (size_t k = 0; k < count; k++)
		ticks[k].words = canvas_clip(
			figure->canvas, figure->pool, STYLE_BODY,
			is_file ? base_name(ticks[k].words) : ticks[k].words,
			widest);
	variable->axis = (struct axis){ .kind = AXIS_LISTED,
					.name = column_caption(figure->pool,
							       variable->name),
					.low = -0.5 - SPARE * (double)count,
					.high = (double)count - 0.5,
					.ticks = ticks,
					.tick_count = count };
	return true;
}

static void take_numbers(struct variable *variable, struct pool *pool,
			 const struct sheet_column *column, size_t rows)
{
	struct extent extent = NO_EXTENT;

	for (size_t row = 0; row < rows; row++) {
		variable->values[row] = sheet_value(column, row);
		extent_add(&extent, variable->values[row]);
	}
	variable->axis = column_axis(pool, column, extent, SPARE);
	if (variable->axis.kind == AXIS_LINEAR && extent.least > 1e-99 &&
	    extent.most < 1e99 &&
	    extent.most > DECADES_FOR_LOG * extent.least &&
	    (strncmp(variable->name, "i0", 2) == 0 ||
	     strncmp(variable->name, "rsh", 3) == 0)) {
		variable->axis.kind = AXIS_LOG;
		variable->axis.low = extent.least / 2;
		variable->axis.high = extent.most * 2;
	} else if (extent.least == 0 && extent.most > 0) {
		variable->axis.low = -SPARE * extent.most;
	}
}

static enum status take_column(struct variable *variable, struct figure *figure,
			       const struct sheet_column *column, size_t rows,
			       double widest)
{
	variable->name = text_string(&column->name);
	variable->values = pool_array(figure->pool, rows, sizeof(double));
	if (sheet_content(column) == CONTENT_NONE) {
		diag("the column '%s' is empty in every row; look at the "
		     "flags, or choose another",
		     variable->name);
		return STATUS_FAILED;
	}
	if (sheet_content(column) != CONTENT_TEXT) {
		take_numbers(variable, figure->pool, column, rows);
	} else if (!number_names(variable, figure, column, rows, widest)) {
		diag("the column '%s' holds over %d different texts; choose "
		     "another, or write its dates as 2024-06-21T12:30:00",
		     variable->name, MOST_NAMES);
		return STATUS_FAILED;
	}
	return STATUS_OK;
}

static void take_order(struct variable *variable, struct pool *pool,
		       size_t rows)
{
	variable->name = "order";
	variable->values = pool_array(pool, rows, sizeof(double));
	for (size_t row = 0; row < rows; row++)
		variable->values[row] = (double)row + 1;
	variable->axis = axis_around(AXIS_COUNT, "Order in the input", NULL,
				     (struct extent){ 1, (double)rows }, SPARE);
}

/* Dates, or else the names of a few files, or else the order. */
static enum status choose_across(struct variable *variable,
				 struct figure *figure,
				 const struct sheet *sheet, const char *wanted)
{
	const struct sheet_column *column =
		wanted ? sheet_require(sheet, "--x-column", wanted)
		       : sheet_find(sheet, TAG_TIMESTAMP);

	if (wanted && !column)
		return STATUS_USAGE;
	if (wanted || sheet_content(column) == CONTENT_DATE)
		return take_column(variable, figure, column, sheet->rows,
				   0.85 * figure->canvas->width);
	if (sheet_content(column) != CONTENT_NONE)
		diag("the timestamp '%s' is no certain date, so the rows stand "
		     "in their order; give --date-order, or write it as "
		     "2024-06-21T12:30:00",
		     sheet_words(column, column->count - 1));
	take_order(variable, figure->pool, sheet->rows);
	return STATUS_OK;
}

/* A point that would lie exactly under another is not drawn. */
static struct series gather_group(struct figure *figure,
				  const struct variable *across,
				  const struct variable *up,
				  const struct colouring *colouring,
				  size_t group, size_t rows)
{
	bool *const taken = pool_array(figure->pool,
				       (GRID_COLUMNS + 1) * (GRID_ROWS + 1), 1);
	struct point *const points = pool_array(
		figure->pool, colouring->sizes[group], sizeof *points);
	struct series series = { colouring_marker(colouring, group), SIDE_LEFT,
				 points, 0, NULL };

	for (size_t row = 0; row < rows; row++) {
		const struct point point = {
			across->values[row], up->values[row],
			colouring->shades ? colouring->shades[row] : 0
		};

		if (colouring->groups[row] != group || isnan(point.x) ||
		    isnan(point.y))
			continue;

		const double x =
			clamp(axis_position(&across->axis, point.x), 0, 1);
		const double y = clamp(axis_position(&up->axis, point.y), 0, 1);
		const size_t cell =
			(size_t)(x * GRID_COLUMNS) * (GRID_ROWS + 1) +
			(size_t)(y * GRID_ROWS);

		if (!taken[cell])
			points[series.count++] = point;
		taken[cell] = true;
	}
	series.pen.weight = clamp(2.6 / pow((double)rows, 0.28), 0.3, 0.9);
	return series;
}

static void note_gaps(struct figure *figure, const struct variable *variable,
		      size_t rows)
{
	size_t gaps = 0;

	for (size_t row = 0; row < rows; row++)
		gaps += isnan(variable->values[row]) != 0;
	if (gaps)
		figure_add_note(figure,
				pool_printf(figure->pool,
					    "%s is unknown for %zu of %zu.",
					    variable->axis.name, gaps, rows));
}

static enum status add_panel(struct figure *figure, const struct sheet *sheet,
			     const struct variable *across,
			     const struct colouring *colouring,
			     const char *name)
{
	const struct sheet_column *const column =
		sheet_require(sheet, "--y-column", name);
	struct variable up;
	const enum status status =
		column ? take_column(&up, figure, column, sheet->rows, 0)
		       : STATUS_USAGE;

	if (status != STATUS_OK)
		return status;

	struct panel *const panel = figure_add_panel(figure, 1);

	panel->left = up.axis;
	for (size_t group = 0; group < colouring->group_count; group++) {
		figure_add_series(figure, panel,
				  gather_group(figure, across, &up, colouring,
					       group, sheet->rows));
		if (colouring->names[group])
			figure_add_legend(figure,
					  colouring_marker(colouring, group),
					  colouring->names[group]);
	}
	note_gaps(figure, &up, sheet->rows);
	figure->title =
		pool_join(figure->pool, figure->title, ", ", up.axis.name);
	return STATUS_OK;
}

enum status draw_trend(struct figure *figure,
		       const struct collection *collection,
		       const struct plot_options *options)
{
	const struct sheet *const sheet = &collection->sheet;
	const struct string_list *const wanted = &options->y_columns;
	const struct sheet_column *const origin =
		sheet_find(sheet, TAG_MEASURED_IRRADIANCE);
	struct colouring colouring = { 0 };
	struct variable across;
	enum status status =
		choose_across(&across, figure, sheet, options->x_column);

	if (status != STATUS_OK)
		return status;
	if (!colouring_choose(&colouring, figure, sheet, options, false))
		return STATUS_USAGE;
	figure->bottom = across.axis;
	figure->badge = collection_badge(collection);
	note_gaps(figure, &across, sheet->rows);
	for (size_t k = 0; status == STATUS_OK && (k == 0 || k < wanted->count);
	     k++)
		status = add_panel(figure, sheet, &across, &colouring,
				   wanted->count ? wanted->items[k] : "pmp_W");
	figure->title = pool_join(
		figure->pool, count_caption(figure->pool, sheet->rows, "sweep"),
		": ", figure->title);
	figure_add_note(figure, flag_counts_caption(figure->pool, sheet));
	if (origin && origin->filled == sheet->rows)
		figure->subtitle = "from translated curves";
	return status;
}
