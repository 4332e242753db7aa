/* Checking --irradiance and --precharge against the array they are for. */
#ifndef IV_ARRAY_OPTIONS_H
#define IV_ARRAY_OPTIONS_H

#include "cli/options.h"
#include "pv/solar_array.h"

/* Set the layout's light and temperature, which are STC's where not given. Its
 * generator must be set, and the list must outlive it. False after a message:
 * a usage error. */
bool light_resolve(struct array_layout *layout,
		   const struct quantity_list *irradiance_wm2,
		   double cell_temp_c);

/* False after a message, if the capacitor would start as good as full. */
bool precharge_check(const struct solar_array *array, double precharge_v);

#endif
