#include "figure.h"

#include <string.h>

struct figure figure_begin(struct pool *pool, const struct canvas *canvas)
{
	const double across = canvas_pick(canvas, 16, 0);
	const double down = canvas_pick(canvas, 12, 0);

	return (struct figure){ .pool = pool,
				.canvas = canvas,
				.area = { across, down, canvas->width - across,
					  canvas->height - down } };
}

struct panel *figure_add_panel(struct figure *figure, double share)
{
	struct panel *const panel = &figure->panels[figure->panel_count++];

	panel->share = share;
	return panel;
}

void figure_add_series(struct figure *figure, struct panel *panel,
		       struct series series)
{
	if (series.count == 0)
		return;

	struct series *const added = pool_array(figure->pool, 1, sizeof *added);

	*added = series;
	if (panel->last_series)
		panel->last_series->next = added;
	else
		panel->series = added;
	panel->last_series = added;
}

void figure_add_callout(struct figure *figure, struct panel *panel,
			struct point at, const char *words)
{
	struct callout *const added =
		pool_array(figure->pool, 1, sizeof *added);

	*added = (struct callout){ at, words, panel->callouts };
	panel->callouts = added;
}

struct legend_entry *figure_add_legend(struct figure *figure, struct pen pen,
				       const char *words)
{
	struct legend_entry **end = &figure->legend;

	for (; *end; end = &(*end)->next)
		if (strcmp((*end)->words, words) == 0)
			return *end;
	*end = pool_array(figure->pool, 1, sizeof **end);
	**end = (struct legend_entry){ .pen = pen, .words = words };
	return *end;
}

void figure_add_note(struct figure *figure, const char *words)
{
	if (*words && figure->note_count < MOST_NOTES)
		figure->notes[figure->note_count++] = words;
}

void figure_add_caption(struct figure *figure, struct caption caption)
{
	struct caption **end = &figure->captions;

	while (*end)
		end = &(*end)->next;
	*end = pool_array(figure->pool, 1, sizeof **end);
	**end = caption;
}

void figure_add_rule(struct figure *figure, double left, double right, double y)
{
	struct rule *const added = pool_array(figure->pool, 1, sizeof *added);

	*added = (struct rule){ left, right, y, figure->rules };
	figure->rules = added;
}

struct point figure_place(const struct figure *figure,
			  const struct panel *panel, enum side side,
			  struct point point)
{
	const struct box *const box = &panel->box;
	const struct axis *const axis =
		side == SIDE_LEFT ? &panel->left : &panel->right;

	return (struct point){
		box->left + (box->right - box->left) *
				    axis_position(&figure->bottom, point.x),
		box->bottom -
			(box->bottom - box->top) * axis_position(axis, point.y),
		0
	};
}

const char *simulation_badge(size_t simulated, size_t count)
{
	if (simulated == 0)
		return NULL;
	return simulated == count ? "simulated data" : "partly simulated data";
}
