/* The options of ivsweep, and the drivers to which each applies. */
#ifndef IV_SWEEP_OPTION_TABLE_H
#define IV_SWEEP_OPTION_TABLE_H

#include "driver.h"

extern const struct program sweep_program;

/* What --driver chooses, by its index. */
const struct driver *driver_chosen(int index);

bool option_applies(const struct option_group *group,
		    const struct option_spec *spec,
		    const struct driver *driver);

#endif
