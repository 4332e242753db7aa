/* An array and its load, integrated in time. */
#ifndef IV_TRANSIENT_H
#define IV_TRANSIENT_H

#include "pv/solar_array.h"

/* A resistor in series with a capacitor or with a source. */
struct load {
	double resistance_ohm;
	double capacitance_f; /* INFINITY for a source, or a resistor alone */
	double voltage_v;     /* across the capacitor or the source */
	double slew_vs;	      /* of the source */
};

struct transient {
	struct solar_array *array; /* holds the cells' charge: one user only */
	struct load load;
	struct sample now;     /* at the array's terminals */
	double step_s, jump_s; /* the next step to try, and a floor on it */
};

/* Time 0, with the array at rest at this voltage: its Voc for an open circuit.
 * Connect a load next. */
struct transient transient_begin(struct solar_array *array, double voltage_v);

/* Switch to a load. `now` becomes the instant after, before any charge has
 * moved: with cell capacitance, the peak of the inrush. */
void transient_connect(struct transient *transient, struct load load);

/* One step, to `until_s` at most, and short enough that straight lines between
 * steps are within 0.01 % of Isc and Voc. `until_s` must be finite and ahead.
 */
void transient_step(struct transient *transient, double until_s);

/* As many steps as it takes to be at exactly this time. */
struct sample transient_advance(struct transient *transient, double until_s);

#endif
