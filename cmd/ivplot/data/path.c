#include "path.h"

#include <stdlib.h>
#include <string.h>

enum { EXTREMES = 4 };

static size_t stretch_end(struct path path, size_t first, size_t last,
			  double stretch)
{
	const double limit = path.points[first].shade + stretch;
	size_t end = first + 1;

	while (end < last && !(path.points[end].shade >= limit))
		end++;
	return end;
}

static size_t keep_extremes(const struct point *points, size_t count,
			    struct point *kept)
{
	size_t left = 0, right = 0, low = 0, high = 0, used = 0;

	for (size_t k = 1; k < count; k++) {
		left = points[k].x < points[left].x ? k : left;
		right = points[k].x > points[right].x ? k : right;
		low = points[k].y < points[low].y ? k : low;
		high = points[k].y > points[high].y ? k : high;
	}
	for (size_t k = 0; k < count; k++)
		if (count <= EXTREMES || k == left || k == right || k == low ||
		    k == high)
			kept[used++] = points[k];
	return used;
}

static size_t keep_mean(const struct point *points, size_t count,
			struct point *kept)
{
	*kept = (struct point){ 0 };
	for (size_t k = 0; k < count; k++) {
		kept->x += points[k].x / (double)count;
		kept->y += points[k].y / (double)count;
		kept->shade += points[k].shade / (double)count;
	}
	return 1;
}

static struct path reduce(struct pool *pool, struct path path, double stretch,
			  size_t (*keep)(const struct point *, size_t,
					 struct point *))
{
	if (path.count == 0)
		return (struct path){ 0 };

	struct point *const kept = calloc(path.count, sizeof *kept);
	const size_t last = path.count - 1;
	size_t used = 0;

	need_memory(kept);
	kept[used++] = path.points[0];
	for (size_t first = 1, end; first < last; first = end) {
		end = stretch_end(path, first, last, stretch);
		used += keep(path.points + first, end - first, kept + used);
	}
	if (last > 0)
		kept[used++] = path.points[last];
	path = (struct path){ pool_array(pool, used, sizeof *kept), used };
	memcpy(path.points, kept, used * sizeof *kept);
	free(kept);
	return path;
}

struct path path_thin(struct pool *pool, struct path path, double stretch)
{
	return reduce(pool, path, stretch, keep_extremes);
}

struct path path_average(struct pool *pool, struct path path, size_t most)
{
	return reduce(pool, path,
		      path.count > most ? path_length(path) / (double)most : 0,
		      keep_mean);
}

double path_length(struct path path)
{
	return path.count
		       ? path.points[path.count - 1].shade - path.points->shade
		       : 0;
}
