#include "pv/translate/derivation.h"

#include <string.h>

#include "num/regression.h"
#include "num/stats.h"

enum { ROUNDS = 8 };

/* The least scatter that is believed of a set, however well it fits. */
#define LEAST_SCATTER 0.002
#define LEAST_VOC_SCATTER 0.001

#define DERIVATIVE_STEP 1e-5 /* of an unknown's spread */

/* Typical of silicon, and a spread so wide that it only steadies an unknown of
 * which the set says nothing; and the standard error up to which it is found.
 */
struct prior {
	double usual, spread, most_error;
};

/* Rs and kappa are shares of Voc/Isc. */
static const struct prior priors[TERM_COUNT] = {
	[TERM_ALPHA] = { USUAL_ALPHA_PER_K, 0.005, 0.0003 },
	[TERM_BETA] = { -0.0032, 0.002, 0.0003 },
	[TERM_GAMMA] = { -0.004, 0.01, 0.0006 },
	[TERM_RS] = { 0.07, 0.15, 0.025 },
	[TERM_KAPPA] = { 0.0004, 0.005, 0.0003 },
	[TERM_B1] = { USUAL_B1, 0.2, 0.01 },
	[TERM_B2] = { USUAL_B1 * USUAL_B1, 0.01, 0.005 },
	[TERM_B_2009] = { USUAL_B1, 0.2, 0.01 },
};

/* Isc is not quite in proportion to what a sensor reads. */
static const struct prior linearity_prior = { 0, 0.01, 0 };

/* How efficiency bends with the light, which a fit of gamma must allow for. */
static const struct prior light_priors[] = { { 0, 0.3, 0 },
					     { -0.01, 0.02, 0 },
					     { -0.0002, 0.0002, 0 } };

struct set {
	enum procedure procedure;
	const struct specimen *specimens;
	size_t count;
	struct coefficients best; /* so far, found or not */
};

/* A specimen's Isc, Voc or Pmp brought to STC, or NAN if it lacks that. */
typedef double law(const struct set *set, const struct specimen *specimen,
		   const double *unknowns);

/* Unknown 0 is the value at STC, on which all specimens should agree. */
struct problem {
	law *to_stc;
	size_t count;
	struct prior priors[MAX_UNKNOWNS];
	double least_scatter;
	double light_exponent; /* weak light counts less, by this power */
	double unknowns[MAX_UNKNOWNS], errors[MAX_UNKNOWNS], scatter;
};

static double excess_k(const struct specimen *specimen)
{
	return specimen->conditions.cell_temp_c - STC_TEMP_C;
}

static double suns(const struct specimen *specimen)
{
	return specimen->conditions.irradiance_wm2 / STC_IRRADIANCE_WM2;
}

static double isc_law(const struct set *set, const struct specimen *specimen,
		      const double *u)
{
	(void)set;
	return specimen->points.isc_a / suns(specimen) /
	       (1 + u[1] * excess_k(specimen) + u[2] * log(suns(specimen)));
}

static double voc_law(const struct set *set, const struct specimen *specimen,
		      const double *u)
{
	const struct conditions at = specimen->conditions;

	(void)set;
	return specimen->points.voc_v /
	       voc_share(u[1], voc_light_factor(u[2], u[3], at.irradiance_wm2),
			 at.cell_temp_c);
}

static double voc_law_2009(const struct set *set,
			   const struct specimen *specimen, const double *u)
{
	return specimen->points.voc_v *
	       (1 - set->best.value[TERM_BETA] * excess_k(specimen) -
		u[1] * log(suns(specimen)));
}

static double pmp_law(const struct set *set, const struct specimen *specimen,
		      const double *u)
{
	const double x = -log(suns(specimen));

	(void)set;
	return specimen->points.pmp_w / suns(specimen) /
	       (1 + (u[1] + u[4] * x) * excess_k(specimen) +
		(u[2] + u[3] * x) * x);
}

static double resistance_law(const struct set *set,
			     const struct specimen *specimen, const double *u)
{
	struct coefficients c = set->best;

	if (isnan(specimen->diode.iph_a))
		return NAN;
	c.value[TERM_RS] = u[1] * c.voc_v / c.isc_a;
	c.value[TERM_KAPPA] = u[2] * c.voc_v / c.isc_a;

	const struct curve_map map =
		procedure_map(set->procedure, &c, specimen, STC);

	return map_power_w(&map, map_peak_source(&map, &specimen->diode)) *
	       specimen->points.pmp_w /
	       diode_key_points(&specimen->diode).pmp_w;
}

static double miss(const struct set *set, const struct problem *problem,
		   const struct specimen *specimen, const double *unknowns)
{
	return problem->to_stc(set, specimen, unknowns) / unknowns[0] - 1;
}

/* The equations of a step, in units of the spreads, for a scatter of 1. */
static struct normal_equations linearise(const struct set *set,
					 const struct problem *problem)
{
	struct normal_equations equations = { .unknowns = problem->count };

	for (size_t k = 0; k < set->count; k++) {
		const struct specimen *const specimen = &set->specimens[k];
		const double here =
			miss(set, problem, specimen, problem->unknowns);
		double slopes[MAX_UNKNOWNS], moved[MAX_UNKNOWNS];

		if (!isfinite(here))
			continue;
		for (size_t j = 0; j < problem->count; j++) {
			memcpy(moved, problem->unknowns, sizeof moved);
			moved[j] += DERIVATIVE_STEP * problem->priors[j].spread;
			slopes[j] =
				(miss(set, problem, specimen, moved) - here) /
				DERIVATIVE_STEP;
		}
		normal_add(&equations, slopes, -here,
			   pow(lesser(suns(specimen), 1),
			       problem->light_exponent));
	}
	return equations;
}

/* One step of Gauss and Newton. The scatter is measured from the third on. */
static void improve(const struct set *set, struct problem *problem,
		    bool is_near)
{
	struct normal_equations equations = linearise(set, problem);
	const double freedom = (double)equations.count - (double)problem->count;
	const double variance =
		greater(is_near ? equations.yy / greater(freedom, 1) : 0,
			squared(problem->least_scatter));
	double step[MAX_UNKNOWNS];

	for (size_t j = 0; j < problem->count; j++) {
		const struct prior *const prior = &problem->priors[j];
		double unit[MAX_UNKNOWNS] = { 0 };

		unit[j] = 1;
		normal_add(&equations, unit,
			   (prior->usual - problem->unknowns[j]) /
				   prior->spread,
			   variance);
	}

	const bool is_solved = normal_solve(&equations, step);

	for (size_t j = 0; j < problem->count; j++) {
		const double spread = problem->priors[j].spread;
		double unit[MAX_UNKNOWNS] = { 0 };

		unit[j] = 1;
		problem->unknowns[j] += is_solved ? step[j] * spread : 0;
		problem->errors[j] =
			spread *
			sqrt(variance * normal_variance(&equations, unit));
	}
}

static struct tally tally_at_stc(const struct set *set,
				 const struct problem *problem)
{
	struct tally tally = { 0 };

	for (size_t k = 0; k < set->count; k++)
		tally_add(&tally, problem->to_stc(set, &set->specimens[k],
						  problem->unknowns));
	return tally;
}

/* Fit the law, whose unknowns from 1 on begin with these terms. */
static void solve(struct set *set, struct problem *problem,
		  const enum term *terms, struct derivation *result)
{
	for (size_t j = 1; terms[j - 1] != TERM_COUNT; j++)
		problem->priors[j] = priors[terms[j - 1]];
	for (size_t j = 1; j < problem->count; j++)
		problem->unknowns[j] = problem->priors[j].usual;

	struct tally tally = tally_at_stc(set, problem);

	problem->unknowns[0] = tally_mean(&tally);
	problem->priors[0] = (struct prior){ tally.mean, tally.mean, 0 };
	for (int round = 0; round < ROUNDS; round++)
		improve(set, problem, round >= 2);
	tally = tally_at_stc(set, problem);
	problem->scatter = tally_deviation(&tally) / tally.mean;
	for (size_t j = 1; terms[j - 1] != TERM_COUNT; j++) {
		const enum term term = terms[j - 1];

		set->best.value[term] = problem->unknowns[j];
		if (!(problem->errors[j] <= priors[term].most_error))
			continue;
		result->value[term] = problem->unknowns[j];
		result->error[term] = problem->errors[j];
	}
}

#define TERMS(...) ((const enum term[]){ __VA_ARGS__, TERM_COUNT })

static void derive_resistances(struct set *set, struct derivation *result)
{
	const double scale_ohm = set->best.voc_v / set->best.isc_a;
	struct problem problem = { resistance_law, 3,
				   .least_scatter = LEAST_SCATTER,
				   .light_exponent = 2 };

	solve(set, &problem, TERMS(TERM_RS, TERM_KAPPA), result);
	for (enum term term = TERM_RS; term <= TERM_KAPPA; term++) {
		result->value[term] *= scale_ohm;
		result->error[term] *= scale_ohm;
	}
	result->scatter = set->count > 2 ? problem.scatter : NAN;
}

struct derivation derive_coefficients(enum procedure procedure,
				      const struct specimen *specimens,
				      size_t count)
{
	struct set set = { procedure, specimens, count, .best.isc_a = NAN };
	struct derivation result = { .stc = unknown_key_points };
	struct problem isc = { isc_law, 3, .priors[2] = linearity_prior,
			       .least_scatter = LEAST_SCATTER,
			       .light_exponent = 2 };
	struct problem voc = { voc_law, 4, .least_scatter = LEAST_VOC_SCATTER,
			       .light_exponent = 1 };
	struct problem voc_2009 = { voc_law_2009, 2,
				    .least_scatter = LEAST_VOC_SCATTER,
				    .light_exponent = 1 };
	struct problem pmp = { pmp_law, 5, .least_scatter = LEAST_SCATTER,
			       .light_exponent = 2 };

	for (enum term term = 0; term < TERM_COUNT; term++)
		result.value[term] = result.error[term] = NAN;
	memcpy(&pmp.priors[2], light_priors, sizeof light_priors);
	solve(&set, &isc, TERMS(TERM_ALPHA), &result);
	solve(&set, &voc, TERMS(TERM_BETA, TERM_B1, TERM_B2), &result);
	solve(&set, &pmp, TERMS(TERM_GAMMA), &result);
	if (procedure == PROCEDURE_2_2009)
		solve(&set, &voc_2009, TERMS(TERM_B_2009), &result);
	result.stc.isc_a = set.best.isc_a = isc.unknowns[0];
	result.stc.voc_v = set.best.voc_v = voc.unknowns[0];
	result.stc.pmp_w = pmp.unknowns[0];
	derive_resistances(&set, &result);
	return result;
}
