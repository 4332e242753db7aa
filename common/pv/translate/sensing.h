/* The conditions of a sweep, from whichever sensors it had. */
#ifndef IV_SENSING_H
#define IV_SENSING_H

#include "pv/translate/estimate.h"

/* In the order of preference. */
enum thermometer {
	THERMOMETER_CELL,      /* the cell temperature is stated */
	THERMOMETER_REFERENCE, /* the Voc of a reference module */
	THERMOMETER_BACK,      /* the back of a module */
	THERMOMETER_VOC,       /* the generator's own Voc (IEC 60904-5) */
	THERMOMETER_ANY,
};

/* What came with a sweep; the rest is NAN. */
struct readings {
	struct conditions stated;
	double ref_isc_a, ref_voc_v, back_temp_c;
};

struct sensors {
	/* The reference modules at STC; their coefficients are relative. */
	double ref_isc_a, ref_voc_v, ref_alpha_per_k, ref_beta_per_k;
	double back_offset_k; /* of the cells above the back, at 1000 W/m2 */
	enum thermometer thermometer;
};

struct sensed {
	struct conditions conditions; /* NAN for what nothing tells */
	enum thermometer thermometer;
	bool by_reference; /* the irradiance */
};

/* A stated irradiance is preferred; one from a reference is solved together
 * with the temperature. */
struct sensed sense_conditions(const struct sensors *sensors,
			       const struct readings *readings,
			       const struct given *given, double voc_v);

#endif
