/* What the name of a column, or of a value in a preamble, says it holds. */
#ifndef IV_READ_HEADING_H
#define IV_READ_HEADING_H

#include "io/read/units.h"

enum meaning {
	MEANS_NOTHING,

	/* Conditions, each with a tag of its own. */
	MEANS_IRRADIANCE,
	MEANS_DIFFUSE,
	MEANS_CELL_TEMP,
	MEANS_MODULE_TEMP,
	MEANS_AMBIENT_TEMP,
	MEANS_WIND,
	MEANS_AREA,
	MEANS_REF_ISC,
	MEANS_REF_VOC,
	MEANS_VOC_PRE,
	MEANS_CAPACITANCE,

	MEANS_COMPLIANCE,
	MEANS_ISC,
	MEANS_VOC,
	MEANS_RESULT, /* any other key point */

	MEANS_VOLTAGE,
	MEANS_CURRENT,
	MEANS_TIME, /* elapsed or of the day: the cells tell */
	MEANS_DATE,
	MEANS_SWEEP,
	MEANS_IDENTITY, /* of the device, such as "module" or "serial" */
	MEANS_POINT_COUNT,
	MEANS_OTHER_QUANTITY,

	/* Only by their exact names in our own stream. */
	MEANS_SAMPLES,
	MEANS_FLAGS,
	MEANS_EXTRA,
	MEANS_EXTRAPOLATED,
};

/* Of several columns with one meaning, the highest is believed. */
enum rank {
	RANK_NONE,
	RANK_DOUBTFUL, /* "Set voltage", "Irradiance used in model" */
	RANK_BY_UNIT,  /* "CH1 (V)" */
	RANK_NAMED,
	RANK_MEASURED, /* "VSense" */
	RANK_OURS,     /* "voltage_V" */
};

struct heading {
	enum meaning meaning;
	enum rank rank;
	struct file_unit unit;
};

/* The text is UTF-8. `unit` is one that was stated apart from it, or NO_UNIT.
 */
struct heading heading_parse(struct span text, struct file_unit unit);

static inline bool is_condition(enum meaning meaning)
{
	return meaning >= MEANS_IRRADIANCE && meaning <= MEANS_CAPACITANCE;
}

static inline bool is_channel(enum meaning meaning)
{
	return meaning == MEANS_VOLTAGE || meaning == MEANS_CURRENT;
}

const char *condition_tag(enum meaning meaning);

/* A number under a condition's heading, in our unit. NAN for the likes of
 * -9999, which loggers write for "no reading". */
double condition_value(struct heading heading, double number);

/* Whether its unit has to be assumed, which deserves a flag. */
bool condition_is_unsure(struct heading heading);

#endif
