#include "pv/translate/uncertainty.h"

#include "num/stats.h"

static double gain(const double *errors, enum error_source source)
{
	return 1 + errors[source];
}

static double term_gain(const double *errors, enum term term)
{
	return 1 + errors[(int)ERROR_ALPHA + (int)term];
}

/* The reference modules are of the generator's type, and share its errors. */
static struct conditions erring_conditions(const struct rating *rating,
					   struct given given, double voc_v,
					   const double *errors)
{
	struct sensors sensors = *rating->sensors;
	struct readings readings = *rating->readings;

	readings.stated.irradiance_wm2 *= gain(errors, ERROR_IRRADIANCE);
	readings.ref_isc_a *= gain(errors, ERROR_IRRADIANCE);
	sensors.ref_voc_v *= gain(errors, ERROR_REF_VOC);
	sensors.ref_alpha_per_k *= gain(errors, ERROR_ALPHA);
	sensors.ref_beta_per_k *= gain(errors, ERROR_BETA);
	given.nameplate.voc_v *= gain(errors, ERROR_REF_VOC);

	struct conditions conditions =
		sense_conditions(&sensors, &readings, &given, voc_v).conditions;

	conditions.cell_temp_c += errors[ERROR_TEMP];
	return conditions;
}

/* The power of one measured point, translated with these errors. Since power
 * is level at its peak, the peak's own shift is of second order. */
static double erring_power_w(const struct rating *rating, struct sample peak,
			     const double *errors)
{
	const struct translation *const plain = rating->translation;
	struct given given = *rating->given;
	struct specimen specimen =
		specimen_scaled(&plain->specimen, gain(errors, ERROR_VOLTAGE),
				gain(errors, ERROR_CURRENT));

	for (enum term term = TERM_ALPHA; term <= TERM_KAPPA; term++)
		given.value[term] *= term_gain(errors, term);
	specimen.conditions =
		erring_conditions(rating, given, specimen.points.voc_v, errors);

	struct coefficients coefficients = estimate_coefficients(
		plain->procedure, &given, &specimen, plain->target);

	for (enum term term = TERM_ALPHA; term <= TERM_KAPPA; term++)
		if (coefficients.origin[term] != ORIGIN_GIVEN)
			coefficients.value[term] *= term_gain(errors, term);
	/* Procedure 4 has beta as (Voc - cells epsilon)/T. */
	if (plain->procedure == PROCEDURE_4)
		coefficients.value[TERM_EPSILON] +=
			errors[ERROR_BETA] *
			(coefficients.value[TERM_EPSILON] -
			 specimen.points.voc_v /
				 coefficients.value[TERM_CELLS]);

	const struct curve_map map = procedure_map(
		plain->procedure, &coefficients, &specimen, plain->target);

	peak.voltage_v *= gain(errors, ERROR_VOLTAGE);
	peak.current_a *= gain(errors, ERROR_CURRENT);
	return map_power_w(&map, peak) * gain(errors, ERROR_PROCEDURE);
}

static struct sample find_peak(const struct translation *translation)
{
	const struct specimen *const specimen = &translation->specimen;
	const struct key_points *const points = &specimen->points;

	/* That procedure only scales, so any point will do. */
	if (translation->procedure == PROCEDURE_POWER)
		return (struct sample){ 1, 1, NAN };
	if (isnan(specimen->diode.iph_a))
		return (struct sample){ points->vmp_v, points->imp_a, NAN };
	return map_peak_source(&translation->map, &specimen->diode);
}

struct budget uncertainty_budget(const struct rating *rating,
				 const double deviations[ERROR_COUNT])
{
	const struct sample peak = find_peak(rating->translation);
	const double power_w = map_power_w(&rating->translation->map, peak);
	struct budget budget = { COVERAGE_FACTOR *
					 hypot(deviations[ERROR_VOLTAGE],
					       deviations[ERROR_CURRENT]),
				 .translated = NAN };
	double variance = 0;

	for (enum error_source source = 0; source < ERROR_COUNT; source++) {
		double up[ERROR_COUNT] = { 0 }, down[ERROR_COUNT] = { 0 };

		if (deviations[source] == 0)
			continue;
		up[source] = deviations[source];
		down[source] = -deviations[source];
		budget.share[source] =
			squared((erring_power_w(rating, peak, up) -
				 erring_power_w(rating, peak, down)) /
				(2 * power_w));
		variance += budget.share[source];
	}
	for (enum error_source source = 0; source < ERROR_COUNT; source++)
		budget.share[source] /= variance;
	budget.translated = COVERAGE_FACTOR * sqrt(variance);
	return budget;
}
