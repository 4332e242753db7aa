/* From a sweep as it was read to a specimen in known conditions. */
#ifndef IVSTC_INTAKE_H
#define IVSTC_INTAKE_H

#include "cli/batch.h"
#include "setup.h"

/* A thread's state. Start from all zeroes, and end with intake_release(). */
struct intake {
	struct assessment assessment;
	struct specimen specimen;
	struct sensors sensors;
	struct readings readings;
	struct sensed sensed;
};

/* Analyse the sweep, or take its key points from its tags if the input is a
 * table, find its conditions, and add to its flags. False after an error has
 * been reported. */
bool intake_sweep(struct intake *intake, const struct stc_setup *setup,
		  struct batch_item *item);

/* Report an error about a sweep, which is then left out; returns false. */
bool stc_reject(struct batch_item *item, const char *format, ...)
	PRINTF_LIKE(2, 3);

void intake_release(void *intake);

#endif
