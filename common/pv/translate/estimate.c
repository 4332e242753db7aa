#include "pv/translate/estimate.h"

#include <string.h>

#include "num/stats.h"

#define USUAL_EPSILON_V 1.232
#define USUAL_RS_SHARE 0.07 /* of Voc/Isc at STC */
#define NAMEPLATE_MARGIN 0.08

/* A smaller move says too little about the coefficient that goes with it. */
#define LEAST_LIGHT_MOVE 0.02
#define LEAST_WARMING_K 2.0

bool is_unlike_nameplate(double own, double nameplate)
{
	return fabs(own / nameplate - 1) > NAMEPLATE_MARGIN;
}

/* What a coefficient in %/K is a share of. A nameplate that is far from the
 * curve is that of another number of modules, or of cells that have failed. */
static double share_base(double own, double nameplate)
{
	return is_unlike_nameplate(own, nameplate) ? own
						   : known_or(nameplate, own);
}

double given_relative(const struct given *given, enum term term,
		      double stc_value)
{
	return given->value[term] / (given->is_absolute[term] ? stc_value : 1);
}

bool estimate_needs_fit(enum procedure procedure, const struct given *given)
{
	const double *const value = given->value;

	return procedure == PROCEDURE_MODEL ||
	       (procedure_uses(procedure, TERM_KAPPA) &&
		isnan(value[TERM_RS] + value[TERM_KAPPA])) ||
	       (procedure == PROCEDURE_2 && isnan(value[TERM_B1]));
}

static void supply(struct coefficients *c, enum term term, double value,
		   enum origin origin)
{
	if (!isnan(c->value[term]))
		return;
	c->value[term] = value;
	c->origin[term] = origin;
}

/* Isc or Pmp at STC, from its measured value and its own coefficient. */
static double at_stc(double measured, const struct given *given, enum term term,
		     struct conditions conditions)
{
	const double in_sun =
		measured * STC_IRRADIANCE_WM2 / conditions.irradiance_wm2;
	const double change = known_or(given->value[term], 0) *
			      (conditions.cell_temp_c - STC_TEMP_C);

	return given->is_absolute[term] ? in_sun - change
					: in_sun / (1 + change);
}

/* n Ns kT/q in the measured conditions. */
static double bend_v(const struct specimen *specimen)
{
	return known_or(specimen->diode.nnsvth_v,
			USUAL_B1 * specimen->points.voc_v);
}

static double voc_in_sun_v(const struct specimen *specimen)
{
	return specimen->points.voc_v +
	       bend_v(specimen) * log(STC_IRRADIANCE_WM2 /
				      specimen->conditions.irradiance_wm2);
}

static void settle_beta(struct coefficients *c, const struct given *given,
			const struct specimen *specimen)
{
	const double sun_v = voc_in_sun_v(specimen);
	const double excess_k = specimen->conditions.cell_temp_c - STC_TEMP_C;
	const bool is_given = !isnan(given->value[TERM_BETA]);
	const bool is_absolute = !is_given || given->is_absolute[TERM_BETA];
	const double beta = is_given
				    ? given->value[TERM_BETA]
				    : (sun_v - c->value[TERM_CELLS] *
						       c->value[TERM_EPSILON]) /
					      (STC_TEMP_K + excess_k);
	const double own_v = is_absolute ? sun_v - beta * excess_k
					 : sun_v / (1 + beta * excess_k);

	c->own_voc_v = own_v;
	c->voc_v = is_given ? share_base(own_v, given->nameplate.voc_v) : own_v;
	c->value[TERM_BETA] = is_absolute ? beta / c->voc_v : beta;
	c->origin[TERM_BETA] = is_given ? ORIGIN_GIVEN : ORIGIN_ESTIMATED;
}

static void settle_temperature_terms(struct coefficients *c,
				     const struct given *given,
				     const struct specimen *specimen)
{
	const struct key_points *const points = &specimen->points;

	c->own_isc_a =
		at_stc(points->isc_a, given, TERM_ALPHA, specimen->conditions);
	c->isc_a = share_base(c->own_isc_a, given->nameplate.isc_a);
	c->value[TERM_ALPHA] = given_relative(given, TERM_ALPHA, c->isc_a);
	supply(c, TERM_ALPHA, USUAL_ALPHA_PER_K, ORIGIN_ASSUMED);
	c->value[TERM_GAMMA] =
		given_relative(given, TERM_GAMMA,
			       known_or(given->nameplate.pmp_w,
					at_stc(points->pmp_w, given, TERM_GAMMA,
					       specimen->conditions)));
}

/* The value of Rs or kappa with which the procedure carries the specimen's
 * diode through the maximum power point that it has at the target. The
 * voltage is linear in either, and the current depends on neither. */
static double match_peak(enum procedure procedure, struct coefficients c,
			 enum term term, const struct specimen *specimen,
			 struct conditions target)
{
	const struct diode moved = specimen_diode_at(specimen, &c, target);
	const struct key_points wanted = diode_key_points(&moved);

	c.value[term] = 0;

	const struct curve_map without =
		procedure_map(procedure, &c, specimen, target);

	c.value[term] = 1;

	const struct curve_map with =
		procedure_map(procedure, &c, specimen, target);
	const double current_a =
		(wanted.imp_a - with.current.offset) / with.current.per_a;
	const struct sample source = {
		diode_voltage_v(&specimen->diode, current_a), current_a, NAN
	};
	const double plain_v = linear_at(&without.voltage, source);

	return (wanted.vmp_v - plain_v) /
	       (linear_at(&with.voltage, source) - plain_v);
}

/* Kappa from the change of temperature alone, in the target's light. */
static double match_kappa(enum procedure procedure, struct coefficients c,
			  const struct specimen *specimen,
			  struct conditions target)
{
	struct specimen lit = *specimen;

	lit.conditions.irradiance_wm2 = target.irradiance_wm2;
	lit.diode = specimen_diode_at(specimen, &c, lit.conditions);
	lit.points = diode_key_points(&lit.diode);
	if (fabs(target.cell_temp_c - lit.conditions.cell_temp_c) <
	    LEAST_WARMING_K)
		target.cell_temp_c =
			lit.conditions.cell_temp_c + LEAST_WARMING_K;
	c.value[TERM_RS] = known_or(c.value[TERM_RS], lit.diode.rs_ohm);
	return match_peak(procedure, c, TERM_KAPPA, &lit, target);
}

/* Rs from the change of light alone. */
static double match_rs(enum procedure procedure, struct coefficients c,
		       const struct specimen *specimen, double target_wm2)
{
	struct conditions target = specimen->conditions;

	if (fabs(target_wm2 / target.irradiance_wm2 - 1) < LEAST_LIGHT_MOVE)
		target.irradiance_wm2 *= 1 + LEAST_LIGHT_MOVE;
	else
		target.irradiance_wm2 = target_wm2;
	return match_peak(procedure, c, TERM_RS, specimen, target);
}

static struct diode usual_diode(const struct specimen *specimen,
				double stc_voc_v)
{
	const double isc_a = specimen->points.isc_a;
	const double suns =
		specimen->conditions.irradiance_wm2 / STC_IRRADIANCE_WM2;

	return diode_through_voc(
		(struct diode){ .iph_a = isc_a,
				.rs_ohm = USUAL_RS_SHARE * stc_voc_v * suns /
					  isc_a,
				.nnsvth_v = bend_v(specimen) },
		specimen->points.voc_v);
}

static double diode_fill_factor(struct diode diode)
{
	const struct key_points points = diode_key_points(&diode);

	return fill_factor(&points);
}

/* The fill factor falls nearly in proportion to the losses. */
static double excess_loss(const struct coefficients *c,
			  const struct specimen *specimen,
			  const struct key_points *nameplate)
{
	const double due = fill_factor(nameplate);

	if (isnan(c->value[TERM_GAMMA] + c->value[TERM_BETA] + due))
		return 0;

	const struct diode diode = specimen_diode_at(specimen, c, STC);
	const double own = diode_fill_factor(diode);
	const double best = diode_fill_factor(diode_relieved(&diode, 1));

	return own < due ? lesser((due - own) / (best - own), 1) : 0;
}

struct coefficients estimate_coefficients(enum procedure procedure,
					  const struct given *given,
					  const struct specimen *specimen,
					  struct conditions target)
{
	const bool has_diode = !isnan(specimen->diode.iph_a);
	const enum origin origin =
		has_diode ? ORIGIN_ESTIMATED : ORIGIN_ASSUMED;
	struct coefficients c = { .isc_a = NAN };
	struct specimen modelled = *specimen;

	memcpy(c.value, given->value, sizeof c.value);
	supply(&c, TERM_EPSILON, USUAL_EPSILON_V, ORIGIN_ASSUMED);
	settle_temperature_terms(&c, given, specimen);
	settle_beta(&c, given, specimen);
	if (!has_diode)
		modelled.diode = usual_diode(specimen, c.own_voc_v);
	c.excess_loss = excess_loss(&c, &modelled, &given->nameplate);
	supply(&c, TERM_B1,
	       bend_v(specimen) / c.own_voc_v * STC_TEMP_K /
		       (specimen->conditions.cell_temp_c + ZERO_CELSIUS_K),
	       origin);
	supply(&c, TERM_B2, squared(c.value[TERM_B1]), origin);
	supply(&c, TERM_B_2009, c.value[TERM_B1], origin);
	if (procedure == PROCEDURE_4)
		supply(&c, TERM_RS, modelled.diode.rs_ohm, origin);
	if (!procedure_uses(procedure, TERM_KAPPA))
		return c;
	if (isnan(c.value[TERM_KAPPA]))
		supply(&c, TERM_KAPPA,
		       match_kappa(procedure, c, &modelled, target), origin);
	if (isnan(c.value[TERM_RS]))
		supply(&c, TERM_RS,
		       match_rs(procedure, c, &modelled, target.irradiance_wm2),
		       origin);
	return c;
}

struct plausibility term_plausibility(enum term term,
				      const struct coefficients *coefficients,
				      const struct specimen *specimen)
{
	const struct conditions at = specimen->conditions;
	const double value = coefficients->value[term], percent = 100 * value;
	const double isc_a =
		specimen->points.isc_a * STC_IRRADIANCE_WM2 / at.irradiance_wm2;
	const double voc_v = voc_in_sun_v(specimen);

	switch (term) {
	case TERM_ALPHA:
		return (struct plausibility){ percent * coefficients->isc_a /
						      isc_a,
					      0, 0.2, " % of Isc per K" };
	case TERM_BETA:
		/* Half a usual beta, as of one module for two, is outside. */
		return (struct plausibility){ percent * coefficients->voc_v /
						      coefficients->own_voc_v,
					      -0.7, -0.18, " % of Voc per K" };
	case TERM_GAMMA:
		return (struct plausibility){ percent, -0.7, -0.1,
					      " % of Pmp per K" };
	case TERM_RS:
		return (struct plausibility){ percent * isc_a / voc_v, 0, 35,
					      " % of Voc/Isc" };
	case TERM_KAPPA:
		return (struct plausibility){ percent * isc_a / voc_v, -0.01,
					      0.25, " % of Voc/Isc per K" };
	case TERM_B1:
	case TERM_B_2009:
		return (struct plausibility){ value, 0.01, 0.15, "" };
	case TERM_B2:
		return (struct plausibility){ value, -0.02, 0.05, "" };
	case TERM_CELLS:
		/* Voc runs straight to epsilon at 0 K. */
		return (struct plausibility){
			USUAL_EPSILON_V +
				(voc_v / value - USUAL_EPSILON_V) * STC_TEMP_K /
					(at.cell_temp_c + ZERO_CELSIUS_K),
			0.48, 0.78, " V a cell at STC"
		};
	case TERM_EPSILON:
	case TERM_COUNT:
		break;
	}
	return (struct plausibility){ value, 1, 1.7, " V" };
}
