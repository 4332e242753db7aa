/* The part of the plane that a figure of curves shows. */
#ifndef IVPLOT_CURVE_RANGE_H
#define IVPLOT_CURVE_RANGE_H

#include "overlay.h"

struct curve_range {
	struct extent voltage, current, power;
};

/* The generating quadrant of the sweeps and their models, and a little of what
 * lies next to it; or everything, with --raw or if no sweep is a curve. */
struct curve_range range_to_show(const struct overlay *overlay);

/* Of all that is drawn, stray samples included. */
struct curve_range range_of_samples(const struct overlay *overlay);

#endif
