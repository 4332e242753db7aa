#include "colouring.h"

#include <math.h>
#include <stdint.h>
#include <string.h>

#include "num/array.h"
#include "num/stats.h"
#include "wording.h"

/* With a scale, the group of the rows that have no value for it. */
enum { UNSHADED = 1 };

enum { BANDS = 4 };

struct choice {
	struct colouring *colouring;
	struct figure *figure;
	struct pool *pool;
	const struct sheet *sheet;
};

static void forget_groups(struct colouring *colouring)
{
	*colouring = (struct colouring){ .groups = colouring->groups };
}

/* False if that would make too many groups. */
static bool join_group(struct colouring *colouring, size_t row,
		       const char *name)
{
	size_t group = 0;

	while (group < colouring->group_count &&
	       strcmp(colouring->names[group], name) != 0)
		group++;
	if (group == MOST_GROUPS)
		return false;
	if (group == colouring->group_count)
		colouring->names[colouring->group_count++] = name;
	colouring->groups[row] = group;
	colouring->sizes[group]++;
	return true;
}

static bool group_by(const struct choice *choice,
		     const struct sheet_column *column)
{
	forget_groups(choice->colouring);
	for (size_t row = 0; row < choice->sheet->rows; row++)
		if (!join_group(choice->colouring, row,
				value_caption(choice->pool, column, row)))
			return false;
	return true;
}

static struct extent column_extent(const struct sheet_column *column)
{
	struct extent extent = NO_EXTENT;

	for (size_t row = 0; column && row < column->count; row++)
		extent_add(&extent, sheet_value(column, row));
	return extent;
}

static void group_as_one(const struct choice *choice)
{
	struct colouring *const colouring = choice->colouring;

	forget_groups(colouring);
	memset(colouring->groups, 0, choice->sheet->rows * sizeof(size_t));
	colouring->group_count = 1;
	colouring->sizes[0] = choice->sheet->rows;
}

static const char *band_caption(const struct choice *choice,
				const struct sheet_column *column, size_t band)
{
	const struct colouring *const colouring = choice->colouring;
	size_t low = SIZE_MAX, high = SIZE_MAX;

	for (size_t row = 0; row < choice->sheet->rows; row++) {
		if (colouring->groups[row] != band)
			continue;
		if (low == SIZE_MAX ||
		    colouring->shades[row] < colouring->shades[low])
			low = row;
		if (high == SIZE_MAX ||
		    colouring->shades[row] > colouring->shades[high])
			high = row;
	}
	if (low == SIZE_MAX)
		return NULL;
	if (!column)
		return pool_printf(choice->pool, "No. %zu to %zu", low + 1,
				   high + 1);
	return pool_join(choice->pool, value_caption(choice->pool, column, low),
			 " to ",
			 low == high ? NULL
				     : cell_caption(choice->pool,
						    text_string(&column->name),
						    sheet_words(column, high)));
}

/* Text has no colour scale, so a few bands of it go into the legend. */
static void split_into_bands(const struct choice *choice,
			     const struct sheet_column *column)
{
	struct colouring *const colouring = choice->colouring;
	struct axis *const scale = &choice->figure->shade;

	memset(colouring->sizes, 0, sizeof colouring->sizes);
	for (size_t row = 0; row < choice->sheet->rows; row++) {
		const double band =
			BANDS * axis_position(scale, colouring->shades[row]);

		colouring->groups[row] =
			isnan(band) ? BANDS : (size_t)clamp(band, 0, BANDS - 1);
		colouring->sizes[colouring->groups[row]]++;
	}
	colouring->names[BANDS] = colouring->names[UNSHADED];
	for (size_t band = 0; band < BANDS; band++)
		colouring->names[band] = band_caption(choice, column, band);
	colouring->group_count = BANDS + 1;
	colouring->shades = NULL;
	scale->kind = AXIS_NONE;
}

/* By a column or, if that is NULL, by the order of the rows. */
static void shade_by(const struct choice *choice,
		     const struct sheet_column *column)
{
	struct colouring *const colouring = choice->colouring;
	const size_t rows = choice->sheet->rows;

	group_as_one(choice);
	colouring->shades = pool_array(choice->pool, rows, sizeof(double));
	for (size_t row = 0; row < rows; row++) {
		colouring->shades[row] =
			column ? sheet_value(column, row) : (double)row + 1;
		if (isnan(colouring->shades[row])) {
			colouring->groups[row] = UNSHADED;
			colouring->sizes[0]--;
			colouring->sizes[UNSHADED]++;
		}
	}
	if (column && colouring->sizes[UNSHADED])
		colouring->names[colouring->group_count++] = pool_printf(
			choice->pool, "no %s", text_string(&column->name));
	choice->figure->shade =
		column ? column_axis(choice->pool, column,
				     column_extent(column), 0)
		       : axis_around(AXIS_COUNT, "Order in the input", NULL,
				     (struct extent){ 1, (double)rows }, 0);
	if (choice->figure->canvas->medium == MEDIUM_TEXT)
		split_into_bands(choice, column);
}

static bool is_scalable(const struct sheet_column *column)
{
	return sheet_content(column) == CONTENT_NUMBER ||
	       sheet_content(column) == CONTENT_DATE;
}

static bool choose_as_told(const struct choice *choice,
			   const struct plot_options *options)
{
	const char *const name =
		options->legend ? options->legend : options->color_by;
	const struct sheet_column *const column = sheet_require(
		choice->sheet, options->legend ? "--legend" : "--color-by",
		name);

	if (!column)
		return false;
	if ((options->legend || !is_scalable(column)) &&
	    group_by(choice, column))
		return true;
	if (options->legend || !is_scalable(column))
		diag("'%s' has over %d values, too many for a legend, so a "
		     "colour scale stands in; choose another column, or fewer "
		     "sweeps",
		     name, MOST_GROUPS);
	shade_by(choice, is_scalable(column) ? column : NULL);
	return true;
}

static const char *row_conditions(const struct choice *choice, size_t row)
{
	const struct sheet *const sheet = choice->sheet;

	return conditions_caption(
		choice->pool,
		(struct conditions){
			sheet_value(sheet_find(sheet, TAG_IRRADIANCE), row),
			sheet_value(sheet_find(sheet, TAG_CELL_TEMP), row) });
}

/* The measured rows, and the translated ones of each target; unless they are
 * a few unrelated ones, which are better named one by one. */
static bool group_by_stage(const struct choice *choice, bool each_row)
{
	const struct sheet *const sheet = choice->sheet;
	const struct sheet_column *const origin =
		sheet_find(sheet, TAG_MEASURED_IRRADIANCE);

	if (!origin || origin->filled == 0 || origin->filled == sheet->rows)
		return false;

	const bool is_lone = origin->filled + 1 == sheet->rows;

	if (each_row && sheet->rows <= PALETTE_INKS && !is_lone &&
	    2 * origin->filled != sheet->rows)
		return false;
	forget_groups(choice->colouring);
	for (size_t row = 0; row < sheet->rows; row++) {
		const char *const conditions = row_conditions(choice, row);
		const char *const name =
			*sheet_words(origin, row)
				? pool_join(choice->pool, "Translated", " to ",
					    conditions)
				: pool_join(choice->pool, "As measured", " at ",
					    is_lone ? conditions : NULL);

		if (!join_group(choice->colouring, row, name))
			return false;
	}
	return true;
}

static bool tells_each_row(const struct choice *choice,
			   const struct sheet_column *column)
{
	return column && column->filled == choice->sheet->rows &&
	       group_by(choice, column) &&
	       choice->colouring->group_count == choice->sheet->rows;
}

static bool name_rows_by_conditions(const struct choice *choice)
{
	const size_t rows = choice->sheet->rows;

	forget_groups(choice->colouring);
	for (size_t row = 0; row < rows; row++) {
		const char *const name = row_conditions(choice, row);

		if (!*name)
			return false;
		join_group(choice->colouring, row, name);
	}
	return choice->colouring->group_count == rows;
}

static bool name_rows_by_tags(const struct choice *choice)
{
	const struct sheet *const sheet = choice->sheet;

	for (size_t k = 0; k < sheet->column_count; k++)
		if (column_holds_names(&sheet->columns[k]) &&
		    tells_each_row(choice, &sheet->columns[k]))
			return true;
	return name_rows_by_conditions(choice) ||
	       tells_each_row(choice, sheet_find(sheet, TAG_TIMESTAMP));
}

static void name_each_row(const struct choice *choice)
{
	const struct sheet *const sheet = choice->sheet;
	struct colouring *const colouring = choice->colouring;

	if (!tells_each_row(choice, sheet_find(sheet, COLUMN_FILE)) &&
	    name_rows_by_tags(choice))
		return;
	forget_groups(colouring);
	for (size_t row = 0; row < sheet->rows; row++) {
		const char *const name = row_caption(choice->pool, sheet, row);

		join_group(colouring, row, name);
		if (colouring->group_count == row)
			join_group(colouring, row,
				   pool_printf(choice->pool, "%s (%zu)", name,
					       row + 1));
	}
	for (size_t row = 0; row < sheet->rows; row++)
		colouring->sizes[row] = 1;
}

static const struct sheet_column *natural_scale(const struct sheet *sheet)
{
	static const char *const names[] = { TAG_IRRADIANCE, TAG_CELL_TEMP,
					     TAG_MEASURED_IRRADIANCE,
					     TAG_TIMESTAMP };

	for (size_t k = 0; k < COUNT_OF(names); k++) {
		const struct sheet_column *const column =
			sheet_find(sheet, names[k]);
		const struct extent extent = column_extent(column);

		if (is_scalable(column) && 2 * column->filled > sheet->rows &&
		    extent.least < extent.most)
			return column;
	}
	return NULL;
}

bool colouring_choose(struct colouring *colouring, struct figure *figure,
		      const struct sheet *sheet,
		      const struct plot_options *options, bool each_row)
{
	const struct choice choice = { colouring, figure, figure->pool, sheet };
	const struct sheet_column *const scale = natural_scale(sheet);
	const bool is_text = figure->canvas->medium == MEDIUM_TEXT;

	colouring->groups =
		pool_array(figure->pool, sheet->rows, sizeof(size_t));
	if (options->legend || options->color_by)
		return choose_as_told(&choice, options);
	if (group_by_stage(&choice, each_row))
		return true;
	if (!each_row || sheet->rows == 1)
		group_as_one(&choice);
	else if (sheet->rows <= (scale || is_text ? 1U : 2U) * PALETTE_INKS)
		name_each_row(&choice);
	else
		shade_by(&choice, scale);
	return true;
}

static enum ink group_ink(const struct colouring *colouring, size_t group)
{
	if (colouring->shades)
		return group == UNSHADED ? INK_GREY : INK_SCALE;
	return (enum ink)(group % PALETTE_INKS);
}

struct pen colouring_line(const struct colouring *colouring, size_t group)
{
	static const enum stroke strokes[] = { STROKE_SOLID, STROKE_DASHED,
					       STROKE_DOTTED };

	return (struct pen){ group_ink(colouring, group),
			     strokes[group / PALETTE_INKS], MARKER_NONE, 1 };
}

struct pen colouring_marker(const struct colouring *colouring, size_t group)
{
	static const enum marker markers[] = { MARKER_DOT, MARKER_TRIANGLE,
					       MARKER_SQUARE };

	return (struct pen){ group_ink(colouring, group), STROKE_NONE,
			     markers[group / PALETTE_INKS], 1 };
}
