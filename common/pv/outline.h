/* The shape of a curve: a smoothed outline, cut at the foot of every step.
 *
 * The curve of an evenly lit generator is concave. Where bypass diodes stop
 * conducting it turns the other way, which leaves a pocket under its hull. */
#ifndef IV_OUTLINE_H
#define IV_OUTLINE_H

#include "pv/curve.h"
#include "pv/noise.h"

enum { MAX_NODES = 160, MAX_SEGMENTS = 32 };

/* The mean of a run of samples. */
struct node {
	double voltage_v, current_a, noise_a;
	size_t first, end; /* the samples */
};

/* A plateau with the knee that ends it; its members are node indices. */
struct segment {
	size_t first, last, top; /* top: of the highest power */
	bool has_peak;		 /* power rises to the top and falls after it */
};

struct outline {
	struct node nodes[MAX_NODES]; /* from about 0 V to zero current */
	struct segment segments[MAX_SEGMENTS];
	size_t node_count, segment_count; /* both 0, or both above */
	double rise_a; /* the most that the current climbs again, beyond noise
			*/
};

/* For a cleaned curve in voltage order. */
void outline_draw(struct outline *outline, const struct curve *curve,
		  const struct scale *scale);

/* A rise that comes in both halves of the first plateau, as that of hum does.
 */
double outline_ripple_a(const struct outline *outline);

static inline double node_power_w(const struct node *node)
{
	return node->voltage_v * node->current_a;
}

#endif
