#include "pv/translate/translation.h"

#include "num/stats.h"
#include "pv/intercept.h"

#define LARGE_LIGHT_JUMP 0.3 /* of the target's irradiance */
#define LARGE_WARMING_K 40.0
#define SHUNT_DOUBT 0.01

#define NEGLIGIBLE_GAP 0.004 /* of Voc or of Isc */
#define END_WINDOW 0.05	     /* of Isc: the samples that place the last leg */

/* An extension has a sample for every so much of Voc or Isc, but only a few:
 * they have no noise, and must not hide that of the measured ones from the
 * next stage, which would then take it for spikes and steps. */
#define EXTENSION_STEP 0.04
enum { LONGEST_EXTENSION = 6 };

struct translation translation_plan(enum procedure procedure,
				    const struct given *given,
				    const struct specimen *specimen,
				    struct conditions target)
{
	struct translation translation = {
		procedure, *specimen, target,
		.coefficients = estimate_coefficients(procedure, given,
						      specimen, target)
	};

	translation.map = procedure_map(procedure, &translation.coefficients,
					specimen, target);
	return translation;
}

bool is_large_jump(struct conditions from, struct conditions to)
{
	return fabs(from.irradiance_wm2 - to.irradiance_wm2) >
		       LARGE_LIGHT_JUMP * to.irradiance_wm2 ||
	       fabs(from.cell_temp_c - to.cell_temp_c) > LARGE_WARMING_K;
}

/* A shunt may stay as it is or conduct in proportion to the light, and one
 * curve does not tell which. This is the share of Pmp between the two. */
bool translation_hangs_on_shunt(const struct translation *translation)
{
	const struct specimen *const specimen = &translation->specimen;
	const double leak = specimen->diode.gsh_s * specimen->points.vmp_v /
			    specimen->points.imp_a;

	return leak * fabs(1 - specimen->conditions.irradiance_wm2 /
				       translation->target.irradiance_wm2) >
	       SHUNT_DOUBT;
}

/* The procedures move the short-circuit point off the axis, but its current
 * is their Isc: a shunt does not add to it. */
static double translated_isc_a(const struct translation *translation)
{
	const struct sample moved = map_sample(
		&translation->map,
		(struct sample){ 0, translation->specimen.points.isc_a, NAN });

	if (translation->procedure != PROCEDURE_MODEL)
		return moved.current_a;
	return moved.current_a +
	       moved.voltage_v * translation->specimen.diode.gsh_s;
}

/* The point of the measured leg that is translated to this current. */
static struct sample leg_source(const struct translation *translation,
				double current_a)
{
	const struct linear_form *const form = &translation->map.current;
	const struct specimen *const specimen = &translation->specimen;
	const double source_a = (current_a - form->offset -
				 form->per_v * specimen->points.voc_v) /
				form->per_a;

	return (struct sample){ diode_voltage_v(&specimen->leg, source_a),
				source_a, NAN };
}

static double leg_voltage_v(const struct translation *translation,
			    double current_a)
{
	return map_sample(&translation->map, leg_source(translation, current_a))
		.voltage_v;
}

bool translation_is_sound(const struct translation *translation)
{
	if (translation->procedure == PROCEDURE_POWER)
		return isfinite(translation->map.voltage.per_v) &&
		       translation->map.voltage.per_v > 0;

	const struct sample open = { translation->specimen.points.voc_v, 0,
				     NAN };
	const double isc_a = translated_isc_a(translation);
	const double top_v = map_sample(&translation->map, open).voltage_v;

	return isc_a > 0 && top_v > 0 && isfinite(isc_a * top_v);
}

/* An estimated Rs is tuned to Pmp, at some cost to Voc; the model that it came
 * from knows Voc better. */
static double translated_voc_v(const struct translation *translation)
{
	const struct specimen *const specimen = &translation->specimen;

	if (translation->procedure != PROCEDURE_1 ||
	    translation->coefficients.origin[TERM_RS] != ORIGIN_ESTIMATED)
		return leg_voltage_v(translation, 0);

	const struct diode moved = specimen_diode_at(
		specimen, &translation->coefficients, translation->target);

	return diode_voltage_v(&moved, 0) + specimen->points.voc_v -
	       diode_voltage_v(&specimen->diode, 0);
}

static size_t extension_length(double gap)
{
	return gap > NEGLIGIBLE_GAP ? (size_t)lesser(2 + gap / EXTENSION_STEP,
						     LONGEST_EXTENSION)
				    : 0;
}

/* A straight line from Isc to where the samples start. */
static size_t extend_to_isc(const struct translation *translation,
			    const struct analysis *analysis,
			    struct sample *samples, struct flags *flags)
{
	const double start_v = analysis->curve.samples->voltage_v;
	const struct sample start = map_sample(
		&translation->map,
		(struct sample){
			start_v,
			analysis->points.isc_a -
				known_or(start_v / analysis->r_sc_ohm, 0),
			NAN });
	const double isc_a = translated_isc_a(translation);
	const double gap = start.voltage_v / translation->specimen.points.voc_v;
	const size_t count = extension_length(gap);

	for (size_t k = 0; k < count; k++) {
		const double share = (double)k / (double)count;

		samples[k] = (struct sample){
			share * start.voltage_v,
			isc_a + share * (start.current_a - isc_a), NAN
		};
	}
	if (gap > INTERCEPT_NEAR)
		flags_set(flags, FLAG_ISC_EXTENDED);
	return count;
}

/* The mean of the translated samples that lie within the window of the end. */
static struct sample end_centre(const struct curve *curve, double window_a,
				double *least_a)
{
	const struct sample *const last = &curve->samples[curve->count - 1];
	struct sample sum = { 0 };
	size_t count = 0;

	*least_a = last->current_a;
	for (; count < curve->count; count++) {
		const struct sample *const s = last - count;

		if (s->current_a > last->current_a + window_a)
			break;
		sum.voltage_v += s->voltage_v;
		sum.current_a += s->current_a;
		*least_a = lesser(*least_a, s->current_a);
	}
	return (struct sample){ sum.voltage_v / (double)count,
				sum.current_a / (double)count, NAN };
}

/* The diode's leg, sheared so that it runs from the last samples to Voc. */
static size_t extend_to_voc(const struct translation *translation,
			    struct curve *curve, struct flags *flags)
{
	const double isc_a = translated_isc_a(translation);
	double end_a;
	const struct sample centre =
		end_centre(curve,
			   END_WINDOW * translation->specimen.points.isc_a *
				   translation->map.current.per_a,
			   &end_a);
	const size_t count = extension_length(end_a / isc_a);

	if (count == 0)
		return 0;

	const double open_v = leg_voltage_v(translation, 0);
	const double joint_v = leg_voltage_v(translation, centre.current_a);
	const double near_v = centre.voltage_v - joint_v;
	/* The voltage must go on rising, whatever Voc is thought to be. */
	const double far_v = greater(translated_voc_v(translation) - open_v,
				     near_v - (open_v - joint_v) / 2);

	if (!isfinite(near_v + far_v + open_v))
		return 0;
	for (size_t k = count; k-- > 0;) {
		const double current_a = end_a * (double)k / (double)count;

		curve->samples[curve->count++] = (struct sample){
			leg_voltage_v(translation, current_a) + far_v +
				(near_v - far_v) * current_a / centre.current_a,
			current_a, NAN
		};
	}
	if (end_a > INTERCEPT_NEAR * isc_a)
		flags_set(flags, FLAG_VOC_EXTENDED);
	return count;
}

bool translation_apply(const struct translation *translation,
		       const struct analysis *analysis, struct curve *curve,
		       struct extension *extension, struct flags *flags)
{
	const struct curve *const measured = &analysis->curve;

	if (!curve_reserve(curve,
			   measured->count + 2 * (size_t)LONGEST_EXTENSION))
		return false;
	*extension = (struct extension){ 0, 0 };
	if (!isnan(analysis->points.isc_a))
		extension->before = extend_to_isc(translation, analysis,
						  curve->samples, flags);
	curve->count = extension->before;
	for (size_t k = 0; k < measured->count; k++)
		curve->samples[curve->count++] =
			map_sample(&translation->map, measured->samples[k]);
	/* A knee that was not measured must not be made up. */
	if (!isnan(analysis->points.voc_v + analysis->points.pmp_w))
		extension->after = extend_to_voc(translation, curve, flags);
	return true;
}
