/* Matching the capacitor and the sampling to each other and to the generator.
 */
#ifndef IV_IVTRACE_PLAN_H
#define IV_IVTRACE_PLAN_H

#include "../options.h"
#include "ivtrace_wire.h"

struct sweep_plan {
	long counts[WIRE_GROUPS_MOST]; /* to switch in, of each group */
	double capacitance_f;
	long samples, period_us;
};

/* False after a message, if the device cannot do what the options ask. */
bool plan_is_possible(const struct wire_description *device,
		      const struct sweep_options *options);

/* How long each farad takes to charge, by Isc and Voc alone. */
double plan_pace_sf(const struct wire_description *device, double isc_a,
		    double voc_v);

/* What the options fix stays; the rest follows. False if memory runs out. */
bool plan_make(struct sweep_plan *plan, const struct wire_description *device,
	       const struct sweep_options *options, double pace_sf);

double plan_window_s(const struct sweep_plan *plan);

#endif
