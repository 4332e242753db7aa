/* The parts of a tracer that follow from its capacitor; for design.c. */
#ifndef IV_DESIGN_PARTS_H
#define IV_DESIGN_PARTS_H

#include "pv/design.h"

/* The ratings, the measuring channels and the discharge. The design's times
 * must be known. */
void design_parts(struct design *design, const struct design_request *request,
		  const struct duty *duty, double capacitance_f);

#endif
