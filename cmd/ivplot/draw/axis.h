/* An axis: its range, its ticks and its title with an SI prefix. */
#ifndef IVPLOT_AXIS_H
#define IVPLOT_AXIS_H

#include "../pool.h"

enum side { SIDE_LEFT, SIDE_RIGHT };

enum axis_kind {
	AXIS_NONE,
	AXIS_LINEAR,
	AXIS_COUNT, /* linear, with ticks at whole numbers */
	AXIS_LOG,
	AXIS_DATE,   /* in seconds since 1970 */
	AXIS_LISTED, /* linear, with the ticks that its maker gives it */
	AXIS_LISTED_LOG,
};

struct tick {
	double at;
	const char *words;
};

struct axis {
	enum axis_kind kind;
	const char *name, *unit; /* the unit may be NULL */
	double low, high;

	/* Set by axis_divide(). */
	const char *title;
	double factor; /* a value times this is in the title's unit */
	double step;   /* between linear ticks, else 0 */
	int decimals;  /* of their numbers; negative for powers of ten */
	struct tick *ticks;
	size_t tick_count;
};

/* The least and the greatest of some values. */
struct extent {
	double least, most;
};

#define NO_EXTENT ((struct extent){ INFINITY, -INFINITY })

void extent_add(struct extent *extent, double value); /* if it is finite */

/* An axis that holds the extent, with this share of it to spare at each end
 * but one that is 0. An empty extent or a single value gets a range too. */
struct axis axis_around(enum axis_kind kind, const char *name, const char *unit,
			struct extent extent, double spare);

/* Choose the prefix, and round ticks with at most so many intervals. */
void axis_divide(struct axis *axis, struct pool *pool, double intervals);

/* Widen a linear axis until its ticks meet those of one that is divided. Both
 * must have their zero at the same height. */
void axis_divide_like(struct axis *axis, struct pool *pool,
		      const struct axis *model);

/* Where a value lies, from 0 at the low end to 1 at the high one. */
double axis_position(const struct axis *axis, double value);

/* The value that is drawn this share of the way from one to another. */
double axis_between(const struct axis *axis, double from, double to,
		    double share);

static inline bool axis_is_logarithmic(const struct axis *axis)
{
	return axis->kind == AXIS_LOG || axis->kind == AXIS_LISTED_LOG;
}

#endif
