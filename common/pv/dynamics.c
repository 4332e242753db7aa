#include "pv/dynamics.h"

#include "num/regression.h"
#include "num/stats.h"

#define CLEAR_CHANGE 100.0    /* times the noise */
#define DIODE_OFF 0.8	      /* of Vmp */
#define CLEAR_CAPACITANCE 3.0 /* standard errors */

enum { MOST_BINS = 12, BIN_SAMPLES = 16, TURNING_SAMPLES = 2 };

struct sample branch_change(const struct curve *curve,
			    const struct branch *branch, size_t index,
			    double noise_v)
{
	const struct sample *const s = curve->samples;
	const size_t last = branch->first + branch->count - 1;
	size_t from, to;

	for (size_t reach = 1;; reach *= 2) {
		from = index - branch->first > reach ? index - reach
						     : branch->first;
		to = last - index > reach ? index + reach : last;
		if (reach > branch->count / 16 ||
		    fabs(s[to].voltage_v - s[from].voltage_v) >
			    CLEAR_CHANGE * noise_v)
			break;
	}
	return (struct sample){ s[to].voltage_v - s[from].voltage_v,
				s[to].current_a - s[from].current_a,
				s[to].time_s - s[from].time_s };
}

static double junction_rate_vs(const struct curve *curve,
			       const struct branch *branch, size_t index,
			       double noise_v, double rs_ohm)
{
	const struct sample change =
		branch_change(curve, branch, index, noise_v);

	return change.time_s > 0
		       ? (change.voltage_v + rs_ohm * change.current_a) /
				 change.time_s
		       : 0;
}

/* A stretch of Vd over which the static current is a straight line. */
struct bin {
	struct normal_equations equations; /* I on 1, Vd and -dVd/dt */
	struct tally junction_v;
	bool has_direction[2];
};

struct bins {
	struct bin items[MOST_BINS];
	size_t count;
	double low_v, high_v;
};

static void lay_bins(struct bins *bins, const struct analysis *analysis,
		     double rs_ohm)
{
	const struct curve *const curve = &analysis->sequence.curve;
	size_t inside = 0;

	bins->low_v = INFINITY;
	bins->high_v = DIODE_OFF * analysis->scale.voltage_v +
		       rs_ohm * analysis->scale.current_a;
	for (size_t k = 0; k < curve->count; k++) {
		const double junction_v = curve->samples[k].voltage_v +
					  rs_ohm * curve->samples[k].current_a;

		bins->low_v = lesser(bins->low_v, junction_v);
		inside += junction_v < bins->high_v;
	}
	bins->count = (size_t)clamp((double)inside / BIN_SAMPLES, 2, MOST_BINS);
	for (size_t k = 0; k < bins->count; k++)
		bins->items[k] = (struct bin){ .equations.unknowns = 3 };
}

static void fill_bins(struct bins *bins, const struct curve *curve,
		      const struct branch *branch, double noise_v,
		      double rs_ohm)
{
	for (size_t k = branch->first + TURNING_SAMPLES;
	     k + TURNING_SAMPLES < branch->first + branch->count; k++) {
		const struct sample *const s = &curve->samples[k];
		const double junction_v = s->voltage_v + rs_ohm * s->current_a;
		const double place = (junction_v - bins->low_v) /
				     (bins->high_v - bins->low_v);

		if (!(place >= 0 && place < 1))
			continue;

		struct bin *const bin =
			&bins->items[(size_t)(place * (double)bins->count)];
		const double rate_vs =
			junction_rate_vs(curve, branch, k, noise_v, rs_ohm);

		normal_add(&bin->equations,
			   (const double[]){ 1, junction_v, -rate_vs },
			   s->current_a, 1);
		tally_add(&bin->junction_v, junction_v);
		bin->has_direction[branch->rising] = true;
	}
}

/* Add each bin's capacitance to a line. A bin that the straight static line
 * misfits, as in breakdown, weighs little. */
static void weigh_bins(const struct bins *bins, struct normal_equations *line)
{
	double c[MOST_BINS][3] = { { 0 } }, variances[MOST_BINS],
	       sorted[MOST_BINS];
	size_t usable = 0;

	for (size_t k = 0; k < bins->count; k++) {
		const struct bin *const bin = &bins->items[k];

		variances[k] = NAN;
		if (bin->has_direction[0] && bin->has_direction[1] &&
		    bin->equations.count > 4 &&
		    normal_solve(&bin->equations, c[k]))
			sorted[usable++] = variances[k] =
				(normal_residual(&bin->equations, c[k]) +
				 1e-14 * bin->equations.yy) /
				(double)(bin->equations.count - 3);
	}

	const double usual = median(sorted, usable);

	for (size_t k = 0; k < bins->count; k++) {
		const struct bin *const bin = &bins->items[k];

		if (variances[k] > 0)
			normal_add(
				line,
				(const double[]){ 1, bin->junction_v.mean },
				c[k][2],
				1 / (greater(usual, variances[k] - 2 * usual) *
				     normal_variance(
					     &bin->equations,
					     (const double[]){ 0, 0, 1 })));
	}
}

bool capacitance_measure(const struct analysis *analysis, double noise_v,
			 double rs_ohm, struct cell_capacitance *capacitance,
			 struct cell_capacitance *error)
{
	const struct sequence *const sequence = &analysis->sequence;
	struct normal_equations line = { .unknowns = 2 };
	struct bins bins;
	double c[2];

	lay_bins(&bins, analysis, rs_ohm);
	for (size_t k = 0; k < sequence->branch_count; k++)
		fill_bins(&bins, &sequence->curve, &sequence->branches[k],
			  noise_v, rs_ohm);
	weigh_bins(&bins, &line);
	if (line.count < 2 || !normal_solve(&line, c))
		return false;
	*capacitance = (struct cell_capacitance){ c[0], c[1], 0 };
	*error = (struct cell_capacitance){
		sqrt(normal_variance(&line, (const double[]){ 1, 0 })),
		sqrt(normal_variance(&line, (const double[]){ 0, 1 })), 0
	};

	/* The weighted mean of the bins, over its standard error. */
	return line.right[0] / sqrt(line.matrix[0][0]) > CLEAR_CAPACITANCE;
}

/* Take a current into the junction's capacitance out of a sample. */
static void add_back(struct sample *sample, double charging_a, double rs_ohm)
{
	if (!isfinite(charging_a))
		return;
	sample->current_a += charging_a;
	sample->voltage_v -= charging_a * rs_ohm;
}

/* What is missing from the plateau's current is Id + lifetime x dId/dt. So Id
 * is that deficit through a low-pass filter, and no derivative is needed. */
static void remove_diffusion(const struct analysis *analysis, double lifetime_s,
			     double rs_ohm, struct curve *curve)
{
	const double isc_a = known_or(analysis->points.isc_a,
				      analysis->outline.nodes->current_a);
	const double slope_s = known_or(1 / analysis->r_sc_ohm, 0);
	double diode_a = 0, last_deficit_a = 0;

	for (size_t k = 0; k < curve->count; k++) {
		struct sample *const s = &curve->samples[k];
		const double deficit_a =
			isc_a - slope_s * s->voltage_v - s->current_a;
		const double lapse =
			k ? (s->time_s - s[-1].time_s) / lifetime_s : INFINITY;
		const double memory = exp(-lapse);
		const double mean_memory = lapse > 0 ? (1 - memory) / lapse : 1;

		diode_a = memory * diode_a + (1 - mean_memory) * deficit_a +
			  (mean_memory - memory) * last_deficit_a;
		last_deficit_a = deficit_a;
		add_back(s, deficit_a - diode_a, rs_ohm);
	}
}

bool capacitance_remove(const struct analysis *analysis, double noise_v,
			const struct cell_capacitance *capacitance,
			double rs_ohm, struct curve *at_rest)
{
	const struct sequence *const sequence = &analysis->sequence;

	if (!curve_copy(at_rest, &sequence->curve))
		return false;
	for (size_t b = 0; b < sequence->branch_count; b++) {
		const struct branch *const branch = &sequence->branches[b];

		for (size_t k = branch->first;
		     k < branch->first + branch->count; k++) {
			struct sample *const s = &at_rest->samples[k];
			const double junction_f = cell_capacitance_f(
				capacitance,
				s->voltage_v + rs_ohm * s->current_a);

			add_back(s,
				 junction_f * junction_rate_vs(&sequence->curve,
							       branch, k,
							       noise_v, rs_ohm),
				 rs_ohm);
		}
	}
	if (capacitance->lifetime_s > 0)
		remove_diffusion(analysis, capacitance->lifetime_s, rs_ohm,
				 at_rest);
	return true;
}
