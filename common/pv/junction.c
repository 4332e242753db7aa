#include "pv/junction.h"

#include "num/compiler.h"
#include "num/stats.h"

enum { MAX_SOLVER_STEPS = 60, BLOCK = 64 };

/* K times the anchor's voltage: from nearly straight to one substring's knee
 * in a long string. */
#define SOFTEST_KNEE 0.3
#define SHARPEST_KNEE 5000.0

struct state {
	double current_a, offset_v; /* Vd - Vd0 */
	double diode_a, second_a;
	double conductance_s; /* of the junction: -dI/dVd */
};

/* The junction at a trial current. */
static inline struct state state_at(const struct junction *junction,
				    const double *p, double voltage_v,
				    double current_a)
{
	struct state at = { .current_a = current_a };

	at.offset_v = voltage_v - junction->anchor.voltage_v +
		      p[JUNCTION_RS] * (current_a - junction->anchor.current_a);
	at.diode_a = exp(p[JUNCTION_L] + p[JUNCTION_K] * at.offset_v);
	at.conductance_s = p[JUNCTION_G] + p[JUNCTION_K] * at.diode_a;
	if (junction->unknowns == JUNCTION_TWO_DIODES) {
		at.second_a =
			exp(p[JUNCTION_L2] + p[JUNCTION_K2] * at.offset_v);
		at.conductance_s += p[JUNCTION_K2] * at.second_a;
	}
	return at;
}

/* The right side of the equation less the current. */
static inline double imbalance_a(const double *p, double voltage_v,
				 const struct state *at)
{
	return p[JUNCTION_S] - at->diode_a - at->second_a - at->current_a -
	       p[JUNCTION_G] * (voltage_v + p[JUNCTION_RS] * at->current_a);
}

/* Finish a short Newton step by the series of the exact one, which saves
 * another exp(). x is the step in the exponent. */
static inline void finish_step(const double *p, double step_a, double gain,
			       struct state *at)
{
	const double rs = p[JUNCTION_RS], k = p[JUNCTION_K];
	const double q = at->diode_a * k * rs * gain, x0 = k * rs * step_a;
	const double shrink = 1 - q * x0 * (0.5 - x0 * (q / 2 - 1.0 / 6));
	const double x = x0 * shrink;
	const double growth_a =
		at->diode_a * x * (1 + x * (0.5 + x * (1.0 / 6)));

	at->current_a += step_a * shrink;
	at->offset_v += rs * step_a * shrink;
	at->diode_a += growth_a;
	at->conductance_s += k * growth_a;
}

/* Newton's method from the measured current, which is usually close enough
 * for one step. */
static inline void solve(const struct junction *junction, const double *p,
			 double voltage_v, struct state *at)
{
	const double close =
		junction->unknowns == JUNCTION_ONE_DIODE ? 0.05 : 1e-7;

	for (int count = 0; count < MAX_SOLVER_STEPS; count++) {
		const double excess_a = imbalance_a(p, voltage_v, at);
		const double gain =
			1 / (1 + p[JUNCTION_RS] * at->conductance_s);
		const double step_a = excess_a * gain;
		const double x = p[JUNCTION_K] * p[JUNCTION_RS] * step_a;

		if (fabs(x) < close) {
			finish_step(p, step_a, gain, at);
			return;
		}
		/* Upwards the exponential would overshoot without limit. */
		const bool is_far = x > 4 && at->diode_a > 1e-4 * excess_a;

		*at = state_at(junction, p, voltage_v,
			       at->current_a +
				       (is_far ? step_a * 4 / x : step_a));
	}
	at->current_a = NAN;
}

static inline void describe(const struct junction *junction, const double *p,
			    const struct sample *sample, const struct state *at,
			    struct junction_point *point)
{
	const double feedback = 1 / (1 + p[JUNCTION_RS] * at->conductance_s);
	const double gain = junction->implicit ? 1 : feedback;
	double *const d = point->derivatives;

	point->residual_a = junction->implicit
				    ? -imbalance_a(p, sample->voltage_v, at)
				    : sample->current_a - at->current_a;
	point->slope_s = at->conductance_s * feedback;
	d[JUNCTION_S] = gain;
	d[JUNCTION_G] =
		-gain * (sample->voltage_v + p[JUNCTION_RS] * at->current_a);
	d[JUNCTION_RS] = gain * ((at->conductance_s - p[JUNCTION_G]) *
					 junction->anchor.current_a -
				 at->conductance_s * at->current_a);
	d[JUNCTION_L] = -gain * at->diode_a;
	d[JUNCTION_K] = d[JUNCTION_L] * at->offset_v;
	d[JUNCTION_L2] = -gain * at->second_a;
	d[JUNCTION_K2] = d[JUNCTION_L2] * at->offset_v;
}

void junction_evaluate(const struct junction *junction,
		       const double *parameters, const struct sample *sample,
		       struct junction_point *point)
{
	struct state at = state_at(junction, parameters, sample->voltage_v,
				   sample->current_a);

	if (!junction->implicit)
		solve(junction, parameters, sample->voltage_v, &at);
	describe(junction, parameters, sample, &at, point);
}

/* junction_evaluate() on a block of samples, one stage at a time: each stage
 * waits on an exp() or a division, and in short loops those waits overlap. */
static inline void accumulate(const struct junction *junction,
			      const double *restrict p, size_t first,
			      struct normal_equations *restrict equations)
{
	const size_t stride = 1 + junction->skip;
	const struct sample *const s = junction->samples + first;
	struct state states[BLOCK];
	size_t count = 0;

	for (; count < BLOCK && first + count * stride < junction->count;
	     count++)
		states[count] =
			state_at(junction, p, s[count * stride].voltage_v,
				 s[count * stride].current_a);
	for (size_t k = 0; k < count && !junction->implicit; k++)
		solve(junction, p, s[k * stride].voltage_v, &states[k]);
	for (size_t k = 0; k < count; k++) {
		const double weight =
			junction->weights
				? junction->weights[first + k * stride]
				: 1;
		struct junction_point point;

		describe(junction, p, &s[k * stride], &states[k], &point);
		if (junction->unknowns == JUNCTION_ONE_DIODE)
			normal_add_sized(equations, JUNCTION_ONE_DIODE,
					 point.derivatives, point.residual_a,
					 weight);
		else
			normal_add(equations, point.derivatives,
				   point.residual_a, weight);
	}
}

/* Most of a fit's time goes here, so the usual case gets a copy of the loop
 * in which its choices are constants. */
CALLS_INLINED static void linearise(const double *parameters,
				    const void *context,
				    struct normal_equations *equations)
{
	const struct junction *const given = context;
	const struct junction usual = { given->samples,	    given->count,
					given->weights,	    given->anchor,
					JUNCTION_ONE_DIODE, false,
					given->skip };

	for (size_t k = 0; k < given->count; k += BLOCK * (1 + given->skip))
		if (given->unknowns == usual.unknowns && !given->implicit)
			accumulate(&usual, parameters, k, equations);
		else
			accumulate(given, parameters, k, equations);
}

struct least_squares junction_problem(const struct junction *junction)
{
	const double softest = SOFTEST_KNEE / junction->anchor.voltage_v;
	const double sharpest = SHARPEST_KNEE / junction->anchor.voltage_v;

	return (struct least_squares){
		.unknowns = junction->unknowns,
		.lower = { 0, 0, 0, -80, softest, -80, softest },
		.upper = { INFINITY, INFINITY, INFINITY, 80, sharpest, 80,
			   sharpest },
		.linearise = linearise,
		.context = junction,
	};
}

void junction_weigh(const struct junction *junction, const double *parameters,
		    const struct scale *scale, double *weights)
{
	for (size_t k = 0; k < junction->count; k++) {
		struct junction_point point;

		junction_evaluate(junction, parameters, &junction->samples[k],
				  &point);
		weights[k] = 1 / (squared(scale->noise_a) +
				  squared(scale->noise_v * point.slope_s));
	}
}
