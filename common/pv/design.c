#include "pv/design.h"

#include "num/root.h"
#include "num/stats.h"
#include "pv/design_parts.h"

#define SHORT_SWEEP_S 0.02
#define LONG_SWEEP_S 1.0
#define BANK_MISMATCH_SHARE 0.1
#define FEW_SAMPLES 10
#define ROUNDING_SLACK 1e-6 /* a limit that is met exactly is kept */

/* Between these sweep times lies the least that keeps a bound on Pmp. */
#define FASTEST_S 1e-6
#define SLOWEST_S 1e4

struct problem {
	enum sizing_method method;
	const struct design_request *request;
	const struct duty *duty;
	struct charging slow, fast; /* per farad, dimmest and brightest */
	bool cells_store;
	double steady_pmp_w; /* in the brightest light, if they do */
};

static struct charging_circuit circuit_with(const struct problem *problem,
					    double capacitance_f)
{
	return (struct charging_circuit){ capacitance_f,
					  problem->request->cable_ohm,
					  problem->request->precharge_v };
}

static struct charging per_farad(const struct problem *problem,
				 struct solar_array *array)
{
	const struct design_request *const request = problem->request;
	const struct charging_circuit circuit = circuit_with(problem, 1);

	if (problem->method == METHOD_MODEL)
		return charging_per_farad(array, &circuit, request->voc_share);

	const struct curve_outline curve = {
		array->isc_a,
		array->voc_v,
		known_or(array->voc_v /
				 log(array->isc_a / request->saturation_a),
			 array->sections->diode.nnsvth_v *
				 array->string_substrings),
		problem->duty->vmp_share,
	};

	return sizing_per_farad(problem->method, &curve, request->voc_share);
}

static struct charging follow(const struct problem *problem,
			      struct solar_array *array, double capacitance_f)
{
	const struct charging_circuit circuit =
		circuit_with(problem, capacitance_f);

	return charging_follow(array, &circuit, problem->request->voc_share);
}

/* The times of a charge, with the cells' capacitance if the method has it. */
static struct charging timed(const struct problem *problem,
			     struct solar_array *array, struct charging unit,
			     double capacitance_f)
{
	if (problem->cells_store && problem->method == METHOD_MODEL)
		return follow(problem, array, capacitance_f);
	unit.sweep_time_s *= capacitance_f;
	unit.settled_time_s *= capacitance_f;
	unit.half_current_time_s *= capacitance_f;
	unit.peak_time_s *= capacitance_f;
	unit.i2t_a2s *= capacitance_f;
	return unit;
}

static struct charging slowest(const struct problem *problem,
			       double capacitance_f)
{
	return timed(problem, problem->duty->dimmest, problem->slow,
		     capacitance_f);
}

static double excess_time(double log_farads, const void *context)
{
	const struct problem *const problem = context;

	return log(slowest(problem, exp(log_farads)).sweep_time_s /
		   problem->request->time_s);
}

static double capacitance_for_time_f(const struct problem *problem)
{
	const double steady_f =
		problem->request->time_s / problem->slow.sweep_time_s;

	if (!problem->cells_store || problem->method != METHOD_MODEL)
		return steady_f;
	return known_or(exp(root_find(excess_time, problem, log(steady_f) - 3,
				      log(steady_f) + 3, 1e-7)),
			steady_f);
}

static double pmp_error(const struct problem *problem, double capacitance_f)
{
	return follow(problem, problem->duty->brightest, capacitance_f).pmp_w /
		       problem->steady_pmp_w -
	       1;
}

/* In units of the bound, less 1. */
static double excess_pmp_error(double log_farads, const void *context)
{
	const struct problem *const problem = context;

	return fabs(pmp_error(problem, exp(log_farads))) /
		       problem->request->max_pmp_error -
	       1;
}

/* From slow sweeps towards fast ones, where the error grows as 1/C at first.
 * In very fast ones the inrush can cancel it, which is no accuracy. */
static double least_for_pmp_f(const struct problem *problem)
{
	const double fastest = log(FASTEST_S / problem->fast.sweep_time_s);
	double kept = log(SLOWEST_S / problem->fast.sweep_time_s), next = kept;

	if (!problem->cells_store)
		return NAN;
	while (next > fastest) {
		const double excess = excess_pmp_error(next, problem);

		if (excess > 0)
			return exp(known_or(root_find(excess_pmp_error, problem,
						      next, kept, 1e-4),
					    kept));
		kept = next;
		next -= clamp(-log(1 + excess), 0.3, 4);
	}
	return exp(kept);
}

/* False if the bank gives nothing. Limits are kept by rounding up. */
static bool choose_capacitor(struct design *design,
			     const struct problem *problem, long *used)
{
	const struct design_request *const request = problem->request;
	const bool by_limits =
		isnan(request->time_s) && isnan(request->capacitance_f);
	const enum rounding rounding = by_limits ? ROUND_UP : ROUND_NEAREST;

	design->capacitance_f = by_limits ? design->least_capacitance_f
					  : request->capacitance_f;
	if (!isnan(request->time_s))
		design->capacitance_f = capacitance_for_time_f(problem);
	design->standard_capacitance_f = design->bank_capacitance_f = NAN;
	if (request->e_series)
		design->standard_capacitance_f = e_series_value(
			design->capacitance_f, request->e_series, rounding);
	if (!request->bank_rows)
		return true;
	design->bank_capacitance_f =
		bank_choose(request->bank, request->bank_rows,
			    design->capacitance_f, rounding, used);
	if (fabs(design->bank_capacitance_f / design->capacitance_f - 1) >
	    BANK_MISMATCH_SHARE)
		flags_set(&design->flags, FLAG_BANK_MISMATCH);
	return !isnan(design->bank_capacitance_f);
}

static void time_sweep(struct design *design, const struct problem *problem,
		       double capacitance_f)
{
	const struct design_request *const request = problem->request;
	const struct charging slow = slowest(problem, capacitance_f);
	const struct charging fast = timed(problem, problem->duty->brightest,
					   problem->fast, capacitance_f);
	const double rate_hz =
		known_or(request->sample_rate_hz,
			 request->samples /
				 known_or(request->time_s, slow.sweep_time_s));

	design->sweep_time_s = slow.sweep_time_s;
	design->half_current_time_s = slow.half_current_time_s;
	design->settled_time_s = slow.settled_time_s;
	design->fastest_time_s = fast.sweep_time_s;
	design->max_dv_dt_vs = problem->fast.max_dv_dt_vs / capacitance_f;
	design->max_di_dt_as = problem->fast.max_di_dt_as / capacitance_f;
	design->peak_current_a = fast.peak_current_a;
	design->i2t_a2s = fast.i2t_a2s;
	design->samples_before_peak = round(rate_hz * fast.peak_time_s);
	design->samples_after_peak =
		fast.sweep_time_s < fast.peak_time_s
			? 0
			: round(rate_hz * fast.sweep_time_s) -
				  design->samples_before_peak;
	design->least_time_s =
		isnan(design->least_capacitance_f)
			? NAN
			: slowest(problem, design->least_capacitance_f)
				  .sweep_time_s;

	/* To the part in a million that the integration is good for. */
	design->pmp_error_pct =
		problem->cells_store
			? round(1e6 * pmp_error(problem, capacitance_f)) / 1e4
			: NAN;
}

static void warn(struct design *design, const struct design_request *request)
{
	const double window_s = request->samples / request->sample_rate_hz;
	const double over = 1 + ROUNDING_SLACK;

	if (design->fastest_time_s * over < SHORT_SWEEP_S)
		flags_set(&design->flags, FLAG_SHORT_SWEEP);
	if (design->sweep_time_s > LONG_SWEEP_S * over)
		flags_set(&design->flags, FLAG_LONG_SWEEP);
	if (design->samples_before_peak < FEW_SAMPLES ||
	    design->samples_after_peak < FEW_SAMPLES)
		flags_set(&design->flags, FLAG_SPARSE_SAMPLING);

	/* Rounding to a part that can be bought is no reason to warn. */
	if (!isnan(request->capacitance_f) && design->sweep_time_s > window_s)
		flags_set(&design->flags, FLAG_CAPACITOR_TOO_LARGE);
}

bool design_tracer(struct design *design, enum sizing_method method,
		   const struct design_request *request,
		   const struct duty *duty, long *used)
{
	struct problem problem = {
		.method = method,
		.request = request,
		.duty = duty,
		.cells_store = cell_stores_charge(&duty->dimmest->capacitance),
	};

	problem.slow = per_farad(&problem, duty->dimmest);
	problem.fast = duty->brightest == duty->dimmest
			       ? problem.slow
			       : per_farad(&problem, duty->brightest);
	if (problem.cells_store)
		problem.steady_pmp_w =
			solar_array_key_points(duty->brightest).pmp_w;

	/* fmax() passes over the limits that are not set. */
	const double for_pmp_f = least_for_pmp_f(&problem);
	const double for_slew_f =
		fmax(problem.fast.max_dv_dt_vs / request->max_dv_dt_vs,
		     problem.fast.max_di_dt_as / request->max_di_dt_as);

	*design = (struct design){
		.isc_a = duty->brightest->isc_a,
		.voc_v = duty->brightest->voc_v,
		.voc_share =
			method == METHOD_MODEL || method == METHOD_TWO_SEGMENT
				? request->voc_share
				: NAN,
		.least_capacitance_f = fmax(for_slew_f, for_pmp_f),
	};
	if (!choose_capacitor(design, &problem, used))
		return false;

	const double fitted_f =
		known_or(design->bank_capacitance_f,
			 known_or(design->standard_capacitance_f,
				  design->capacitance_f));

	time_sweep(design, &problem, fitted_f);
	design_parts(design, request, duty, fitted_f);
	warn(design, request);
	if (fitted_f * (1 + ROUNDING_SLACK) < for_slew_f)
		flags_set(&design->flags, FLAG_SLEW_EXCEEDED);
	if (fitted_f * (1 + ROUNDING_SLACK) < for_pmp_f)
		flags_set(&design->flags, FLAG_CAPACITIVE_ERROR);
	return true;
}
