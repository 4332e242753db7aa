#include "cli/assessment.h"

#include "num/stats.h"

#define AT(member) offsetof(struct field_rules, member)

#define TOO_GOOD 1.1 /* a performance factor */
#define M2_PER_CM2 1e-4

const struct option_spec field_rule_options[] = {
	{ "min-sweep-time", OPTION_QUANTITY, AT(least_time_s), "TIME",
	  "shortest sweep", .preset = "20ms", .unit = UNIT_SECOND,
	  .most = 1e6 },
	{ "min-irradiance", OPTION_QUANTITY, AT(least_irradiance_wm2), "G",
	  "weakest light, in W/m2", .preset = "700", .unit = UNIT_IRRADIANCE,
	  .most = 1e7 },
	{ "max-diffuse", OPTION_QUANTITY, AT(most_diffuse), "SHARE",
	  "highest share of diffuse light", .preset = "20%", .unit = UNIT_SHARE,
	  .most = 1 },
	{ "max-wind", OPTION_QUANTITY, AT(most_wind_ms), "SPEED",
	  "strongest wind", .preset = "3m/s", .unit = UNIT_SPEED, .most = 200 },
	{ "max-drift", OPTION_QUANTITY, AT(most_drift), "SHARE",
	  "greatest change of light during a sweep", .preset = "1%",
	  .unit = UNIT_SHARE, .most = 1 },
	{ 0 },
};

/* A translated sweep is judged by the light in which it was measured. */
static void apply_rules(struct sweep *sweep,
			const struct assessment *assessment,
			const struct field_rules *rules)
{
	const struct tags *const tags = &sweep->tags;
	const double irradiance_wm2 =
		known_or(tags_number(tags, TAG_MEASURED_IRRADIANCE),
			 assessment->conditions.irradiance_wm2);

	if (assessment->timing.sweep_time_s < rules->least_time_s)
		flags_set(&sweep->flags, FLAG_SHORT_SWEEP);
	if (irradiance_wm2 < rules->least_irradiance_wm2)
		flags_set(&sweep->flags, FLAG_LOW_IRRADIANCE);
	if (tags_number(tags, TAG_DIFFUSE) >
	    rules->most_diffuse * irradiance_wm2)
		flags_set(&sweep->flags, FLAG_HIGH_DIFFUSE);
	if (tags_number(tags, TAG_WIND) > rules->most_wind_ms)
		flags_set(&sweep->flags, FLAG_HIGH_WIND);
	if (fabs(tags_number(tags, TAG_IRRADIANCE_DRIFT)) > rules->most_drift)
		flags_set(&sweep->flags, FLAG_UNSTEADY_IRRADIANCE);
}

static double lit_area_m2(const struct sweep *sweep,
			  const struct generator *generator)
{
	if (flags_has(&sweep->flags, FLAG_PER_CM2))
		return M2_PER_CM2;
	return known_or(generator->datasheet.area_m2 *
				(double)generator->series *
				(double)generator->parallel,
			tags_number(&sweep->tags, TAG_AREA));
}

static struct conditions working_conditions(struct sweep *sweep,
					    const struct generator *generator)
{
	struct conditions conditions = sweep_conditions(sweep);

	if (!isnan(conditions.cell_temp_c))
		return conditions;
	conditions.cell_temp_c = tags_number(&sweep->tags, TAG_MODULE_TEMP);
	/* Only these two make any use of a temperature. */
	if (!isnan(conditions.cell_temp_c) &&
	    (generator->has_model || generator->datasheet.cells))
		flags_set(&sweep->flags, FLAG_MODULE_TEMP_USED);
	return conditions;
}

bool sweep_assess(struct assessment *assessment, struct sweep *sweep,
		  const struct generator *generator,
		  const struct field_rules *rules)
{
	struct analysis *const analysis = &assessment->analysis;
	const struct conditions conditions =
		working_conditions(sweep, generator);

	if (!analyse(analysis, &sweep->curve,
		     tags_number(&sweep->tags, TAG_VOC_PRE), &sweep->flags) ||
	    !hysteresis_resolve(&assessment->hysteresis, analysis))
		return false;
	flags_merge(&sweep->flags, &analysis->flags);
	assessment->conditions = conditions;
	assessment->diagnosis = diagnose(analysis, generator, conditions);
	assessment->timing = timing_assess(
		analysis, tags_number(&sweep->tags, TAG_CAPACITANCE),
		known_or(assessment->diagnosis.expected.voc_v,
			 generator->datasheet.voc_v *
				 (double)generator->series));
	assessment->efficiency = conditions.irradiance_wm2 > 0
					 ? analysis->points.pmp_w /
						   conditions.irradiance_wm2 /
						   lit_area_m2(sweep, generator)
					 : NAN;
	flags_merge(&sweep->flags, &assessment->timing.flags);
	apply_rules(sweep, assessment, rules);
	if (generator->has_model &&
	    (isnan(conditions.irradiance_wm2) || isnan(conditions.cell_temp_c)))
		flags_set(&sweep->flags, FLAG_NO_CONDITIONS);
	if (assessment->diagnosis.performance_factor > TOO_GOOD)
		flags_set(&sweep->flags, FLAG_ABOVE_EXPECTED);
	return true;
}

void assessment_release(struct assessment *assessment)
{
	analysis_release(&assessment->analysis);
	hysteresis_release(&assessment->hysteresis);
}

void text_add_diagnosis(struct text *text, const struct diagnosis *diagnosis)
{
	const size_t start = text->length;

	for (enum deviation k = 0; k < DEVIATION_COUNT; k++)
		if (diagnosis->found[k])
			text_printf(text, "%s%s",
				    text->length > start ? ";" : "",
				    deviation_name(k));
	if (text->length == start && diagnosis->is_complete)
		text_add(text, "healthy");
}
