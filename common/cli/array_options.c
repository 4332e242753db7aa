#include "cli/array_options.h"

#include "num/stats.h"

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

bool precharge_check(const struct solar_array *array, double precharge_v)
{
	if (precharge_v <= 0 || precharge_v < 0.9 * array->voc_v)
		return true;
	diag("--precharge %g V leaves next to nothing of a curve that ends at "
	     "%.4g V; give a lower or a negative voltage",
	     precharge_v, array->voc_v);
	return false;
}
