#include "pv/fit.h"

#include <string.h>

#include "num/array.h"
#include "num/stats.h"
#include "pv/fit_start.h"

#define TOLERANCE 1e-7 /* a step of a hundredth of a standard error or less */
#define FINE_TOLERANCE 1e-10	/* two diodes have long, flat valleys */
#define ROUGH_TOLERANCE 1e-3	/* before the weights are final */
#define ROUNDING 1e-14		/* of Isc: the most that doubles resolve */
#define REVERSE_CONDUCTION 0.02 /* of Isc, above the line through it */
#define POOR_MISFIT 2.0		/* a mean square, of noise and what follows */
#define MODEL_MISS_A 0.003	/* of Isc: how real curves depart from it */
#define MODEL_MISS_V 0.001	/* of Voc */
#define LEAST_IDEALITY 0.85
#define SOFTEST_DIODE 1.5 /* Voc/a; silicon has about 23 */
#define SHARPEST_DIODE 200.0

enum { ROUGH_SAMPLES = 40, MAX_STEPS = 400, MAX_STEPS_OF_TWO = 3000 };

const char *const fit_model_names[] = { "ideal", "single", "double", NULL };
const char *const fit_objective_names[] = { "current", "implicit", "weighted",
					    NULL };

struct fitter {
	struct junction junction;
	struct least_squares problem;
	double parameters[JUNCTION_TWO_DIODES];
	struct normal_equations optimum;
	struct scale measured, scale; /* the latter follows the residuals */
	double isc_a;
};

static struct fit no_fit(enum flag reason)
{
	const struct diode unknown = { NAN, NAN, NAN, NAN, NAN };
	struct fit fit = { false, unknown, unknown, NAN, NAN,
			   NAN,	  NAN,	   NAN,	    NAN, { { 0 } } };

	flags_set(&fit.flags, reason);
	return fit;
}

/* Bypass diodes and breakdown are not in the models, and far past Voc the
 * samples would outweigh the part of the curve that matters. */
static void choose_samples(struct fitter *fitter,
			   const struct analysis *analysis)
{
	const struct sample *const s = analysis->curve.samples;
	const double slope_s = known_or(1 / analysis->r_sc_ohm, 0);
	const double limit_a = (1 + REVERSE_CONDUCTION) * fitter->isc_a +
			       5 * analysis->scale.noise_a;
	size_t first = 0, end = analysis->curve.count;

	for (size_t k = 0; k < end && s[k].voltage_v < 0; k++)
		if (s[k].current_a + slope_s * s[k].voltage_v > limit_a)
			first = k + 1;
	while (end > first && s[end - 1].current_a < -fitter->isc_a)
		end--;
	fitter->junction.samples = s + first;
	fitter->junction.count = end - first;
}

static void pose(struct fitter *fitter, size_t unknowns, bool is_ideal)
{
	struct least_squares *const problem = &fitter->problem;
	const double voc_v = fitter->junction.anchor.voltage_v;

	fitter->junction.unknowns = unknowns;
	*problem = junction_problem(&fitter->junction);
	problem->lower[JUNCTION_K] = SOFTEST_DIODE / voc_v;
	problem->upper[JUNCTION_K] = SHARPEST_DIODE / voc_v;
	if (is_ideal)
		problem->upper[JUNCTION_RS] = problem->upper[JUNCTION_G] = 0;
	problem->max_steps =
		unknowns == JUNCTION_ONE_DIODE ? MAX_STEPS : MAX_STEPS_OF_TWO;
}

static bool minimise(struct fitter *fitter, double tolerance)
{
	const double weight =
		fitter->junction.weights ? fitter->junction.weights[0] : 1;

	fitter->problem.tolerance = tolerance;
	fitter->problem.negligible = weight * squared(ROUNDING * fitter->isc_a);
	return least_squares_minimise(&fitter->problem, fitter->parameters,
				      &fitter->optimum);
}

/* The first steps need only a part of a long sweep. */
static void approach(struct fitter *fitter)
{
	if (fitter->junction.count < 2 * ROUGH_SAMPLES)
		return;
	fitter->junction.skip = (size_t)sqrt(
		2.0 * (double)fitter->junction.count / ROUGH_SAMPLES);
	minimise(fitter, 100 * ROUGH_TOLERANCE);
	fitter->junction.skip = 0;
}

/* A squared residual's mean is noise_a^2 + (noise_v x slope)^2. */
static void measure_noise(struct fitter *fitter)
{
	const struct junction *const junction = &fitter->junction;
	struct normal_equations equations = { .unknowns = 2 };
	double variances[2];

	for (size_t k = 0; k < junction->count; k++) {
		struct junction_point point;

		junction_evaluate(junction, fitter->parameters,
				  &junction->samples[k], &point);
		normal_add(&equations,
			   (const double[]){ 1, squared(point.slope_s) },
			   squared(point.residual_a),
			   squared(junction->weights[k]));
	}
	if (!normal_solve(&equations, variances))
		return;
	/* A misfit passes for noise, so stay near what the samples showed. */
	fitter->scale.noise_a = greater(sqrt(greater(variances[0], 0)),
					fitter->scale.noise_a / 3);
	fitter->scale.noise_v = greater(sqrt(greater(variances[1], 0)),
					fitter->scale.noise_v / 10);
}

static bool minimise_weighted(struct fitter *fitter, double *weights)
{
	struct junction *const junction = &fitter->junction;

	junction_weigh(junction, fitter->parameters, &fitter->scale, weights);
	junction->weights = weights;
	minimise(fitter, ROUGH_TOLERANCE);
	measure_noise(fitter);
	junction_weigh(junction, fitter->parameters, &fitter->scale, weights);
	return minimise(fitter, TOLERANCE);
}

/* Go on from the best single diode to two, of idealities from 1 to 2. The
 * problem has several minima, so it is started from several splits. */
static bool add_second_diode(struct fitter *fitter, double thermal_v)
{
	/* Where between the bounds each K starts; NAN keeps the single one. */
	static const double starts[][2] = {
		{ NAN, 0 },   { 1, NAN }, { 1, 0 },
		{ 0.7, 0.1 }, { 0.4, 0 }, { 1, 0.3 }
	};
	const double k = fitter->parameters[JUNCTION_K];
	const double high = known_or(1 / thermal_v, 1.5 * k), low = high / 2;
	double single[JUNCTION_TWO_DIODES], best[JUNCTION_TWO_DIODES];
	double *const p = fitter->parameters;
	double least = INFINITY;

	memcpy(single, p, sizeof single);
	pose(fitter, JUNCTION_TWO_DIODES, false);
	fitter->problem.lower[JUNCTION_K] = fitter->problem.lower[JUNCTION_K2] =
		low;
	fitter->problem.upper[JUNCTION_K] = fitter->problem.upper[JUNCTION_K2] =
		high;
	for (size_t start = 0; start < COUNT_OF(starts); start++) {
		memcpy(p, single, sizeof single);
		p[JUNCTION_K] = known_or(low + starts[start][0] * low, k);
		p[JUNCTION_K2] = known_or(low + starts[start][1] * low, k);
		if (!fit_start_double(&fitter->junction, p)) {
			const bool first_leads = isnan(starts[start][0]);

			p[JUNCTION_L] =
				single[JUNCTION_L] - (first_leads ? 0 : 4);
			p[JUNCTION_L2] =
				single[JUNCTION_L] - (first_leads ? 4 : 0);
		}
		if (minimise(fitter, FINE_TOLERANCE) &&
		    fitter->optimum.yy < least) {
			least = fitter->optimum.yy;
			memcpy(best, p, sizeof best);
		}
	}
	if (!isfinite(least))
		return false;
	memcpy(p, best, sizeof best);
	if (best[JUNCTION_K] < best[JUNCTION_K2]) {
		memcpy(&p[JUNCTION_L], &best[JUNCTION_L2], 2 * sizeof *p);
		memcpy(&p[JUNCTION_L2], &best[JUNCTION_L], 2 * sizeof *p);
	}
	return minimise(fitter, FINE_TOLERANCE);
}

/* What one more pass over the samples tells of the optimum. */
struct review {
	struct normal_equations scatter; /* sum of (w r)^2 J J' */
	double squares, misfit;
	struct tally current_a;
};

static void review_fit(const struct fitter *fitter, struct review *review)
{
	const struct junction *const junction = &fitter->junction;
	const double allowed_a2 = squared(fitter->measured.noise_a) +
				  squared(MODEL_MISS_A * fitter->isc_a);
	const double allowed_v2 =
		squared(fitter->measured.noise_v) +
		squared(MODEL_MISS_V * junction->anchor.voltage_v);

	*review = (struct review){ .scatter.unknowns = junction->unknowns };
	for (size_t k = 0; k < junction->count; k++) {
		const double weight =
			junction->weights ? junction->weights[k] : 1;
		struct junction_point point;

		junction_evaluate(junction, fitter->parameters,
				  &junction->samples[k], &point);
		normal_add_sized(&review->scatter, JUNCTION_TWO_DIODES,
				 point.derivatives, 0,
				 squared(weight * point.residual_a));
		review->squares += squared(point.residual_a);
		review->misfit +=
			squared(point.residual_a) /
			(allowed_a2 + allowed_v2 * squared(point.slope_s));
		tally_add(&review->current_a, junction->samples[k].current_a);
	}
}

/* The standard error of the sum of terms[k] x parameter k. Voltage noise makes
 * the residuals uneven, for which White's estimate allows; but with few
 * samples it runs low, so the usual estimate is its floor. */
static double standard_error(const struct fitter *fitter,
			     const struct review *review, const double *terms)
{
	struct normal_equations equations = fitter->optimum;
	const size_t unknowns = equations.unknowns;
	const double count = (double)equations.count;
	const double freedom = count - (double)unknowns;
	double x[JUNCTION_TWO_DIODES], usual = 0;

	memcpy(equations.right, terms, unknowns * sizeof *terms);
	for (size_t k = 0; k < unknowns; k++)
		if (fitter->problem.lower[k] == fitter->problem.upper[k])
			normal_fix(&equations, k, 0);
	if (!normal_solve(&equations, x))
		return NAN;
	for (size_t k = 0; k < unknowns; k++)
		usual += terms[k] * x[k];
	return sqrt(greater(usual * equations.yy,
			    count * normal_quadratic(&review->scatter, x)) /
		    freedom);
}

/* I0 and a of the diode whose L is parameter `at`, and their errors. */
static void describe_diode(const struct fitter *fitter,
			   const struct review *review, size_t at,
			   struct diode *diode, struct diode *error)
{
	const double voc_v = fitter->junction.anchor.voltage_v;
	const double *const p = fitter->parameters + at;
	double terms[JUNCTION_TWO_DIODES] = { 0 };

	diode->i0_a = exp(p[0] - p[1] * voc_v);
	diode->nnsvth_v = 1 / p[1];
	terms[at + 1] = squared(diode->nnsvth_v);
	error->nnsvth_v = standard_error(fitter, review, terms);
	terms[at] = diode->i0_a;
	terms[at + 1] = -diode->i0_a * voc_v;
	error->i0_a = standard_error(fitter, review, terms);
}

static double error_of(const struct fitter *fitter, const struct review *review,
		       enum junction_parameter parameter)
{
	double terms[JUNCTION_TWO_DIODES] = { 0 };

	terms[parameter] = 1;
	return standard_error(fitter, review, terms);
}

static struct fit describe(const struct fitter *fitter,
			   const struct review *review)
{
	const double *const p = fitter->parameters;
	struct diode second = { .i0_a = NAN, .nnsvth_v = NAN }, error = second;
	struct fit fit = {
		.valid = true,
		.diode = { .rs_ohm = p[JUNCTION_RS], .gsh_s = p[JUNCTION_G] },
		.error = { .iph_a = error_of(fitter, review, JUNCTION_S),
			   .rs_ohm = error_of(fitter, review, JUNCTION_RS),
			   .gsh_s = error_of(fitter, review, JUNCTION_G) },
		.rmse_a =
			sqrt(review->squares / (double)fitter->junction.count),
		.r2 = 1 - review->squares / review->current_a.sum_of_squares,
	};

	describe_diode(fitter, review, JUNCTION_L, &fit.diode, &fit.error);
	if (fitter->junction.unknowns == JUNCTION_TWO_DIODES)
		describe_diode(fitter, review, JUNCTION_L2, &second, &error);
	fit.i02_a = second.i0_a;
	fit.nnsvth2_v = second.nnsvth_v;
	fit.i02_error_a = error.i0_a;
	fit.nnsvth2_error_v = error.nnsvth_v;
	fit.diode.iph_a =
		p[JUNCTION_S] - fit.diode.i0_a - known_or(second.i0_a, 0);
	return fit;
}

static struct fit conclude(struct fitter *fitter, struct fit_request request)
{
	const double sharpness = fitter->parameters[JUNCTION_K] *
				 fitter->junction.anchor.voltage_v;
	struct review review;

	if (sharpness < 1.01 * SOFTEST_DIODE ||
	    sharpness > 0.99 * SHARPEST_DIODE)
		return no_fit(FLAG_FIT_FAILED);
	review_fit(fitter, &review);

	struct fit fit = describe(fitter, &review);

	if (fitter->junction.implicit) {
		fitter->junction.implicit = false;
		review_fit(fitter, &review);
	}
	if (review.misfit > POOR_MISFIT * (double)fitter->junction.count)
		flags_set(&fit.flags, FLAG_POOR_FIT);
	if (fit.diode.nnsvth_v + 2 * fit.error.nnsvth_v <
	    LEAST_IDEALITY * request.thermal_v)
		flags_set(&fit.flags, FLAG_LOW_IDEALITY);
	if (request.model != FIT_IDEAL &&
	    !(fit.diode.gsh_s > fit.error.gsh_s) &&
	    !(fit.diode.gsh_s > 0 && isnan(fit.error.gsh_s)))
		flags_set(&fit.flags, FLAG_SHUNT_UNRESOLVED);
	if (!(fit.error.nnsvth_v < fit.diode.nnsvth_v / 2) ||
	    fit.nnsvth2_error_v > fit.nnsvth2_v / 2)
		flags_set(&fit.flags, FLAG_FIT_UNDETERMINED);
	return fit;
}

struct fit fit_curve(struct analysis *analysis, struct fit_request request)
{
	const struct key_points *const points = &analysis->points;
	const bool is_ideal = request.model == FIT_IDEAL;
	struct fitter fitter = {
		.junction.anchor.voltage_v =
			known_or(points->voc_v, 1.2 * points->vmp_v),
		.junction.implicit = request.objective == FIT_IMPLICIT,
		.measured = analysis->scale,
		.scale = analysis->scale,
		.isc_a = known_or(points->isc_a, 1.1 * points->imp_a),
	};

	if (analysis->steps > 0 || isnan(points->pmp_w))
		return no_fit(FLAG_NOT_FITTED);
	choose_samples(&fitter, analysis);
	if (fitter.junction.count <= (request.model == FIT_DOUBLE
					      ? JUNCTION_TWO_DIODES
					      : JUNCTION_ONE_DIODE))
		return no_fit(FLAG_NOT_FITTED);
	pose(&fitter, JUNCTION_ONE_DIODE, is_ideal);
	if (!fit_start_single(&fitter.junction, fitter.isc_a, is_ideal,
			      fitter.parameters))
		return no_fit(FLAG_FIT_FAILED);
	approach(&fitter);

	bool converged = request.objective == FIT_WEIGHTED
				 ? minimise_weighted(&fitter, analysis->weights)
				 : minimise(&fitter, TOLERANCE);

	if (request.model == FIT_DOUBLE)
		converged = add_second_diode(&fitter, request.thermal_v);
	return converged ? conclude(&fitter, request) : no_fit(FLAG_FIT_FAILED);
}

struct fit fit_best_diode(struct analysis *analysis)
{
	return fit_curve(analysis,
			 (struct fit_request){ FIT_SINGLE, FIT_WEIGHTED, NAN });
}
