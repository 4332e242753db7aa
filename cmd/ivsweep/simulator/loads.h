/* The true course of a simulated sweep, before noise and the ADC. */
#ifndef IV_LOADS_H
#define IV_LOADS_H

#include "pv/solar_array.h"
#include "simulator.h"

struct recording {
	/* As asked for, NAN or 0 if not; afterwards, as used. */
	double capacitance_f, time_s;
	size_t samples;

	struct curve curve;
	double charge_time_s, discharge_time_s; /* if there is a discharge */
};

/* Anything but STATUS_OK comes after a message. */
enum status record_sweep(struct recording *recording, struct solar_array *array,
			 const struct simulator_options *options);

#endif
