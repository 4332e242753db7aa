/* Units as files spell them: mA/cm², mA cm-2, W_m2, deg C, Volts. */
#ifndef IV_READ_UNITS_H
#define IV_READ_UNITS_H

#include "io/read/cell.h"
#include "io/read/words.h"

enum dimension {
	DIMENSION_NONE, /* no unit was stated */
	DIMENSION_VOLTAGE,
	DIMENSION_CURRENT,
	DIMENSION_DENSITY, /* of current, in A/cm² */
	DIMENSION_POWER,
	DIMENSION_IRRADIANCE,
	DIMENSION_TEMPERATURE,
	DIMENSION_TIME,
	DIMENSION_AREA,
	DIMENSION_SPEED,
	DIMENSION_CAPACITANCE,
	DIMENSION_RESISTANCE,
	DIMENSION_COUNTS, /* of a converter, or arbitrary units */
	DIMENSION_OTHER,
};

/* A value in it is value x scale + offset in ours. */
struct file_unit {
	enum dimension dimension;
	double scale, offset;
};

#define NO_UNIT ((struct file_unit){ DIMENSION_NONE, 1, 0 })

static inline double unit_apply(struct file_unit unit, double value)
{
	return value * unit.scale + unit.offset;
}

/* The unit that the whole text spells, or NO_UNIT. F is the farad. */
struct file_unit unit_named(struct span name);

/* Find the unit in a heading, in brackets or as its last words, and take its
 * words out. It is "bare" if it is one letter that may as well be part of the
 * name, as in "Module A"; that letter stays. */
struct file_unit unit_take(struct words *words, bool *bare);

/* A unit of voltage or current among the words, as in "I_mA_2"; or NO_UNIT. */
struct file_unit unit_within(const struct words *words);

/* Read a number and any unit after it, such as "4.7 mA". */
bool cell_quantity(struct span cell, enum decimal_mark mark, double *value,
		   struct file_unit *unit);

#endif
