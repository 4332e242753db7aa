/* What the figures of sweeps share: their pens, their ranges and their notes.
 */
#ifndef IVPLOT_OVERLAY_H
#define IVPLOT_OVERLAY_H

#include "colouring.h"

struct overlay {
	struct figure *figure;
	const struct plot_options *options;
	const struct trace *traces;
	size_t count;
	struct colouring colouring;
	bool has_models; /* whether the fitted and expected curves are drawn */
};

/* All the sweeps of a collection, with a heading and a legend. False after a
 * message: a usage error. */
bool overlay_of_all(struct overlay *overlay, struct figure *figure,
		    const struct collection *collection,
		    const struct plot_options *options);

/* One sweep, with no heading. */
void overlay_of_one(struct overlay *overlay, struct figure *figure,
		    const struct trace *trace,
		    const struct plot_options *options);

/* Few enough for each to get its markers and models. */
static inline bool overlay_is_sparse(const struct overlay *overlay)
{
	return overlay->count <= PALETTE_INKS && !overlay->colouring.shades;
}

/* The pen of a sweep's line, which is thinner in a crowd. */
struct pen overlay_pen(const struct overlay *overlay, size_t index);

/* Gives one sweep's path; it may be empty. */
typedef struct path overlay_path(const struct trace *trace);

/* Draw that path of every sweep, its y multiplied by x if `as_power`. The
 * stroke is the sweep's own if `stroke` is STROKE_NONE. */
void overlay_draw(const struct overlay *overlay, struct panel *panel,
		  overlay_path *path_of, bool as_power, enum stroke stroke);

/* A copy of the points with each y multiplied by its x. */
struct path path_as_power(struct pool *pool, struct path path);

/* Extend the one that reaches less far below zero, for axis_divide_like(). */
void align_zeroes(struct axis *one, struct axis *other);

/* Say in a note how far values reach beyond their axis, if they do. */
void note_overflow(struct figure *figure, const struct axis *axis,
		   struct extent values);

#endif
