/* A sweep in the order in which it was taken: where it really starts and ends,
 * and which way it runs. */
#ifndef IV_SEQUENCE_H
#define IV_SEQUENCE_H

#include "pv/curve.h"

enum { MAX_BRANCHES = 64 };

/* One pass along the curve. */
struct branch {
	size_t first, count;
	bool rising; /* in voltage */
};

struct sequence {
	struct curve curve; /* without idle lead-in and discharge tail */
	bool timed;
	double open_v; /* read during a lead-in at open circuit, or NAN */
	struct branch branches[MAX_BRANCHES]; /* any more are left out */
	size_t branch_count;		      /* 0 for samples in no order */
};

/* Trim sequence->curve, which must hold the raw samples, and find the rest.
 * `spare` must have room for as many samples. */
void sequence_trace(struct sequence *sequence, struct sample *spare);

#endif
