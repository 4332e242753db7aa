/* A type B uncertainty budget for Pmp, after the GUM: independent errors,
 * carried to first order through the sensors and the procedure. */
#ifndef IV_UNCERTAINTY_H
#define IV_UNCERTAINTY_H

#include "pv/translate/sensing.h"
#include "pv/translate/translation.h"

#define COVERAGE_FACTOR 2.0

enum error_source {
	ERROR_VOLTAGE,
	ERROR_CURRENT,
	ERROR_IRRADIANCE, /* or the reference module's calibration of Isc */
	ERROR_TEMP,	  /* in kelvin; all others are shares */
	ERROR_REF_VOC,	  /* the Voc at STC from which a temperature is read */
	ERROR_ALPHA,	  /* these five are in the order of enum term */
	ERROR_BETA,
	ERROR_GAMMA,
	ERROR_RS,
	ERROR_KAPPA,
	ERROR_PROCEDURE,
	ERROR_COUNT
};

/* All from which a translation was made. */
struct rating {
	const struct translation *translation;
	const struct given *given;
	const struct sensors *sensors;
	const struct readings *readings;
};

struct budget {
	double measured, translated; /* expanded, as shares of Pmp */
	double share[ERROR_COUNT];   /* of the translated variance */
};

/* `deviations` has the standard uncertainty of each source, or 0. */
struct budget uncertainty_budget(const struct rating *rating,
				 const double deviations[ERROR_COUNT]);

#endif
