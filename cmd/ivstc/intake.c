#include "intake.h"

#include "key_table.h"
#include "num/stats.h"

/* Beyond these, a reading is in another unit or marks a missing value. */
#define COLDEST_C (-100.0)
#define HOTTEST_C 150.0
#define WIDEST_LIGHT_RATIO 100.0

bool stc_reject(struct batch_item *item, const char *format, ...)
{
	struct text cause = { 0 };
	va_list arguments;

	va_start(arguments, format);
	text_vprintf(&cause, format, arguments);
	va_end(arguments);
	report(&item->reporter, SEVERITY_ERROR, text_string(&item->sweep.file),
	       item->sweep.line, "sweep %s is left out: %s",
	       text_string(&item->sweep.label), text_string(&cause));
	text_release(&cause);
	return false;
}

static bool reject_unanalysed(struct batch_item *item,
			      const struct flags *flags)
{
	if (flags_has(flags, FLAG_DARK))
		return stc_reject(item, "it is dark; check the light and the "
					"connections");
	if (flags_has(flags, FLAG_TOO_FEW_POINTS))
		return stc_reject(item, "it has too few points; sample faster, "
					"or sweep more slowly");
	return stc_reject(item, "it is not a generator's curve; check which "
				"columns were read");
}

static bool needs_fit(const struct stc_setup *setup)
{
	return setup->options->derive ||
	       estimate_needs_fit(setup->procedure, &setup->given);
}

static bool measure_curve(struct intake *intake, const struct stc_setup *setup,
			  struct batch_item *item)
{
	/* Judging a curve by its datasheet is left to ivanalyze. */
	const struct generator undescribed = { .datasheet = { .voc_v = NAN,
							      .area_m2 = NAN },
					       .series = 1,
					       .parallel = 1 };
	struct analysis *const analysis = &intake->assessment.analysis;
	struct sweep *const sweep = &item->sweep;

	if (!sweep_assess(&intake->assessment, sweep, &undescribed,
			  &setup->options->rules))
		return stc_reject(item, "out of memory");
	if (!analysis->has_curve)
		return reject_unanalysed(item, &analysis->flags);
	if (specimen_measure(&intake->specimen, analysis, needs_fit(setup),
			     &sweep->flags) ||
	    setup->procedure == PROCEDURE_POWER)
		return true;
	return stc_reject(item,
			  "it stops too far from %s to be translated; sweep "
			  "the whole curve",
			  intake->specimen.points.isc_a > 0 ? "Voc" : "Isc");
}

/* Naming a reference module's calibration prefers it to a column, though not
 * to an option. The conditions of a translated sweep are simply as stated. */
static void take_readings(struct intake *intake, const struct stc_setup *setup,
			  const struct sweep *sweep)
{
	const struct stc_options *const options = setup->options;
	struct readings *const readings = &intake->readings;

	intake->sensors = setup->sensors;
	*readings =
		(struct readings){ sweep_conditions(sweep),
				   tags_number(&sweep->tags, TAG_REF_ISC),
				   tags_number(&sweep->tags, TAG_REF_VOC),
				   tags_number(&sweep->tags, TAG_MODULE_TEMP) };
	if (sweep_is_translated(sweep)) {
		intake->sensors.thermometer = THERMOMETER_CELL;
		return;
	}
	if (!isnan(options->ref_isc_a + readings->ref_isc_a) &&
	    isnan(options->input.irradiance_wm2))
		readings->stated.irradiance_wm2 = NAN;
	if (!isnan(options->ref_voc_v + readings->ref_voc_v) &&
	    isnan(options->input.cell_temp_c) &&
	    options->thermometer == OPTION_UNSET)
		intake->sensors.thermometer = THERMOMETER_REFERENCE;
}

static const char *temperature_advice(const struct intake *intake)
{
	switch (intake->sensors.thermometer) {
	case THERMOMETER_REFERENCE:
		return "add a column " TAG_REF_VOC;
	case THERMOMETER_BACK:
		return "add a column " TAG_MODULE_TEMP;
	case THERMOMETER_VOC:
		return "sweep the curve up to Voc";
	case THERMOMETER_CELL:
	case THERMOMETER_ANY:
		break;
	}
	return isnan(intake->readings.ref_voc_v)
		       ? "give --cell-temp, or a column " TAG_CELL_TEMP
		       : "give --ref-voc and --beta to read it "
			 "from " TAG_REF_VOC ", or --cell-temp";
}

static const char *absurd_temperature_advice(enum thermometer thermometer)
{
	if (thermometer == THERMOMETER_VOC)
		return "check --voc and --series, or give --cell-temp";
	if (thermometer == THERMOMETER_REFERENCE)
		return "give the reference module's own --ref-isc and "
		       "--ref-voc";
	return "check the reading and its unit";
}

static bool check_conditions(const struct intake *intake,
			     const struct stc_setup *setup,
			     struct batch_item *item)
{
	const struct conditions at = intake->sensed.conditions;
	const double ratio = at.irradiance_wm2 / setup->target.irradiance_wm2;

	if (isnan(at.irradiance_wm2) && !isnan(intake->readings.ref_isc_a))
		return stc_reject(item, "its irradiance is unknown; give "
					"--ref-isc to read it from " TAG_REF_ISC
					", or --irradiance");
	if (isnan(at.irradiance_wm2) && isnan(at.cell_temp_c) &&
	    intake->sensed.thermometer == THERMOMETER_ANY)
		return stc_reject(item, "its conditions are unknown; give "
					"--irradiance and --cell-temp, or a "
					"table of them with --conditions");
	if (isnan(at.irradiance_wm2))
		return stc_reject(item,
				  "its irradiance is unknown; give "
				  "--irradiance, or a column " TAG_IRRADIANCE);
	if (ratio < 1 / WIDEST_LIGHT_RATIO || ratio > WIDEST_LIGHT_RATIO)
		return stc_reject(item,
				  "%g W/m2 is too %s light to translate from; "
				  "check the irradiance and its unit",
				  at.irradiance_wm2,
				  ratio < 1 ? "little" : "much");
	if (isnan(at.cell_temp_c))
		return stc_reject(item, "its cell temperature is unknown; %s",
				  temperature_advice(intake));
	if (at.cell_temp_c >= COLDEST_C && at.cell_temp_c <= HOTTEST_C)
		return true;
	return stc_reject(
		item, "its cells cannot have been at %.0f °C; %s",
		at.cell_temp_c,
		absurd_temperature_advice(intake->sensed.thermometer));
}

static void flag_conditions(const struct intake *intake,
			    const struct stc_options *options,
			    struct flags *flags)
{
	const struct sensed *const sensed = &intake->sensed;

	if (sensed->thermometer == THERMOMETER_VOC)
		flags_set(flags, FLAG_TEMP_FROM_VOC);
	if (sensed->thermometer == THERMOMETER_BACK &&
	    isnan(options->back_offset_k))
		flags_set(flags, FLAG_MODULE_TEMP_USED);
	if (sensed->conditions.irradiance_wm2 <
	    options->rules.least_irradiance_wm2)
		flags_set(flags, FLAG_LOW_IRRADIANCE);
}

bool intake_sweep(struct intake *intake, const struct stc_setup *setup,
		  struct batch_item *item)
{
	struct sweep *const sweep = &item->sweep;
	struct specimen *const specimen = &intake->specimen;

	if (setup->reads_points) {
		const struct key_points points = key_table_take(&sweep->tags);

		specimen_from_points(specimen, &points);
		specimen->is_stepped = flags_has(&sweep->flags, FLAG_STEPPED);
	} else if (!measure_curve(intake, setup, item)) {
		return false;
	}
	take_readings(intake, setup, sweep);
	intake->sensed =
		sense_conditions(&intake->sensors, &intake->readings,
				 &setup->given, specimen->points.voc_v);
	specimen->conditions = intake->sensed.conditions;
	if (!check_conditions(intake, setup, item))
		return false;
	if (!sweep_is_translated(sweep))
		flag_conditions(intake, setup->options, &sweep->flags);
	return true;
}

void intake_release(void *intake)
{
	analysis_release(&((struct intake *)intake)->assessment.analysis);
}
