#include "pv/diagnosis.h"

#include "num/stats.h"
#include "pv/fit.h"

/* Beyond what a good sensor and the makers' tolerance explain. */
#define LOW_CURRENT 0.05
#define LOW_VOLTAGE 0.03
#define LOW_FILL_FACTOR 0.025

#define MAIN_CAUSE 0.5 /* of the largest loss, to be named beside it */

static const struct {
	const char *name, *causes;
} classes[DEVIATION_COUNT] = {
	{ "steps", "The curve has steps. Likely causes: partial shade, patchy "
		   "dirt, snow, damaged or mismatched cells." },
	{ "low_current",
	  "The current is low. Likely causes: even soiling, ageing, an open "
	  "string, the irradiance sensor, the wrong datasheet." },
	{ "low_voltage",
	  "The voltage is low. Likely causes: a shorted bypass diode, a wrong "
	  "module count, PID, cells hotter than measured." },
	{ "rounder_knee",
	  "The knee is rounder than it should be. Likely cause: "
	  "ageing of the cells." },
	{ "shallow_vertical_leg",
	  "The leg towards Voc is shallow, so the series resistance is high. "
	  "Likely causes: long or thin cables, bad joints, corrosion." },
	{ "steep_horizontal_leg",
	  "The leg from Isc is steep. Likely causes: shunted cells, slight "
	  "mismatch, tapered shade or dirt." },
};

const char *deviation_name(enum deviation deviation)
{
	return classes[deviation].name;
}

const char *deviation_causes(enum deviation deviation)
{
	return classes[deviation].causes;
}

/* The fill factor of a diode that is made to keep this Voc. */
static double fill_factor_at(struct diode diode, double voc_v)
{
	diode.i0_a = (diode.iph_a - diode.gsh_s * voc_v) /
		     expm1(voc_v / diode.nnsvth_v);

	const struct key_points points = diode_key_points(&diode);

	return fill_factor(&points);
}

/* Share a loss of fill factor out by giving the sound generator one of the
 * fitted parameters at a time. False if there is no fit to do that with. */
static bool blame_shape(struct diagnosis *diagnosis, struct analysis *analysis,
			const struct diode *sound, double voc_v)
{
	const double sound_ff = fill_factor_at(*sound, voc_v);

	if (fill_factor(&analysis->points) > (1 - LOW_FILL_FACTOR) * sound_ff)
		return true;

	const struct fit fit = fit_best_diode(analysis);
	struct diode trials[] = { *sound, *sound, *sound };
	double losses[3], largest = 0;

	if (!fit.valid)
		return false;
	trials[0].nnsvth_v = fit.diode.nnsvth_v;
	trials[1].rs_ohm = fit.diode.rs_ohm;
	trials[2].gsh_s = fit.diode.gsh_s;
	for (int k = 0; k < 3; k++) {
		losses[k] = known_or(
			sound_ff - fill_factor_at(trials[k], voc_v), 0);
		largest = greater(largest, losses[k]);
	}
	for (int k = 0; k < 3; k++)
		diagnosis->found[DEVIATION_ROUNDER_KNEE + k] =
			losses[k] > MAIN_CAUSE * largest;
	return largest > 0;
}

struct diagnosis diagnose(struct analysis *analysis,
			  const struct generator *generator,
			  struct conditions conditions)
{
	const struct key_points *const points = &analysis->points;
	struct diagnosis diagnosis = {
		.expected = unknown_key_points,
		.performance_factor = NAN,
		.missing_substrings = NAN,
		.found[DEVIATION_STEPS] = analysis->steps > 0,
	};

	if (!generator->has_model || !(conditions.irradiance_wm2 > 0) ||
	    isnan(conditions.cell_temp_c))
		return diagnosis;

	struct diode sound = generator_diode(generator, conditions);

	diagnosis.expected = diode_key_points(&sound);
	diagnosis.performance_factor = points->pmp_w / diagnosis.expected.pmp_w;

	/* Each class is judged as if those before it had not happened. */
	const double light = points->isc_a / diagnosis.expected.isc_a;

	conditions.irradiance_wm2 *= known_or(light, 1);
	sound = generator_diode(generator, conditions);

	const double length = points->voc_v / diode_voltage_v(&sound, 0);
	const double substrings =
		(double)(generator->series *
			 datasheet_substrings(&generator->datasheet));

	diagnosis.found[DEVIATION_LOW_CURRENT] = light < 1 - LOW_CURRENT;
	if (length < 1 - LOW_VOLTAGE) {
		diagnosis.found[DEVIATION_LOW_VOLTAGE] = true;
		diagnosis.missing_substrings = (1 - length) * substrings;
	}
	if (isnan(fill_factor(points)))
		return diagnosis;
	sound = diode_scaled(&sound, length, 1);
	diagnosis.is_complete =
		analysis->steps > 0 ||
		blame_shape(&diagnosis, analysis, &sound, points->voc_v);
	return diagnosis;
}
