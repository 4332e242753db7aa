/* The operations that every kind of tracer provides. */
#ifndef IV_DRIVER_H
#define IV_DRIVER_H

#include "io/sweep.h"
#include "options.h"
#include "transport/link.h"

/* How a sweep went. All but the first come after a message, unless a signal
 * was the cause. */
enum outcome {
	OUTCOME_GOOD,
	OUTCOME_FAILED, /* but the next sweep may succeed */
	OUTCOME_LOST,	/* only a fresh connection can help */
	OUTCOME_FATAL,	/* to go on would be unsafe or pointless */
};

struct driver {
	const char *name; /* for the `source` column */
	long baud;	  /* the default; 0 if it needs no port */

	/* Greet the tracer. NULL after a message; *status, which starts as
	 * STATUS_FAILED, may then say more. The arguments outlive the device.
	 */
	void *(*open)(const struct sweep_options *options, struct link *link,
		      enum status *status);

	/* Fill an empty sweep, and leave the tracer safe. Any samples are
	 * written whatever the outcome, so flag those that are spoilt. `string`
	 * is 0 unless --strings is given. */
	enum outcome (*sweep)(void *device, long string, struct sweep *sweep);

	void (*close)(void *device);
};

extern const struct driver ivswinger2_driver, ivtrace_driver, lines_driver,
	simulated_driver;

#endif
