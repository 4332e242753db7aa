#include "overlay.h"

#include <string.h>

#include "num/array.h"
#include "num/stats.h"
#include "wording.h"

/* The points of all lines in a panel, and the fewest that make a curve. */
enum { POINT_BUDGET = 60000, LEAST_POINTS = 24 };

static const char *stage_caption(struct pool *pool, const struct trace *trace)
{
	const char *const conditions =
		conditions_caption(pool, trace->conditions);

	return sweep_is_translated(&trace->sweep)
		       ? pool_join(pool, "translated", " to ", conditions)
		       : conditions;
}

static const char *key_points_caption(struct pool *pool,
				      const struct trace *trace)
{
	const struct key_points *const points = &trace->points;
	const struct {
		const char *name, *words;
	} parts[] = {
		{ "Isc", pool_quantity(pool, points->isc_a, "A") },
		{ "Voc", pool_quantity(pool, points->voc_v, "V") },
		{ "Imp", pool_quantity(pool, points->imp_a, "A") },
		{ "Vmp", pool_quantity(pool, points->vmp_v, "V") },
		{ "Pmp",
		  pool_join(pool, pool_quantity(pool, points->pmp_w, "W"), " ",
			    uncertainty_caption(pool, trace)) },
		{ "FF", share_caption(pool, fill_factor(points)) },
	};
	const char *caption = NULL;

	for (size_t k = 0; k < COUNT_OF(parts); k++)
		if (strcmp(parts[k].words, "-") != 0)
			caption = pool_join(pool, caption, ", ",
					    pool_join(pool, parts[k].name, " ",
						      parts[k].words));
	return caption;
}

static void head_one(struct figure *figure, const struct collection *collection)
{
	struct pool *const pool = figure->pool;
	const struct trace *const trace = collection->traces;
	const char *const stage = stage_caption(pool, trace);
	const char *const flags = flags_caption(pool, &trace->sweep);

	figure->title = row_caption(pool, &collection->sheet, 0);
	figure->subtitle = pool_join(
		pool, key_points_caption(pool, trace),
		sweep_is_translated(&trace->sweep) ? ", " : " at ", stage);
	if (*flags)
		figure_add_note(figure, pool_printf(pool, "Flags: %s.", flags));
}

static void head_several(struct figure *figure,
			 const struct collection *collection)
{
	struct pool *const pool = figure->pool;
	const char *file = trace_file(collection->traces);
	const char *stage = stage_caption(pool, collection->traces);

	for (size_t k = 1; k < collection->trace_count; k++) {
		const struct trace *const trace = &collection->traces[k];

		if (strcmp(file, trace_file(trace)) != 0)
			file = "";
		if (*stage && strcmp(stage, stage_caption(pool, trace)) != 0)
			stage = "";
	}
	figure->title = pool_join(
		pool, base_name(file), ": ",
		count_caption(pool, collection->trace_count, "sweep"));
	figure->subtitle = stage;
	figure_add_note(figure, flag_counts_caption(pool, &collection->sheet));
}

static void add_legend(const struct overlay *overlay)
{
	const struct colouring *const colouring = &overlay->colouring;
	struct pool *const pool = overlay->figure->pool;

	for (size_t group = 0; group < colouring->group_count; group++) {
		const char *name = colouring->names[group];
		size_t member = 0;

		if (!name)
			continue;
		while (colouring->groups[member] != group)
			member++;

		const struct trace *const trace = &overlay->traces[member];
		const double pmp_w = trace->points.pmp_w;

		if (colouring->sizes[group] == 1 &&
		    sweep_is_translated(&trace->sweep) &&
		    !strstr(name, "Translated") && !*overlay->figure->subtitle)
			name = pool_join(pool, name, ", ", "translated");

		struct legend_entry *const entry = figure_add_legend(
			overlay->figure, colouring_line(colouring, group),
			name);

		if (colouring->sizes[group] == 1 && !isnan(pmp_w) &&
		    overlay->options->kind != KIND_TIME)
			entry->detail = pool_join(
				pool, pool_quantity(pool, pmp_w, "W"), " ",
				uncertainty_caption(pool, trace));
	}
}

bool overlay_of_all(struct overlay *overlay, struct figure *figure,
		    const struct collection *collection,
		    const struct plot_options *options)
{
	*overlay = (struct overlay){ .figure = figure,
				     .options = options,
				     .traces = collection->traces,
				     .count = collection->trace_count };
	if (!colouring_choose(&overlay->colouring, figure, &collection->sheet,
			      options, true))
		return false;
	figure->badge = collection_badge(collection);
	if (overlay->count > 1) {
		overlay->has_models = overlay_is_sparse(overlay);
		head_several(figure, collection);
		add_legend(overlay);
		return true;
	}
	head_one(figure, collection);
	figure->subtitle = pool_join(figure->pool, overlay->colouring.names[0],
				     ": ", figure->subtitle);
	figure->shade.kind = AXIS_NONE;
	overlay_of_one(overlay, figure, collection->traces, options);
	return true;
}

void overlay_of_one(struct overlay *overlay, struct figure *figure,
		    const struct trace *trace,
		    const struct plot_options *options)
{
	*overlay = (struct overlay){ figure,
				     options,
				     trace,
				     1,
				     { .group_count = 1,
				       .sizes = { 1 },
				       .groups = pool_array(figure->pool, 1,
							    sizeof(size_t)) },
				     true };
}

struct pen overlay_pen(const struct overlay *overlay, size_t index)
{
	struct pen pen = colouring_line(&overlay->colouring,
					overlay->colouring.groups[index]);

	pen.weight = clamp(2.4 / cbrt((double)overlay->count), 0.4, 1);
	return pen;
}

struct path path_as_power(struct pool *pool, struct path path)
{
	struct point *const points =
		pool_array(pool, path.count, sizeof *points);

	for (size_t k = 0; k < path.count; k++) {
		points[k] = path.points[k];
		points[k].y *= points[k].x;
	}
	return (struct path){ points, path.count };
}

/* Raw samples are in no order that a mean could use. */
static struct path within_budget(const struct overlay *overlay,
				 struct path path)
{
	const double most = greater(
		(double)POINT_BUDGET / (double)overlay->count, LEAST_POINTS);

	if ((double)path.count <= most || overlay_is_sparse(overlay))
		return path;
	if (overlay->options->raw || overlay->options->kind == KIND_TIME)
		return path_thin(overlay->figure->pool, path,
				 2 * path_length(path) / most);
	return path_average(overlay->figure->pool, path, (size_t)most);
}

/* The sweeps of a group make one series, with a break after each. */
static struct series join_paths(const struct overlay *overlay,
				const struct path *paths, size_t group)
{
	const struct colouring *const colouring = &overlay->colouring;
	struct series series = { 0 };
	size_t room = 0;

	for (size_t k = 0; k < overlay->count; k++)
		if (colouring->groups[k] == group)
			room += paths[k].count + 1;

	struct point *const points =
		pool_array(overlay->figure->pool, room, sizeof *points);

	for (size_t k = 0; k < overlay->count; k++) {
		if (colouring->groups[k] != group || paths[k].count == 0)
			continue;
		series.pen = overlay_pen(overlay, k);
		for (size_t n = 0; n < paths[k].count; n++)
			points[series.count++] = (struct point){
				paths[k].points[n].x, paths[k].points[n].y,
				colouring->shades ? colouring->shades[k] : 0
			};
		points[series.count++].x = NAN;
	}
	series.points = points;
	return series;
}

void overlay_draw(const struct overlay *overlay, struct panel *panel,
		  overlay_path *path_of, bool as_power, enum stroke stroke)
{
	struct pool *const pool = overlay->figure->pool;
	struct path *const paths =
		pool_array(pool, overlay->count, sizeof *paths);

	for (size_t k = 0; k < overlay->count; k++) {
		paths[k] = within_budget(overlay, path_of(&overlay->traces[k]));
		if (as_power)
			paths[k] = path_as_power(pool, paths[k]);
	}
	for (size_t group = 0; group < overlay->colouring.group_count;
	     group++) {
		struct series series = join_paths(overlay, paths, group);

		if (stroke != STROKE_NONE)
			series.pen.stroke = stroke;
		figure_add_series(overlay->figure, panel, series);
	}
}

void align_zeroes(struct axis *one, struct axis *other)
{
	one->high = greater(one->high, -one->low / 10);
	other->high = greater(other->high, -other->low / 10);

	const double depth = lesser(
		lesser(one->low / one->high, other->low / other->high), 0);

	one->low = depth * one->high;
	other->low = depth * other->high;
}

void note_overflow(struct figure *figure, const struct axis *axis,
		   struct extent values)
{
	struct pool *const pool = figure->pool;
	const char *const reach = pool_join(
		pool,
		values.least < axis->low
			? pool_quantity(pool, values.least, axis->unit)
			: NULL,
		" and ",
		values.most > axis->high
			? pool_quantity(pool, values.most, axis->unit)
			: NULL);

	if (*reach)
		figure_add_note(figure,
				pool_printf(pool,
					    "%s reaches %s, beyond the axis.",
					    axis->name, reach));
}
