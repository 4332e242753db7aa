#include "pv/knee.h"

#include "num/array.h"
#include "num/root.h"
#include "num/stats.h"
#include "pv/junction.h"

/* A misfit below this share of the current does not matter. */
#define HARMLESS_MISFIT 0.0002

#define SPIKE_SIGMAS 4.5
#define PLAIN_MISS 0.008 /* of the current */
#define LEAST_BEND 0.024 /* n Ns kT/q over Vmp; silicon has 0.04 or more */
#define ROUGH_PEAK 0.015 /* how far the windows may differ in power */

enum {
	SIDE_NODES = 4,
	LEAST_SAMPLES = 5,
	LEAST_TO_SPARE_ONE = 8,
	FEW_SAMPLES = 12,
	SPARSE_NODES = 20,
	MOST_SUSPECTS = 32,
	MAX_STEPS = 25
};

struct knee {
	const struct node *first, *top, *last;
	bool is_first;	/* a later knee is that of part of the string */
	bool is_sparse; /* even in its widest window */
	struct junction junction;
	double parameters[JUNCTION_ONE_DIODE];
};

/* Take the nodes round the top with at least this share of its power. The
 * foot of a step belongs to the neighbouring segment as well, so it is out. */
static void choose_window(struct knee *knee, const struct curve *curve,
			  const struct outline *outline,
			  const struct segment *segment, double share)
{
	const struct node *const nodes = outline->nodes;
	const size_t lowest = segment->first + (segment->first > 0);
	const size_t highest =
		segment->last - (segment->last + 1 < outline->node_count);
	const double least_w = share * node_power_w(&nodes[segment->top]);
	size_t first = segment->top, last = first;

	while (first > lowest && (segment->top - first < SIDE_NODES ||
				  node_power_w(&nodes[first - 1]) > least_w))
		first--;
	while (last < highest && (last - segment->top < SIDE_NODES ||
				  node_power_w(&nodes[last + 1]) > least_w))
		last++;
	knee->first = &nodes[first];
	knee->top = &nodes[segment->top];
	knee->last = &nodes[last];
	knee->junction = (struct junction){
		.samples = curve->samples + knee->first->first,
		.count = knee->last->end - knee->first->first,
		.anchor = { knee->top->voltage_v, knee->top->current_a, 0 },
		.unknowns = JUNCTION_ONE_DIODE,
	};
}

/* An exponential through the last node, and one with a third of its drop. */
static void guess(struct knee *knee)
{
	const struct node *const last = knee->last;
	const double plateau_a =
		knee->first->current_a +
		(knee->first->current_a - last->current_a) / 50;
	const double drop_a = plateau_a - last->current_a;
	const struct node *third = last - 1;

	while (third > knee->first + 1 &&
	       plateau_a - third->current_a > drop_a / 3)
		third--;

	const double third_a =
		clamp(plateau_a - third->current_a, drop_a / 50, drop_a / 1.5);
	const double span_v = last->voltage_v - third->voltage_v;
	const double resistive = 0.25; /* the usual share of that span */
	double *const p = knee->parameters;

	p[JUNCTION_S] = plateau_a;
	p[JUNCTION_G] = 0;
	p[JUNCTION_RS] = resistive * span_v / (drop_a - third_a);
	p[JUNCTION_K] = log(drop_a / third_a) / ((1 - resistive) * span_v);
	p[JUNCTION_L] =
		log(drop_a) -
		p[JUNCTION_K] * (last->voltage_v - knee->top->voltage_v +
				 p[JUNCTION_RS] * (last->current_a -
						   knee->top->current_a));
}

/* The model's point at Vd - Vd0, and the junction's conductance there. */
static struct sample model_at(const struct knee *knee, double offset_v,
			      double *conductance_s)
{
	const double *const p = knee->parameters;
	const double junction_v = offset_v + knee->top->voltage_v +
				  p[JUNCTION_RS] * knee->top->current_a;
	const double diode_a = exp(p[JUNCTION_L] + p[JUNCTION_K] * offset_v);
	const double current_a =
		p[JUNCTION_S] - diode_a - p[JUNCTION_G] * junction_v;

	*conductance_s = p[JUNCTION_G] + p[JUNCTION_K] * diode_a;
	return (struct sample){ junction_v - p[JUNCTION_RS] * current_a,
				current_a, NAN };
}

static double power_slope_a(double offset_v, const void *context)
{
	const struct knee *const knee = context;
	double conductance_s;
	const struct sample at = model_at(knee, offset_v, &conductance_s);

	return at.current_a - at.voltage_v / (knee->parameters[JUNCTION_RS] +
					      1 / conductance_s);
}

/* NAN if the model does not peak within the window. */
static struct sample model_peak(const struct knee *knee)
{
	const double top_v = knee->top->voltage_v;
	const double offset_v =
		root_find(power_slope_a, knee, knee->first->voltage_v - top_v,
			  knee->last->voltage_v - top_v, 1e-8 * top_v);
	double conductance_s;

	return model_at(knee, offset_v, &conductance_s);
}

/* The misfit that is left, as a share of the most that noise explains. */
static double minimise(struct knee *knee, size_t left_out)
{
	const double freedom =
		(double)(knee->junction.count - left_out - JUNCTION_ONE_DIODE);
	struct least_squares problem = junction_problem(&knee->junction);
	struct normal_equations optimum;

	problem.tolerance = 1e-4;
	problem.negligible = 0.2; /* of chi squared */
	problem.max_steps = MAX_STEPS;
	least_squares_minimise(&problem, knee->parameters, &optimum);
	return optimum.yy / (1.3 * freedom + 4 * sqrt(freedom));
}

static bool fit(struct knee *knee, const struct scale *scale, double *weights)
{
	struct scale lenient = *scale;

	lenient.noise_a += HARMLESS_MISFIT * knee->top->current_a;
	guess(knee);
	junction_weigh(&knee->junction, knee->parameters, &lenient, weights);
	knee->junction.weights = weights;
	return minimise(knee, 0) < 1;
}

static struct junction_point point_at(const struct knee *knee,
				      const struct sample *sample)
{
	struct junction_point point;

	junction_evaluate(&knee->junction, knee->parameters, sample, &point);
	return point;
}

/* A sample's distance from the model, in deviations of the noise. */
static double sigmas_off(const struct knee *knee, size_t index)
{
	return sqrt(knee->junction.weights[index]) *
	       fabs(point_at(knee, &knee->junction.samples[index]).residual_a);
}

static size_t worst_sample(const struct knee *knee)
{
	size_t worst = 0;
	double most = 0;

	for (size_t k = 0; k < knee->junction.count; k++) {
		const double own = sigmas_off(knee, k);

		if (own > most) {
			most = own;
			worst = k;
		}
	}
	return worst;
}

/* Among few samples a spike draws the fit to itself. The model then misses a
 * neighbour, or turns a corner sharper than a diode can. */
static bool may_be_bent(const struct knee *knee)
{
	if (!knee->is_sparse)
		return false;
	if (knee->is_first &&
	    knee->parameters[JUNCTION_K] * knee->top->voltage_v >
		    1 / LEAST_BEND)
		return true;

	const size_t worst = worst_sample(knee);
	const struct junction_point point =
		point_at(knee, &knee->junction.samples[worst]);

	return sigmas_off(knee, worst) > SPIKE_SIGMAS &&
	       fabs(point.residual_a) > PLAIN_MISS * knee->top->current_a;
}

static double minimise_without(struct knee *knee, double *weights, size_t index)
{
	const double weight = weights[index];

	weights[index] = 0;

	const double misfit = minimise(knee, 1);

	weights[index] = weight;
	return misfit;
}

/* The sample without which the rest fits best, or their count if none. */
static size_t refit_without_each(struct knee *knee, double *weights)
{
	struct knee fresh = *knee;
	size_t spike = knee->junction.count;
	double least = 1;

	guess(&fresh);
	for (size_t k = 0; k < fresh.junction.count; k++) {
		struct knee trial = fresh;
		const double misfit = minimise_without(&trial, weights, k);

		if (misfit < least &&
		    sigmas_off(&trial, k) > 2 * SPIKE_SIGMAS) {
			least = misfit;
			spike = k;
			*knee = trial;
		}
	}
	return spike;
}

/* The same, in one fit, where the spike is the sample farthest off. */
static size_t refit_without_worst(struct knee *knee, double *weights)
{
	const size_t worst = worst_sample(knee);
	struct knee trial = *knee;

	if (!(sigmas_off(knee, worst) > SPIKE_SIGMAS &&
	      minimise_without(&trial, weights, worst) < 1))
		return knee->junction.count;
	*knee = trial;
	return worst;
}

/* A spike that stays within the fall of the curve shows only against the
 * knee's shape: without that one sample, the rest fits. */
static bool fit_without_spike(struct knee *knee, double *weights,
			      struct flags *flags)
{
	const size_t count = knee->junction.count;

	if (count < LEAST_TO_SPARE_ONE)
		return false;

	const size_t spike = may_be_bent(knee)
				     ? refit_without_each(knee, weights)
				     : refit_without_worst(knee, weights);

	/* At the edge, it is more likely the start of the next plateau. */
	if (spike > 0 && spike + 1 < count)
		flags_set(flags, FLAG_SPIKES_REMOVED);
	return spike < count;
}

/* Move the peak of a model that misfits onto the nodes on either side. */
static struct sample correct(const struct knee *knee, struct sample peak)
{
	const struct node *left = knee->first;
	double residuals_a[2];

	while (left + 1 < knee->last && left[1].voltage_v < peak.voltage_v)
		left++;
	for (size_t k = 0; k < COUNT_OF(residuals_a); k++) {
		const struct sample node = { left[k].voltage_v,
					     left[k].current_a, NAN };

		residuals_a[k] = point_at(knee, &node).residual_a;
	}

	const double along = (peak.voltage_v - left->voltage_v) /
			     (left[1].voltage_v - left->voltage_v);

	peak.current_a +=
		residuals_a[0] +
		clamp(along, 0, 1) * (residuals_a[1] - residuals_a[0]);
	peak.current_a = lesser(peak.current_a, left->current_a);
	return peak;
}

/* A knee bulges outwards; beside a spike, a node lies inside it. */
static bool has_dent(const struct knee *knee, const struct scale *scale)
{
	for (const struct node *node = knee->first + 1; node < knee->last;
	     node++) {
		const double slope_s =
			(node[1].current_a - node[-1].current_a) /
			(node[1].voltage_v - node[-1].voltage_v);
		const double dent_a =
			node[-1].current_a +
			slope_s * (node->voltage_v - node[-1].voltage_v) -
			node->current_a;

		if (dent_a > ROUGH_PEAK * knee->top->current_a +
				     3 * scale_noise_a(scale, slope_s))
			return true;
	}
	return false;
}

struct sample knee_peak(const struct curve *curve, const struct scale *scale,
			const struct outline *outline,
			const struct segment *segment, double *weights,
			struct flags *flags)
{
	static const double shares[] = { 0.72, 0.9, 0.97 };
	const struct node *const top = &outline->nodes[segment->top];
	const double least_w = node_power_w(top) -
			       4 * top->noise_a * top->voltage_v -
			       4 * scale->noise_v * top->current_a;
	struct sample best = { top->voltage_v, top->current_a, NAN };
	size_t tried = 0;
	double widest_w = NAN;
	struct knee knee = { .is_first = segment->first == 0 };

	for (size_t k = 0; k < COUNT_OF(shares); k++) {
		choose_window(&knee, curve, outline, segment, shares[k]);
		if (k == 0)
			knee.is_sparse =
				knee.last - knee.first < SPARSE_NODES &&
				knee.junction.count <= MOST_SUSPECTS;
		if (knee.junction.count < LEAST_SAMPLES ||
		    knee.junction.count == tried ||
		    knee.last - knee.first < 3 ||
		    knee.last->current_a >= knee.first->current_a)
			continue;
		tried = knee.junction.count;
		if (tried < FEW_SAMPLES && has_dent(&knee, scale))
			flags_set(flags, FLAG_ROUGH_PEAK);

		const bool fits = fit(&knee, scale, weights) ||
				  fit_without_spike(&knee, weights, flags);

		struct sample peak = model_peak(&knee);

		if (may_be_bent(&knee))
			flags_set(flags, FLAG_ROUGH_PEAK);
		widest_w = known_or(widest_w, peak.voltage_v * peak.current_a);
		if (fits && peak.current_a > 0) {
			best = peak;
			break;
		}
		peak = correct(&knee, peak);
		if (peak.voltage_v * peak.current_a > least_w)
			best = peak;
	}
	if (!(fabs(best.voltage_v * best.current_a / widest_w - 1) <
	      ROUGH_PEAK))
		flags_set(flags, FLAG_ROUGH_PEAK);
	return best;
}
