/* Putting samples in order: linear if they nearly are, n log n at worst. */
#ifndef IV_SORT_H
#define IV_SORT_H

#include "pv/curve.h"

/* Equal voltages go by falling current, so that the result does not depend on
 * the order before. */
static inline bool sample_precedes(const struct sample *a,
				   const struct sample *b)
{
	return a->voltage_v < b->voltage_v ||
	       (a->voltage_v == b->voltage_v && a->current_a > b->current_a);
}

/* `spare` must have room for as many samples. */
void sort_by_voltage(struct sample *samples, size_t count,
		     struct sample *spare);
void sort_by_time(struct sample *samples, size_t count, struct sample *spare);

#endif
