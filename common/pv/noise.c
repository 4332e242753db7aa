#include "pv/noise.h"

#include "num/stats.h"
#include "pv/sort.h"

#define LEAST_NOISE 1e-7 /* of the scale: the rounding of seven digits */
#define STEEP_END 0.04	 /* of the highest voltage */
#define WIDEST_END 0.12
#define MEDIAN_TO_RMS 2.198 /* for the squares of Gaussian noise */

enum { MOST_RESIDUALS = 256, FEW_FLAT = 40, MOST_STEEP = 48, LEAST_STEEP = 8 };

static double power_w(const struct sample *sample)
{
	return sample->voltage_v > 0 ? sample->voltage_v * sample->current_a
				     : 0;
}

/* A sample counts for no more than the power of both its neighbours. */
static size_t find_peak(const struct curve *curve)
{
	const struct sample *const s = curve->samples;
	size_t best = 1;
	double best_w = -INFINITY;

	for (size_t k = 1; k + 1 < curve->count; k++) {
		const double sure_w =
			lesser(power_w(&s[k]),
			       lesser(power_w(&s[k - 1]), power_w(&s[k + 1])));

		if (sure_w > best_w) {
			best_w = sure_w;
			best = k;
		}
	}
	return best;
}

/* The square of a current's distance from the chord between its neighbours,
 * scaled so that its mean is the variance of the noise. */
static double chord_variance(const struct sample *s)
{
	const double span_v = s[1].voltage_v - s[-1].voltage_v;
	const double along =
		span_v > 0 ? (s->voltage_v - s[-1].voltage_v) / span_v : 0.5;
	const double chord_a =
		s[-1].current_a + along * (s[1].current_a - s[-1].current_a);

	return squared(s->current_a - chord_a) /
	       (1 + squared(along) + squared(1 - along));
}

/* The median says which residuals are noise; their mean is then more exact. */
static double chord_noise(const struct sample *samples, size_t count)
{
	const size_t stride = count / MOST_RESIDUALS + 1;
	double squares[MOST_RESIDUALS], sum = 0, kept = 0;
	size_t used = 0;

	for (size_t k = 1; k + 1 < count; k += stride) {
		squares[used] = chord_variance(&samples[k]);
		used += isfinite(squares[used]) != 0;
	}

	const double limit = 16 * MEDIAN_TO_RMS * median(squares, used);

	for (size_t k = 0; k < used; k++) {
		sum += squares[k] <= limit ? squares[k] : 0;
		kept += squares[k] <= limit;
	}
	return kept > 0 ? sqrt(sum / kept) : 0;
}

/* Sorting lines up the currents of equal voltages, and a coarse converter
 * repeats currents; either hides noise from the chords. */
static double hidden_noise_a(const struct sample *samples, size_t count)
{
	double least_change_a = INFINITY, scatter = 0;
	size_t repeats = 0, ties = 0;
	struct tally tied = { 0 };

	for (size_t k = 1; k < count; k++) {
		const double change_a =
			fabs(samples[k].current_a - samples[k - 1].current_a);

		repeats += change_a == 0;
		least_change_a = lesser(least_change_a,
					change_a > 0 ? change_a : INFINITY);
		if (samples[k].voltage_v != samples[k - 1].voltage_v) {
			tied.count = 0;
			continue;
		}
		if (tied.count == 0)
			tied = (struct tally){ 1, samples[k - 1].current_a, 0 };
		scatter -= tied.sum_of_squares;
		tally_add(&tied, samples[k].current_a);
		scatter += tied.sum_of_squares;
		ties++;
	}
	if (ties > count / 2 && scatter > 0)
		return sqrt(scatter / (double)ties);
	return repeats > count / 4 && isfinite(least_change_a)
		       ? least_change_a / sqrt(12)
		       : 0;
}

/* On the steep end the roles turn: voltage is a smooth function of current.
 * NAN if the curve has no such end. */
static double steep_noise_v(const struct curve *curve,
			    const struct scale *scale, double width)
{
	const struct sample *const s = curve->samples;
	const double top_v = s[curve->count - 3].voltage_v;
	struct sample turned[MOST_STEEP], spare[MOST_STEEP];
	size_t first = curve->count, used = 0;

	while (first > 0 && s[first - 1].voltage_v > (1 - width) * top_v)
		first--;

	const size_t stride = (curve->count - first) / MOST_STEEP + 1;

	for (size_t k = first; k < curve->count; k += stride)
		turned[used++] =
			(struct sample){ s[k].current_a, s[k].voltage_v, 0 };
	if (used < LEAST_STEEP)
		return NAN;
	sort_by_voltage(turned, used, spare);

	const double fall_a = turned[used - 2].voltage_v - turned[1].voltage_v;

	if (fall_a < 2 * STEEP_END * scale->current_a &&
	    used < curve->count / 4)
		return NAN;
	return greater(chord_noise(turned, used), hidden_noise_a(turned, used));
}

/* The window must hold enough samples, and be wide against the noise, or it
 * cuts some of that off. */
static double measure_noise_v(const struct curve *curve,
			      const struct scale *scale)
{
	const struct sample *const top = &curve->samples[curve->count - 3];
	const bool ends_steeply = top[-2].current_a - top[2].current_a >
				  STEEP_END * scale->current_a;
	const double enough =
		ends_steeply && curve->count > 2 * MOST_STEEP
			? 1 - top[-2 * LEAST_STEEP].voltage_v / top->voltage_v
			: 0;
	const double width = clamp(enough, STEEP_END, WIDEST_END);
	const double noise_v = steep_noise_v(curve, scale, width);

	return noise_v > width / 10 * scale->voltage_v
		       ? steep_noise_v(curve, scale, WIDEST_END)
		       : noise_v;
}

struct scale scale_measure(const struct curve *curve)
{
	const struct sample *const s = curve->samples;
	const size_t peak = find_peak(curve);
	/* The few samples before an early peak may be mostly steps. */
	const size_t early =
		curve->count / 3 < FEW_FLAT ? curve->count / 3 : FEW_FLAT;
	const size_t flat = peak < 4 && early < 5 ? curve->count
			    : peak < early	  ? early
						  : peak + 1;
	struct scale scale = { 0 };

	if (power_w(&s[peak]) <= 0)
		return scale;
	scale.voltage_v = s[peak].voltage_v;
	scale.current_a =
		median_of_three(s[peak - 1].current_a, s[peak].current_a,
				s[peak + 1].current_a);
	scale.noise_a =
		greater(greater(chord_noise(s, flat), hidden_noise_a(s, flat)),
			LEAST_NOISE * scale.current_a);

	/* Converters of one kind have a like share of noise. */
	const double like_v = scale.noise_a * scale.voltage_v / scale.current_a;

	scale.noise_v =
		greater(known_or(measure_noise_v(curve, &scale), like_v / 2),
			LEAST_NOISE * scale.voltage_v);
	return scale;
}

double scale_noise_a(const struct scale *scale, double slope_s)
{
	return sqrt(squared(scale->noise_a) +
		    squared(scale->noise_v * slope_s));
}
