/* Runs of points, and making them short enough to draw. */
#ifndef IVPLOT_PATH_H
#define IVPLOT_PATH_H

#include "../draw/figure.h"

/* Until it is drawn, a point's shade says how far along the path it lies, and
 * rises from each point to the next. */
struct path {
	struct point *points;
	size_t count;
};

/* A copy with the two ends and, of each stretch of this length, the points
 * that reach furthest each way: it covers the same ground, spikes included. */
struct path path_thin(struct pool *pool, struct path path, double stretch);

/* A copy of about `most` points or fewer, which are means of the others. */
struct path path_average(struct pool *pool, struct path path, size_t most);

/* How far the last point is along the path from the first. */
double path_length(struct path path);

#endif
