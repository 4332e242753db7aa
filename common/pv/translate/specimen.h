/* A measured curve, reduced to what a translation needs of it. */
#ifndef IV_SPECIMEN_H
#define IV_SPECIMEN_H

#include "pv/analysis.h"
#include "pv/conditions.h"
#include "pv/diode.h"

struct specimen {
	struct conditions conditions;
	struct key_points points; /* stand-ins, where an end is unknown */

	/* Its last leg as a diode, through Voc; NAN if too few samples lie on
	 * it. After a step, the leg has the current of the last plateau. */
	struct diode leg;
	struct diode diode; /* of the whole curve; NAN if there is none */
	bool is_stepped;
};

/* Fill in all but the conditions. The leg is a quick linear fit, and serves as
 * the diode unless a `full_fit` is firm; a poor one is added to `flags`.
 * False if nothing can stand in for an unknown Isc or Voc. */
bool specimen_measure(struct specimen *specimen, struct analysis *analysis,
		      bool full_fit, struct flags *flags);

/* The same from key points alone, any of which may be unknown. */
void specimen_from_points(struct specimen *specimen,
			  const struct key_points *points);

/* As instruments with these gains would have found it. */
struct specimen specimen_scaled(const struct specimen *specimen,
				double voltage_gain, double current_gain);

/* The diode with its I0 changed to give this Voc. */
struct diode diode_through_voc(struct diode diode, double voc_v);

/* The diode less this share of its Rs and of its shunt's conductance. */
struct diode diode_relieved(const struct diode *diode, double share);

#endif
