#include "models.h"

#include "num/array.h"
#include "num/stats.h"

enum { MODEL_POINTS = 200 };

struct model {
	const char *legend, *residual;
	enum stroke stroke;
	bool (*is_there)(const struct trace *trace);
	double (*current_a)(const struct trace *trace, double voltage_v);
};

static bool has_fit(const struct trace *trace)
{
	return trace->fit.valid;
}

static const struct model models[] = {
	{ "Fitted", "Residual: the current less the fitted one.", STROKE_SOLID,
	  has_fit, trace_fitted_a },
	{ "Expected", "Residual: the current less the expected one.",
	  STROKE_DASHED, trace_has_expected, trace_expected_a },
};

static struct pen model_pen(const struct overlay *overlay, size_t index,
			    const struct model *model, bool is_sample)
{
	const enum ink neutral = model == models ? INK_DARK : INK_GREY;

	return (struct pen){ overlay->count == 1 || is_sample || model == models
				     ? neutral
				     : overlay_pen(overlay, index).ink,
			     model->stroke, MARKER_NONE,
			     model == models ? 0.45 : 0.7 };
}

/* It ends at the first point that is below every axis. */
static struct path follow(const struct overlay *overlay,
			  const struct trace *trace, const struct model *model)
{
	const struct axis *const across = &overlay->figure->bottom;
	const double step_v = (across->high - across->low) / (MODEL_POINTS - 1);
	struct path path = { pool_array(overlay->figure->pool, MODEL_POINTS,
					sizeof *path.points),
			     0 };

	while (path.count < MODEL_POINTS) {
		const double voltage_v =
			across->low + step_v * (double)path.count;
		const double current_a = model->current_a(trace, voltage_v);

		path.points[path.count++] =
			(struct point){ voltage_v, current_a, 0 };
		if (current_a < -path.points->y)
			break;
	}
	return path;
}

void draw_models(const struct overlay *overlay, struct panel *panel,
		 enum side side, bool as_power)
{
	struct figure *const figure = overlay->figure;

	for (size_t k = 0; k < overlay->count && overlay->has_models; k++) {
		const struct trace *const trace = &overlay->traces[k];

		for (size_t n = 0; n < COUNT_OF(models); n++) {
			const struct model *const model = &models[n];

			if (!model->is_there(trace))
				continue;

			struct path path = follow(overlay, trace, model);

			if (as_power)
				path = path_as_power(figure->pool, path);
			figure_add_series(
				figure, panel,
				(struct series){
					model_pen(overlay, k, model, false),
					side, path.points, path.count, NULL });
			figure_add_legend(figure,
					  model_pen(overlay, k, model, true),
					  model->legend);
		}
	}
}

static const struct model *model_for_residuals(const struct overlay *overlay)
{
	for (size_t n = 0; n < COUNT_OF(models); n++)
		for (size_t k = 0; k < overlay->count; k++)
			if (models[n].is_there(&overlay->traces[k]))
				return &models[n];
	return NULL;
}

static struct series residuals(struct pool *pool, const struct trace *trace,
			       const struct model *model, struct extent shown_a)
{
	const struct path branches[] = { trace->curve, trace->falling };
	struct point *const points =
		pool_array(pool, trace->curve.count + trace->falling.count,
			   sizeof *points);
	size_t count = 0;

	for (size_t n = 0; n < COUNT_OF(branches); n++) {
		for (size_t k = 0; k < branches[n].count; k++) {
			struct point point = branches[n].points[k];

			if (point.y < shown_a.least || point.y > shown_a.most)
				continue;
			point.y -= model->current_a(trace, point.x);
			points[count++] = point;
		}
	}
	return (struct series){ .points = points, .count = count };
}

void draw_residuals(const struct overlay *overlay, struct extent shown_a)
{
	const struct model *const model = model_for_residuals(overlay);
	struct figure *const figure = overlay->figure;
	struct extent extent = { 0, 0 };

	if (!model || !overlay->has_models)
		return;

	struct panel *const panel = figure_add_panel(
		figure, 0.15 + 0.15 * (double)figure->panel_count);

	for (size_t k = 0; k < overlay->count; k++) {
		if (!model->is_there(&overlay->traces[k]))
			continue;

		struct series series = residuals(
			figure->pool, &overlay->traces[k], model, shown_a);

		series.pen = (struct pen){ overlay_pen(overlay, k).ink,
					   STROKE_NONE, MARKER_DOT,
					   series.count > 60 ? 0.3 : 0.5 };
		for (size_t n = 0; n < series.count; n++)
			extent_add(&extent, series.points[n].y);
		figure_add_series(figure, panel, series);
	}
	const double spare = 0.12 * (extent.most - extent.least);

	panel->left = axis_around(
		AXIS_LINEAR, "Residual", "A",
		(struct extent){ extent.least - spare, extent.most + spare },
		0);
	figure_add_note(figure, model->residual);
}
