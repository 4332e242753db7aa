#include "pv/junction.h"

#include "num/stats.h"

enum { MAX_SOLVER_STEPS = 60 };

/* K times the anchor's voltage: from nearly straight to one substring's knee
 * in a long string. */
#define SOFTEST_KNEE 0.3
#define SHARPEST_KNEE 5000.0

struct state {
	double current_a, offset_v; /* Vd - Vd0 */
	double diode_a, second_a;
	double conductance_s; /* of the junction: -dI/dVd */
};

/* The right side of the equation less the current, at a trial current. */
static inline double imbalance_a(const struct junction *junction,
				 const double *p, double voltage_v,
				 struct state *at)
{
	at->offset_v =
		voltage_v - junction->anchor.voltage_v +
		p[JUNCTION_RS] * (at->current_a - junction->anchor.current_a);
	at->diode_a = exp(p[JUNCTION_L] + p[JUNCTION_K] * at->offset_v);
	at->conductance_s = p[JUNCTION_G] + p[JUNCTION_K] * at->diode_a;
	if (junction->unknowns == JUNCTION_TWO_DIODES) {
		at->second_a =
			exp(p[JUNCTION_L2] + p[JUNCTION_K2] * at->offset_v);
		at->conductance_s += p[JUNCTION_K2] * at->second_a;
	}
	return p[JUNCTION_S] - at->diode_a - at->second_a - at->current_a -
	       p[JUNCTION_G] * (voltage_v + p[JUNCTION_RS] * at->current_a);
}

/* Newton's method from the measured current. That is so close that the last
 * step, often the only one, can be taken by a series and saves an exp(). */
static inline void solve(const struct junction *junction, const double *p,
			 double voltage_v, struct state *at)
{
	const double rs = p[JUNCTION_RS], k = p[JUNCTION_K];
	const double close =
		junction->unknowns == JUNCTION_ONE_DIODE ? 5e-3 : 1e-7;

	for (int count = 0; count < MAX_SOLVER_STEPS; count++) {
		const double excess_a = imbalance_a(junction, p, voltage_v, at);
		const double gain = 1 / (1 + rs * at->conductance_s);
		double step_a = excess_a * gain, x = k * rs * step_a;

		if (fabs(x) < close) {
			step_a -= at->diode_a * x * x / 2 * gain;
			x = k * rs * step_a;
			at->current_a += step_a;
			at->offset_v += rs * step_a;
			at->conductance_s += k * at->diode_a * x;
			at->diode_a += at->diode_a * x * (1 + x / 2);
			return;
		}
		/* Upwards the exponential would overshoot without limit. */
		at->current_a += x > 4 && at->diode_a > 1e-4 * excess_a
					 ? step_a * 4 / x
					 : step_a;
	}
	at->current_a = NAN;
}

static inline void evaluate(const struct junction *junction, const double *p,
			    const struct sample *sample,
			    struct junction_point *point)
{
	struct state at = { .current_a = sample->current_a };
	double *const d = point->derivatives;

	if (junction->implicit) {
		point->residual_a =
			-imbalance_a(junction, p, sample->voltage_v, &at);
	} else {
		solve(junction, p, sample->voltage_v, &at);
		point->residual_a = sample->current_a - at.current_a;
	}

	const double feedback = 1 / (1 + p[JUNCTION_RS] * at.conductance_s);
	const double gain = junction->implicit ? 1 : feedback;

	point->slope_s = at.conductance_s * feedback;
	d[JUNCTION_S] = gain;
	d[JUNCTION_G] =
		-gain * (sample->voltage_v + p[JUNCTION_RS] * at.current_a);
	d[JUNCTION_RS] = gain * ((at.conductance_s - p[JUNCTION_G]) *
					 junction->anchor.current_a -
				 at.conductance_s * at.current_a);
	d[JUNCTION_L] = -gain * at.diode_a;
	d[JUNCTION_K] = d[JUNCTION_L] * at.offset_v;
	d[JUNCTION_L2] = -gain * at.second_a;
	d[JUNCTION_K2] = d[JUNCTION_L2] * at.offset_v;
}

void junction_evaluate(const struct junction *junction,
		       const double *parameters, const struct sample *sample,
		       struct junction_point *point)
{
	evaluate(junction, parameters, sample, point);
}

static void linearise(const double *parameters, const void *context,
		      struct normal_equations *equations)
{
	const struct junction *const junction = context;

	for (size_t k = 0; k < junction->count; k++) {
		const double weight =
			junction->weights ? junction->weights[k] : 1;
		struct junction_point point;

		evaluate(junction, parameters, &junction->samples[k], &point);
		if (junction->unknowns == JUNCTION_ONE_DIODE)
			normal_add_sized(equations, JUNCTION_ONE_DIODE,
					 point.derivatives, point.residual_a,
					 weight);
		else
			normal_add(equations, point.derivatives,
				   point.residual_a, weight);
	}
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

		evaluate(junction, parameters, &junction->samples[k], &point);
		weights[k] = 1 / (squared(scale->noise_a) +
				  squared(scale->noise_v * point.slope_s));
	}
}
