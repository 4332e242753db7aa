#include "pv/clipping.h"

#include "num/stats.h"

/* n Ns kT/q over Vmp: of good silicon in winter, and of a poor, hot module. */
#define COLD_BEND 0.032
#define SOFT_BEND 0.1

#define CORNER_MARGIN 2.0
#define COARSE_STEP 0.01 /* of the current; it may hide the knee */
#define FINE_STEP 0.005	 /* a real plateau seldom stays within one */
#define OFF_GRID 0.1	 /* of a step */
#define SPAN_SIGMAS 8.0

enum {
	CLIPPED_SAMPLES = 5,
	FEWEST_DIGITS = 3,
	MOST_DIGITS = 5,
	SURE_STEPS = 6
};

typedef double channel_fn(const struct sample *sample);

/* The samples that share the highest reading of a channel. */
struct rail {
	double value;
	size_t count, last;
};

static double current_of(const struct sample *sample)
{
	return sample->current_a;
}

static double voltage_of(const struct sample *sample)
{
	return sample->voltage_v;
}

static struct rail highest_below(const struct curve *curve, channel_fn *read,
				 double limit)
{
	struct rail rail = { -INFINITY, 0, 0 };

	for (size_t k = 0; k < curve->count; k++) {
		const double value = read(&curve->samples[k]);

		if (value >= rail.value && value < limit)
			rail = (struct rail){
				value, value == rail.value ? rail.count + 1 : 1,
				k
			};
	}
	return rail;
}

/* One unit of the last digit, in case the readings were rounded to a few. */
static double last_digit(double value)
{
	double unit = pow(10, floor(log10(fabs(value))) + 1 - FEWEST_DIGITS);

	for (int digits = FEWEST_DIGITS;
	     digits < MOST_DIGITS && fabs(remainder(value / unit, 1)) > 1e-6;
	     digits++)
		unit /= 10;
	return unit;
}

static double change_at(const struct curve *curve, channel_fn *read, size_t k)
{
	return fabs(read(&curve->samples[k]) - read(&curve->samples[k - 1]));
}

/* The least change between readings, or less if the others are no multiples of
 * it. Only the small ones can tell, as its own error grows with them. */
static double finest_step(const struct curve *curve, channel_fn *read)
{
	double least = INFINITY;

	for (size_t k = 1; k < curve->count; k++)
		if (change_at(curve, read, k) > 0)
			least = lesser(least, change_at(curve, read, k));

	double step = least;

	for (size_t k = 1; k < curve->count; k++) {
		const double change = change_at(curve, read, k);
		const double rest = fabs(remainder(change, least));

		if (change < SURE_STEPS * least && rest > OFF_GRID * least)
			step = lesser(step, rest);
	}
	return step;
}

/* The step of the readings at the rail: the gap to the next one down if that
 * repeats too, or else the finest anywhere that its digits allow. */
static double step_at(const struct rail *rail, const struct curve *curve,
		      channel_fn *read)
{
	const struct rail next = highest_below(curve, read, rail->value);

	return fmax(next.count > 1 ? rail->value - next.value
				   : finest_step(curve, read),
		    last_digit(next.value));
}

/* Where a quiet converter leaves its highest reading, the diode takes at most
 * one step of the current, and that only grows by e for every n Ns kT/q. */
static bool leaves_by_a_corner(const struct rail *rail,
			       const struct curve *curve, double step_a,
			       double bend_v)
{
	const struct sample *const s = curve->samples;

	for (size_t k = rail->last + 1; k < curve->count; k++) {
		const double onward_v =
			s[k].voltage_v - s[rail->last].voltage_v;

		if (rail->value - s[k].current_a >
		    CORNER_MARGIN * step_a * exp(onward_v / bend_v))
			return true;
	}
	return false;
}

/* A clipped current stays exactly level, either right up to the peak or until
 * it falls more suddenly than a diode can make it. */
enum clipping current_clipping(const struct analysis *analysis)
{
	const struct outline *const outline = &analysis->outline;
	const size_t first = outline->nodes->first;
	const struct curve curve = { analysis->curve.samples + first,
				     analysis->curve.count - first, 0 };
	const struct node *const knee = &outline->nodes[outline->segments->top];
	const struct curve plateau = { curve.samples, knee->end - first, 0 };
	const struct rail rail = highest_below(&plateau, current_of, INFINITY);

	if (rail.count < CLIPPED_SAMPLES || 2 * rail.count <= rail.last ||
	    !outline->segments->has_peak)
		return CLIPPING_NONE;

	const double end_v = curve.samples[rail.last].voltage_v;
	const double step_a = step_at(&rail, &curve, current_of);

	if (end_v > 0.98 * knee->voltage_v &&
	    step_a < COARSE_STEP * rail.value &&
	    analysis->scale.noise_a < 0.002 * rail.value)
		return CLIPPING_PLAIN;
	if (end_v <= knee->voltage_v / 2 || rail.count <= 2 * CLIPPED_SAMPLES)
		return CLIPPING_NONE;
	if (leaves_by_a_corner(&rail, &curve, step_a,
			       COLD_BEND * knee->voltage_v))
		return CLIPPING_PLAIN;
	if (step_a < FINE_STEP * rail.value &&
	    leaves_by_a_corner(&rail, &curve, step_a,
			       SOFT_BEND * knee->voltage_v))
		return CLIPPING_POSSIBLE;
	return CLIPPING_NONE;
}

/* A clipped voltage stands still while the current falls further than it can
 * within one step of the converter. */
bool voltage_looks_clipped(const struct analysis *analysis)
{
	const struct curve *const curve = &analysis->curve;
	const struct scale *const scale = &analysis->scale;
	const struct sample *const last = &curve->samples[curve->count - 1];

	if (curve->count <= CLIPPED_SAMPLES ||
	    last[1 - CLIPPED_SAMPLES].voltage_v != last->voltage_v)
		return false;

	const struct rail rail = highest_below(curve, voltage_of, INFINITY);
	const struct sample *const second = last + 2 - rail.count;
	const double steepest_s =
		scale->current_a / (COLD_BEND * scale->voltage_v);

	return second->current_a - last[-1].current_a >
	       steepest_s * step_at(&rail, curve, voltage_of) +
		       SPAN_SIGMAS * scale->noise_a;
}
