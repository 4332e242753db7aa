#include "subject.h"

#include <stdlib.h>

#include "cli/array_options.h"
#include "num/stats.h"

#define NASA_VMP_SHARE 0.8

/* A model made from a measurement takes the conditions of that measurement for
 * STC. These are other conditions, as such a model must be told them. */
static struct conditions as_modelled(const struct subject *subject,
				     struct conditions conditions)
{
	return (struct conditions){
		conditions.irradiance_wm2 * STC_IRRADIANCE_WM2 /
			subject->known_at.irradiance_wm2,
		conditions.cell_temp_c + STC_TEMP_C -
			subject->known_at.cell_temp_c,
	};
}

/* With the layout's pattern of light, scaled so that its brightest is this. */
static bool build_in(struct solar_array *array, const struct subject *subject,
		     struct array_layout layout, struct conditions conditions)
{
	const struct conditions modelled = as_modelled(subject, conditions);
	const double factor =
		modelled.irradiance_wm2 / array_brightest_wm2(&layout);
	double *const light_wm2 =
		calloc(layout.irradiance_count, sizeof *light_wm2);

	if (!light_wm2)
		return false;
	for (size_t k = 0; k < layout.irradiance_count; k++)
		light_wm2[k] = factor * layout.irradiance_wm2[k];
	layout.irradiance_wm2 = light_wm2;
	layout.cell_temp_c = modelled.cell_temp_c;

	const bool built = solar_array_build(array, &layout);

	free(light_wm2);
	return built;
}

/* Parts are rated for full, even sun, even if the sweep is sized for less. */
static void rate(struct duty *duty, const struct subject *subject,
		 struct conditions brightest, double min_temp_c)
{
	const double sun_wm2 =
		greater(brightest.irradiance_wm2, STC_IRRADIANCE_WM2);
	const struct conditions cold = {
		sun_wm2, lesser(min_temp_c, brightest.cell_temp_c)
	};
	const struct conditions warm = { sun_wm2, brightest.cell_temp_c };
	const struct diode in_cold = generator_diode(
		&subject->generator, as_modelled(subject, cold));
	const struct diode in_warmth = generator_diode(
		&subject->generator, as_modelled(subject, warm));

	duty->cold_voc_v = diode_voltage_v(&in_cold, 0);
	duty->rated_isc_a = diode_current_a(&in_warmth, 0);
}

static bool check_light(struct array_layout *layout,
			const struct size_options *options)
{
	if (!light_resolve(layout, &options->irradiance_wm2, NAN)) {
		if (options->irradiance_wm2.count == 2)
			diag("for a range of light, use --irradiance-range");
		return false;
	}
	if (array_brightest_wm2(layout) >= LEAST_LIGHT_WM2)
		return true;
	diag("--irradiance is under %g W/m², and in the dark no capacitor "
	     "charges; give more light",
	     LEAST_LIGHT_WM2);
	return false;
}

static bool check_circuit(struct solar_array *array,
			  const struct subject *subject,
			  const struct design_request *request)
{
	const double isc_a = array->isc_a / (double)subject->generator.parallel;
	const struct charging_circuit circuit = { NAN, request->cable_ohm,
						  request->precharge_v };

	if (!(array->isc_a > 0 && array->voc_v > 0))
		diag("the generator gives nothing in these conditions; check "
		     "--irradiance, --cell-temp and the coefficients");
	else if (request->saturation_a > isc_a / 2)
		diag("--saturation-current %g A is not far below Isc, %g A; "
		     "check its unit",
		     request->saturation_a, isc_a);
	else
		return charging_check(array, &circuit, request->voc_share);
	return false;
}

enum status subject_arrays_build(struct subject_arrays *arrays,
				 const struct subject *subject,
				 const struct size_options *options)
{
	const struct datasheet *const sheet = &subject->generator.datasheet;
	const struct quantity_list *const range =
		&options->irradiance_range_wm2;
	struct array_layout layout = { .generator = &subject->generator,
				       .capacitance = options->cell };
	struct conditions dim = subject->known_at;

	*arrays = (struct subject_arrays){
		.duty.dimmest = &arrays->dimmest,
		.duty.brightest =
			range->count ? &arrays->brightest : &arrays->dimmest,
		.duty.vmp_share =
			known_or(sheet->vmp_v / sheet->voc_v, NASA_VMP_SHARE),
	};
	if (!check_light(&layout, options))
		return STATUS_USAGE;
	dim.cell_temp_c = known_or(options->cell_temp_c, dim.cell_temp_c);
	if (options->irradiance_wm2.count)
		dim.irradiance_wm2 = array_brightest_wm2(&layout);

	struct conditions bright = dim;

	if (range->count) {
		dim.irradiance_wm2 = range->values[0];
		bright.irradiance_wm2 = range->values[1];
	}
	if (!build_in(&arrays->dimmest, subject, layout, dim) ||
	    (range->count &&
	     !build_in(&arrays->brightest, subject, layout, bright))) {
		diag("out of memory");
		return STATUS_FAILED;
	}
	rate(&arrays->duty, subject, bright, options->min_temp_c);
	if (check_circuit(arrays->duty.dimmest, subject, &options->request) &&
	    check_circuit(arrays->duty.brightest, subject, &options->request))
		return STATUS_OK;
	return STATUS_USAGE;
}

void subject_arrays_release(struct subject_arrays *arrays)
{
	solar_array_release(&arrays->dimmest);
	solar_array_release(&arrays->brightest);
}
