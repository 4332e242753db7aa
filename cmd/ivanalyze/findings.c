#include "findings.h"

#include <stdlib.h>

#include "num/stats.h"
#include "pv/dynamics.h"
#include "pv/green.h"

#define HIGHEST_CELL_VOC_V 3.5 /* of a triple junction */

#define ROUGH_CAP0 0.03
#define ROUGH_SLOPE 0.1

enum { ROUNDS = 4 };

static const struct flags no_flags;

/* Without a fit, the junction is taken to be at the terminals. */
static double fitted_rs_ohm(struct analysis *analysis, double *r2)
{
	const struct fit fit = fit_curve(
		analysis, (struct fit_request){ FIT_SINGLE, FIT_CURRENT, NAN });

	*r2 = fit.r2;
	return known_or(fit.diode.rs_ohm, 0);
}

/* The correction needs Rs, and Rs is best fitted to the corrected curve, so
 * this goes round. With `measure`, *capacitance is found on the way. */
static bool bring_to_rest(struct findings *findings, struct analysis *analysis,
			  double noise_v, struct cell_capacitance *capacitance,
			  bool measure)
{
	double rs_ohm = fitted_rs_ohm(analysis, &findings->split.r2);

	for (int round = 0; round < ROUNDS; round++) {
		findings->is_at_rest =
			!measure || capacitance_measure(analysis, noise_v,
							rs_ohm, capacitance,
							&findings->split.error);
		if (!findings->is_at_rest)
			return true;
		if (!capacitance_remove(analysis, noise_v, capacitance, rs_ohm,
					&findings->at_rest) ||
		    !analyse(&findings->trial, &findings->at_rest, NAN,
			     &no_flags))
			return false;
		rs_ohm = fitted_rs_ohm(&findings->trial, &findings->split.r2);
	}
	return true;
}

/* Why a known capacitance cannot be applied to this sweep, or NULL. */
static const char *obstacle(const struct analysis *analysis,
			    const struct analyze_settings *settings)
{
	if (!analysis->sequence.timed || analysis->sequence.branch_count == 0)
		return "no time_s, so its capacitive current is unknown and "
		       "was "
		       "left in; record the time of each sample";
	if (isnan(generator_cells(&settings->generator)) &&
	    analysis->scale.voltage_v > HIGHEST_CELL_VOC_V &&
	    (settings->capacitance.cap0_f > 0 ||
	     settings->capacitance.slope_fv > 0))
		return "more than one cell, so its capacitive current was left "
		       "in; give --cells";
	return NULL;
}

static bool apply_known_capacitance(struct findings *findings,
				    const struct analyze_settings *settings,
				    struct batch_item *item)
{
	struct sweep *const sweep = &item->sweep;
	struct analysis *const analysis = &findings->assessment.analysis;
	struct cell_capacitance capacitance = settings->capacitance;

	if (!analyse(analysis, &sweep->curve, NAN, &no_flags))
		return false;
	if (!analysis->has_curve)
		return true;
	if (obstacle(analysis, settings)) {
		report(&item->reporter, SEVERITY_ERROR,
		       text_string(&sweep->file), sweep->line,
		       "sweep %s has %s", text_string(&sweep->label),
		       obstacle(analysis, settings));
		return true;
	}
	flags_set(&sweep->flags, FLAG_CAPACITANCE_REMOVED);
	/* An inrush or a spike would be smeared over its neighbours. */
	if (analysis->sequence.branch_count == 1 &&
	    (!analysis_samples(analysis, &sweep->curve) ||
	     !analyse(analysis, &sweep->curve, NAN, &no_flags)))
		return false;
	if (!bring_to_rest(findings, analysis, analysis->scale.noise_v,
			   &capacitance, false))
		return false;
	findings->is_at_rest = false; /* the sweep itself is, from here on */
	return curve_copy(&sweep->curve, &findings->at_rest);
}

static bool study_split(struct findings *findings, struct sweep *sweep)
{
	struct analysis *const analysis = &findings->assessment.analysis;
	const struct hysteresis *const hysteresis =
		&findings->assessment.hysteresis;
	struct split *const split = &findings->split;
	struct cell_capacitance capacitance = { 0 };

	*split = (struct split){ hysteresis->rising,
				 hysteresis->falling,
				 hysteresis->index,
				 NAN,
				 NAN,
				 NAN,
				 { NAN, NAN, 0 } };
	if (!hysteresis->has_both) {
		flags_set(&sweep->flags, FLAG_ONE_DIRECTION);
		return true;
	}
	if (analysis->sequence.timed && analysis->has_curve &&
	    !bring_to_rest(findings, analysis, hysteresis->noise_v,
			   &capacitance, true))
		return false;
	flags_clear(&sweep->flags,
		    FLAG_SEVERAL_PASSES); /* they were asked for */
	if (!findings->is_at_rest) {
		split->r2 = split->error.cap0_f = split->error.slope_fv = NAN;
		flags_set(&sweep->flags, FLAG_NO_CAPACITANCE);
		return true;
	}
	split->cap0_f = capacitance.cap0_f;
	if (fabs(capacitance.slope_fv) > 2 * split->error.slope_fv)
		split->slope_fv = capacitance.slope_fv;
	if (!(split->error.cap0_f < ROUGH_CAP0 * split->cap0_f &&
	      split->error.slope_fv < ROUGH_SLOPE * fabs(split->slope_fv)))
		flags_set(&sweep->flags, FLAG_CAPACITANCE_ROUGH);
	return true;
}

/* A sweep that gives no power has not met its datasheet; one whose conditions
 * are missing cannot be judged at all. */
static enum verdict judge(const struct findings *findings,
			  const struct analyze_settings *settings,
			  struct batch_item *item)
{
	const struct conditions *const conditions =
		&findings->assessment.conditions;
	const double factor = findings->assessment.diagnosis.performance_factor;

	if (!isnan(conditions->irradiance_wm2) &&
	    !isnan(conditions->cell_temp_c))
		return fabs(factor - 1) <= settings->tolerance ? VERDICT_PASS
							       : VERDICT_FAIL;
	report(&item->reporter, SEVERITY_ERROR, text_string(&item->sweep.file),
	       item->sweep.line,
	       "sweep %s cannot be checked without its conditions; give "
	       "%s%s%s, "
	       "or --conditions",
	       text_string(&item->sweep.label),
	       isnan(conditions->irradiance_wm2) ? "--irradiance" : "",
	       isnan(conditions->irradiance_wm2) &&
			       isnan(conditions->cell_temp_c)
		       ? " and "
		       : "",
	       isnan(conditions->cell_temp_c) ? "--cell-temp" : "");
	return VERDICT_NONE;
}

bool findings_gather(struct findings *findings,
		     const struct analyze_settings *settings,
		     struct batch_item *item)
{
	struct sweep *const sweep = &item->sweep;
	struct assessment *const assessment = &findings->assessment;
	struct analysis *const analysis = &assessment->analysis;

	findings->is_at_rest = false;
	findings->verdict = VERDICT_NONE;
	if (cell_stores_charge(&settings->capacitance) &&
	    !flags_has(&sweep->flags, FLAG_CAPACITANCE_REMOVED) &&
	    !apply_known_capacitance(findings, settings, item))
		return false;
	if (!sweep_assess(assessment, sweep, &settings->generator,
			  &settings->rules) ||
	    (settings->hysteresis && !study_split(findings, sweep)))
		return false;
	findings->thermal_v =
		generator_cells(&settings->generator) *
		thermal_voltage_v(assessment->conditions.cell_temp_c);
	findings->green_ohm =
		analysis->steps ? NAN
				: green_series_ohm(&analysis->points,
						   settings->green_ideality *
							   findings->thermal_v,
						   analysis->r_sc_ohm);
	if (settings->fit_model != OPTION_UNSET) {
		findings->fit = fit_curve(
			findings->is_at_rest ? &findings->trial : analysis,
			(struct fit_request){
				(enum fit_model)settings->fit_model,
				(enum fit_objective)settings->objective,
				findings->thermal_v });
		flags_merge(&sweep->flags, &findings->fit.flags);
	}
	if (settings->check)
		findings->verdict = judge(findings, settings, item);
	return true;
}

void findings_release(struct findings *findings)
{
	assessment_release(&findings->assessment);
	analysis_release(&findings->trial);
	curve_release(&findings->at_rest);
	free(findings->channels);
}
