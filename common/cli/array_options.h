/* Checking the light and the circuit against the array they are for. */
#ifndef IV_ARRAY_OPTIONS_H
#define IV_ARRAY_OPTIONS_H

#include "cli/options.h"
#include "pv/charging.h"

/* Set the layout's light and temperature, which are STC's where not given. Its
 * generator must be set, and the list must outlive it. False after a message:
 * a usage error. */
bool light_resolve(struct array_layout *layout,
		   const struct quantity_list *irradiance_wm2,
		   double cell_temp_c);

/* False after a message, if the cable and the pre-charge make the sweep start
 * near Voc, or past the share of it at which the sweep is to end; or if the
 * pre-charge is absurd. */
bool charging_check(struct solar_array *array,
		    const struct charging_circuit *circuit, double voc_share);

#endif
