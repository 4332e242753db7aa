#include "cli/array_options.h"

#include "num/stats.h"

#define LATEST_START_SHARE 0.95
#define MOST_REVERSE_VOCS 50

bool light_resolve(struct array_layout *layout,
		   const struct quantity_list *irradiance_wm2,
		   double cell_temp_c)
{
	static const double stc_wm2 = STC_IRRADIANCE_WM2;
	const struct generator *const generator = layout->generator;
	const bool given = irradiance_wm2->count > 0;
	const long modules = generator->series * generator->parallel;

	layout->irradiance_wm2 = given ? irradiance_wm2->values : &stc_wm2;
	layout->irradiance_count = given ? irradiance_wm2->count : 1;
	layout->cell_temp_c = known_or(cell_temp_c, STC_TEMP_C);
	if (array_light_fits(generator, layout->irradiance_count))
		return true;
	diag("--irradiance has %zu values; give one, one per module (%ld) or "
	     "one per bypass substring (%ld), or set --series and --substrings "
	     "to match",
	     irradiance_wm2->count, modules,
	     modules * datasheet_substrings(&generator->datasheet));
	return false;
}

bool charging_check(struct solar_array *array,
		    const struct charging_circuit *circuit, double voc_share)
{
	if (circuit->precharge_v < -MOST_REVERSE_VOCS * array->rated_voc_v) {
		diag("--precharge %g V would destroy a generator of %.4g V; "
		     "check its unit",
		     circuit->precharge_v, array->rated_voc_v);
		return false;
	}

	const struct sample start = solar_array_solve(
		array, circuit->precharge_v, circuit->cable_ohm, 0);

	if (array->isc_a == 0 ||
	    start.voltage_v < LATEST_START_SHARE * voc_share * array->voc_v)
		return true;
	diag("the sweep would start at %.4g V, which leaves next to nothing of "
	     "a curve that ends at %.4g V; give less --cable-resistance, or a "
	     "lower or negative --precharge",
	     start.voltage_v, voc_share * array->voc_v);
	return false;
}
