/* Procedure 3 of IEC 60891: a curve between two or three measured ones. Points
 * that lie equally far below their Isc are mixed, as the conditions are. */
#ifndef IV_INTERPOLATION_H
#define IV_INTERPOLATION_H

#include "pv/translate/translation.h"

enum { MOST_ANCHORS = 3 };

/* A measured curve whose current only falls. Start from all zeroes. */
struct anchor {
	struct specimen specimen;
	struct curve curve; /* from (0, Isc) */
};

/* The specimen must be set. False if memory runs out. */
bool anchor_trace(struct anchor *anchor, const struct curve *sorted);

struct mixture {
	size_t count, heaviest;
	double weights[MOST_ANCHORS];
	struct conditions reached;
};

/* Two curves, or three in a line, reach only that line: then `reached` is the
 * point of it nearest to the target. */
struct mixture mixture_for(const struct anchor *anchors, size_t count,
			   struct conditions target);
bool mixture_reaches(const struct mixture *mixture, struct conditions target);
bool mixture_extrapolates(const struct mixture *mixture);

/* Replace the curve. The samples that *extension counts lie past the end of an
 * anchor, and rest on its leg. False if memory runs out. */
bool mixture_trace(const struct mixture *mixture, const struct anchor *anchors,
		   struct curve *curve, struct extension *extension);

#endif
