/* The named numbers in a line of free text: "Irradiance: 950 W/m2, T=45 C",
 * "Area [cm2],0.16" or "measured at 850 W/m2". */
#ifndef IV_READ_PAIRS_H
#define IV_READ_PAIRS_H

#include "io/read/units.h"

struct pair {
	struct span name;  /* empty for a further value under the same name */
	struct span value; /* the number alone */
	struct span whole; /* the number with any unit after it */
	struct file_unit unit;
	char joint; /* ':', '=', a separator, or a space in prose */
};

/* Take the next pair off the front of the UTF-8 text; false if none is left. */
bool pair_take(struct span *text, struct pair *pair);

#endif
