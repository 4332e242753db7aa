/* Laying an array out. Alike substrings and strings are kept once, so that the
 * work grows with the variety of the light and not with the array. */
#include "pv/solar_array.h"

#include <math.h>
#include <stdlib.h>

#include "num/stats.h"

/* A Schottky diode: 0.45 V when it opens, 0.55 V at the module's Isc. */
#define BYPASS_KNEE_V 0.45
#define BYPASS_RISE_V 0.10

#define TYPICAL_BREAKDOWN_V (-5.527)

/* In units of Isc/Voc. Without a trace of a shunt, a substring's current would
 * not determine its voltage; and breakdown is a multiple of the shunt's. */
#define LEAST_SHUNT 1e-7
#define LEAST_BREAKDOWN_SHUNT 1e-3

struct light_plan {
	size_t lit_strings; /* that have values of their own; 0 if none fits */
	size_t per_string;
};

static struct light_plan plan_light(const struct generator *generator,
				    size_t count)
{
	const size_t strings = (size_t)generator->parallel;
	const size_t modules = (size_t)generator->series;
	const size_t substrings =
		modules * (size_t)datasheet_substrings(&generator->datasheet);

	if (count == 1)
		return (struct light_plan){ 1, 1 };
	if (count == strings * modules || count == strings * substrings)
		return (struct light_plan){ strings, count / strings };
	if (count == modules || count == substrings)
		return (struct light_plan){ 1, count };
	return (struct light_plan){ 0, 0 };
}

bool array_light_fits(const struct generator *generator, size_t count)
{
	return plan_light(generator, count).lit_strings > 0;
}

double array_brightest_wm2(const struct array_layout *layout)
{
	double brightest_wm2 = 0;

	for (size_t k = 0; k < layout->irradiance_count; k++)
		brightest_wm2 =
			greater(brightest_wm2, layout->irradiance_wm2[k]);
	return brightest_wm2;
}

static int compare_light(const void *one, const void *other)
{
	const double a = ((const struct section *)one)->irradiance_wm2;
	const double b = ((const struct section *)other)->irradiance_wm2;

	return (a > b) - (a < b);
}

/* One string, in the unused sections, with equal irradiances merged. */
static struct string_kind gather_string(struct section *sections,
					const double *irradiance_wm2,
					size_t count, double substrings_each)
{
	size_t merged = 0;

	for (size_t k = 0; k < count; k++)
		sections[k] =
			(struct section){ .irradiance_wm2 = irradiance_wm2[k],
					  .count = substrings_each };
	qsort(sections, count, sizeof *sections, compare_light);
	for (size_t k = 1; k < count; k++) {
		if (compare_light(&sections[k], &sections[merged]) == 0)
			sections[merged].count += substrings_each;
		else
			sections[++merged] = sections[k];
	}
	return (struct string_kind){ .sections = sections,
				     .section_count = merged + 1 };
}

static bool lit_alike(const struct string_kind *one,
		      const struct string_kind *other)
{
	if (one->section_count != other->section_count)
		return false;
	for (size_t k = 0; k < one->section_count; k++)
		if (compare_light(&one->sections[k], &other->sections[k]) ||
		    one->sections[k].count != other->sections[k].count)
			return false;
	return true;
}

static void add_strings(struct solar_array *array, struct string_kind kind,
			double count)
{
	size_t k = 0;

	while (k < array->kind_count && !lit_alike(&array->kinds[k], &kind))
		k++;
	if (k == array->kind_count) {
		array->kinds[array->kind_count++] = kind;
		array->section_count += kind.section_count;
	}
	array->kinds[k].count += count;
}

static void set_physics(struct solar_array *array,
			const struct array_layout *layout)
{
	const struct generator *const generator = layout->generator;
	const struct datasheet *const sheet = &generator->datasheet;
	const double substrings = (double)datasheet_substrings(sheet);
	const double unit_s = sheet->isc_a / sheet->voc_v * substrings;
	const bool lone_cell =
		datasheet_cells(sheet) == 1 && !sheet->substrings;

	array->capacitance = layout->capacitance;
	array->substring_cells = (double)datasheet_cells(sheet) / substrings;
	array->breakdown_v = array->substring_cells *
			     (layout->breakdown_v < 0 ? layout->breakdown_v
						      : TYPICAL_BREAKDOWN_V);
	array->breakdown_s = greater(generator->model.stc.gsh_s * substrings,
				     LEAST_BREAKDOWN_SHUNT * unit_s);
	array->bypass_knee_v =
		layout->no_bypass || lone_cell ? INFINITY : BYPASS_KNEE_V;
	array->bypass_ohm = BYPASS_RISE_V / sheet->isc_a;
	array->string_isc_a = sheet->isc_a;
	array->rated_voc_v = sheet->voc_v * (double)generator->series;
	for (size_t k = 0; k < array->section_count; k++) {
		struct section *const section = &array->sections[k];
		const struct diode module = module_model_at(
			&generator->model,
			(struct conditions){ section->irradiance_wm2,
					     layout->cell_temp_c });

		section->diode = diode_scaled(&module, 1 / substrings, 1);
		section->diode.gsh_s =
			greater(section->diode.gsh_s, LEAST_SHUNT * unit_s);
	}
}

static void find_ends(struct solar_array *array)
{
	bool lit = false;

	for (size_t k = 0; k < array->section_count; k++)
		lit |= array->sections[k].diode.iph_a > 0;
	if (!lit)
		return;
	array->isc_a = solar_array_current_a(array, 0);

	/* A load that draws a part in 10^12 is an open circuit. */
	array->voc_v =
		solar_array_solve(array, 0,
				  1e12 * array->rated_voc_v / array->isc_a, 0)
			.voltage_v;
}

bool solar_array_build(struct solar_array *array,
		       const struct array_layout *layout)
{
	const struct generator *const generator = layout->generator;
	const struct light_plan plan =
		plan_light(generator, layout->irradiance_count);

	*array = (struct solar_array){ .string_substrings =
					       (double)generator->series *
					       (double)datasheet_substrings(
						       &generator->datasheet) };
	if (plan.lit_strings == 0)
		return false;
	array->sections =
		calloc(layout->irradiance_count, sizeof *array->sections);
	array->kinds = calloc(plan.lit_strings, sizeof *array->kinds);
	if (!array->sections || !array->kinds)
		return false;
	for (size_t k = 0; k < plan.lit_strings; k++) {
		const struct string_kind kind = gather_string(
			array->sections + array->section_count,
			layout->irradiance_wm2 + k * plan.per_string,
			plan.per_string,
			array->string_substrings / (double)plan.per_string);

		add_strings(array, kind,
			    (double)generator->parallel /
				    (double)plan.lit_strings);
	}
	set_physics(array, layout);
	find_ends(array);
	return true;
}

void solar_array_release(struct solar_array *array)
{
	free(array->sections);
	free(array->kinds);
	*array = (struct solar_array){ 0 };
}
