#include "pv/translate/specimen.h"

#include "num/regression.h"
#include "num/stats.h"
#include "pv/fit.h"
#include "pv/intercept.h"
#include "pv/module.h"

#define LEG_TOP 0.9 /* of the plateau's current */

/* a/Voc: a prior, which tells when the leg is short, sparse or noisy. */
#define USUAL_BEND 0.045
#define USUAL_BEND_DEVIATION 0.006
#define LEAST_BEND 0.01

#define VOC_DRIFT 0.002 /* between that reading and the sweep */

/* A full fit that knows a/Voc less well than this gains from the prior. */
#define FIRM_FIT (USUAL_BEND_DEVIATION / 3)

enum { LEG_OFFSET, LEG_RS, LEG_A, LEG_UNKNOWNS };

static const struct diode no_diode = { NAN, NAN, NAN, NAN, NAN };

struct diode diode_through_voc(struct diode diode, double voc_v)
{
	diode.i0_a = (diode.iph_a - diode.gsh_s * voc_v) /
		     expm1(voc_v / diode.nnsvth_v);
	return diode;
}

struct diode diode_relieved(const struct diode *diode, double share)
{
	struct diode relieved = *diode;

	relieved.rs_ohm *= 1 - share;
	relieved.gsh_s *= 1 - share;
	return diode_through_voc(relieved, diode_voltage_v(diode, 0));
}

/* V = c - Rs I + a ln(1 - (I + g V)/Isc), the fit of IEC 60891's procedure 4
 * with the shunt's current taken out. */
static struct normal_equations leg_equations(const struct analysis *analysis,
					     double plateau_a, double slope_s,
					     double voc_v)
{
	const struct outline *const outline = &analysis->outline;
	const size_t top = outline->segments[outline->segment_count - 1].top;
	const double floor_v = analysis->scale.noise_v;
	const double ripple_v = USUAL_BEND * voc_v * analysis->scale.noise_a;
	struct normal_equations equations = { .unknowns = LEG_UNKNOWNS };

	for (size_t k = outline->nodes[top].first; k < analysis->curve.count;
	     k++) {
		const struct sample *const s = &analysis->curve.samples[k];
		const double diode_a =
			plateau_a - s->current_a - slope_s * s->voltage_v;

		if (diode_a >= (1 - LEG_TOP) * plateau_a &&
		    s->current_a > -plateau_a)
			normal_add(&equations,
				   (const double[]){ 1, -s->current_a,
						     log(diode_a / plateau_a) },
				   s->voltage_v - voc_v,
				   1 / (squared(floor_v) +
					squared(ripple_v / diode_a)));
	}
	/* A sweep that stopped early may still have read Voc beforehand. */
	if (analysis->end_share > INTERCEPT_NEAR &&
	    !isnan(analysis->points.voc_v))
		normal_add(&equations,
			   (const double[]){
				   1, 0, log1p(-slope_s * voc_v / plateau_a) },
			   0,
			   1 / (squared(floor_v) + squared(VOC_DRIFT * voc_v)));
	return equations;
}

static struct diode fit_leg(const struct analysis *analysis,
			    const struct key_points *points)
{
	const struct outline *const outline = &analysis->outline;
	const struct segment *const last =
		&outline->segments[outline->segment_count - 1];
	const double voc_v = points->voc_v;
	const double plateau_a =
		analysis->steps ? outline->nodes[(last->first + last->top) / 2]
					  .current_a
				: points->isc_a;
	const double slope_s =
		analysis->steps ? 0
				: lesser(known_or(1 / analysis->r_sc_ohm, 0),
					 plateau_a / voc_v / 2);
	struct normal_equations equations =
		leg_equations(analysis, plateau_a, slope_s, voc_v);
	double c[LEG_UNKNOWNS];

	if (equations.count < LEG_UNKNOWNS)
		return no_diode;
	normal_add(&equations, (const double[]){ 0, 0, 1 }, USUAL_BEND * voc_v,
		   1 / squared(USUAL_BEND_DEVIATION * voc_v));
	if (!normal_solve(&equations, c))
		return no_diode;
	if (c[LEG_A] < LEAST_BEND * voc_v)
		normal_fix(&equations, LEG_A, USUAL_BEND * voc_v);
	else if (c[LEG_RS] < 0)
		normal_fix(&equations, LEG_RS, 0);
	if (!normal_solve(&equations, c) || c[LEG_RS] < 0 || c[LEG_A] <= 0)
		return no_diode;
	return diode_through_voc(
		(struct diode){ .iph_a = plateau_a * (1 + c[LEG_RS] * slope_s),
				.rs_ohm = c[LEG_RS],
				.gsh_s = slope_s,
				.nnsvth_v = c[LEG_A] },
		voc_v);
}

/* A clipped curve is translated by its highest reading, since its flag goes on
 * voiding the results; one that is cut short, by its model's ends. */
static void find_stand_ins(struct specimen *specimen,
			   const struct analysis *analysis)
{
	const struct outline *const outline = &analysis->outline;
	const struct flags *const flags = &analysis->flags;
	struct key_points *const points = &specimen->points;

	if (flags_has(flags, FLAG_CURRENT_CLIPPED))
		points->isc_a = outline->nodes->current_a;
	if (flags_has(flags, FLAG_VOLTAGE_CLIPPED))
		points->voc_v =
			outline->nodes[outline->node_count - 1].voltage_v;
	if (isnan(specimen->diode.iph_a))
		return;
	if (isnan(points->isc_a))
		points->isc_a = diode_current_a(&specimen->diode, 0);
	if (isnan(points->voc_v))
		points->voc_v = diode_voltage_v(&specimen->diode, 0);
}

bool specimen_measure(struct specimen *specimen, struct analysis *analysis,
		      bool full_fit, struct flags *flags)
{
	struct key_points *const points = &specimen->points;

	double bend_error_v = NAN;

	*points = analysis->points;
	specimen->is_stepped = analysis->steps > 0;
	specimen->leg = specimen->diode = no_diode;
	if (full_fit || isnan(points->isc_a + points->voc_v)) {
		const struct fit fit = fit_best_diode(analysis);

		specimen->diode = fit.diode;
		bend_error_v = fit.error.nnsvth_v;
		if (flags_has(&fit.flags, FLAG_POOR_FIT))
			flags_set(flags, FLAG_POOR_FIT);
	}
	find_stand_ins(specimen, analysis);
	if (!(points->isc_a > 0 && points->voc_v > 0))
		return false;
	specimen->leg = fit_leg(analysis, points);

	/* Only the leg makes use of a Voc that was read beforehand. */
	const bool is_firm = bend_error_v < FIRM_FIT * points->voc_v &&
			     !flags_has(&analysis->flags, FLAG_STOPPED_EARLY);

	if (!is_firm && !specimen->is_stepped && !isnan(specimen->leg.iph_a))
		specimen->diode = specimen->leg;
	return true;
}

void specimen_from_points(struct specimen *specimen,
			  const struct key_points *points)
{
	const struct coefficient unknown = { NAN, true };
	const struct datasheet sheet = {
		points->isc_a, points->voc_v, points->imp_a, points->vmp_v, NAN,
		unknown,       unknown,	      unknown,	     .cells = 0
	};
	struct module_model model;
	const bool has_model = points->imp_a > 0 && points->vmp_v > 0 &&
			       !isnan(points->isc_a + points->voc_v) &&
			       module_model_derive(&model, &sheet);

	specimen->points = *points;
	specimen->is_stepped = false;
	specimen->leg = specimen->diode = has_model ? model.stc : no_diode;
}

struct specimen specimen_scaled(const struct specimen *specimen,
				double voltage_gain, double current_gain)
{
	const struct key_points *const p = &specimen->points;

	return (struct specimen){
		specimen->conditions,
		{ p->isc_a * current_gain, p->voc_v * voltage_gain,
		  p->imp_a * current_gain, p->vmp_v * voltage_gain,
		  p->pmp_w * voltage_gain * current_gain },
		diode_scaled(&specimen->leg, voltage_gain, current_gain),
		diode_scaled(&specimen->diode, voltage_gain, current_gain),
		specimen->is_stepped,
	};
}
