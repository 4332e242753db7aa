/* Quantities as people type them: 16.7mF, 125 ms, 0.16cm2, 0.05%/K. */
#ifndef IV_QUANTITY_H
#define IV_QUANTITY_H

#include <stdbool.h>

#include "pv/module.h"

/* Values are converted to the unit in the comment, which a bare number has. */
enum unit {
	UNIT_NONE,
	UNIT_SHARE, /* a fraction; also typed as 2% */
	UNIT_VOLT,
	UNIT_AMPERE,
	UNIT_WATT,
	UNIT_OHM,
	UNIT_FARAD,
	UNIT_SECOND,
	UNIT_HERTZ,
	UNIT_JOULE,
	UNIT_CELSIUS,	 /* a temperature */
	UNIT_KELVIN,	 /* a difference of temperatures */
	UNIT_IRRADIANCE, /* W/m2 */
	UNIT_AREA,	 /* m2 */
	UNIT_SPEED,	 /* m/s */
	UNIT_VOLT_PER_SECOND,
	UNIT_AMPERE_PER_SECOND,
	UNIT_OHM_PER_KELVIN,
	UNIT_FARAD_PER_VOLT,
};

bool quantity_parse(const char *string, enum unit unit, double *value);

/* The unit per kelvin, or %/K. A bare number is refused, unless it is 0:
 * datasheets use both forms, and they differ by orders of magnitude. */
bool coefficient_parse(const char *string, enum unit unit,
		       struct coefficient *coefficient);

/* For messages: "F", and "a capacitance such as 4.7mF". */
const char *unit_symbol(enum unit unit);
const char *unit_example(enum unit unit);

#endif
