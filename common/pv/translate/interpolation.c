#include "pv/translate/interpolation.h"

#include "num/stats.h"

/* Misses that each change Pmp by about 0.3 %, and the unit of distance. */
#define NEAR_WM2 3.0
#define NEAR_K 0.75

#define THINNEST_TRIANGLE 0.05 /* its height, as a share of its length */
#define LEAST_WEIGHT (-0.05)   /* below which a mixture extrapolates */
#define KNEE_DEFICIT 0.02      /* of Isc: from here V goes with its logarithm */
#define STEP 0.025	       /* of Isc, between samples of the last leg */

/* Pool neighbours until the current falls: the least-squares monotone curve.
 * While it is built, time_s counts the samples in each pool. */
bool anchor_trace(struct anchor *anchor, const struct curve *sorted)
{
	const double isc_a = anchor->specimen.points.isc_a;
	size_t count = 1, kept = 1;

	if (!curve_reserve(&anchor->curve, sorted->count + 1))
		return false;

	struct sample *const pools = anchor->curve.samples;

	pools[0] = (struct sample){ 0, isc_a, NAN };
	for (size_t k = 0; k < sorted->count; k++) {
		struct sample pool = sorted->samples[k];

		for (pool.time_s = 1; count > 1 && pools[count - 1].current_a <=
							   pool.current_a;) {
			const struct sample *const last = &pools[--count];
			const double share =
				last->time_s / (last->time_s + pool.time_s);

			pool.voltage_v +=
				share * (last->voltage_v - pool.voltage_v);
			pool.current_a +=
				share * (last->current_a - pool.current_a);
			pool.time_s += last->time_s;
		}
		pools[count++] = pool;
	}
	for (size_t k = 1; k < count; k++)
		if (pools[k].voltage_v > 0 && pools[k].current_a < isc_a)
			pools[kept++] =
				(struct sample){ pools[k].voltage_v,
						 pools[k].current_a, NAN };
	anchor->curve.count = kept;
	return true;
}

struct offset {
	double x, y;
};

static struct offset offset_between(struct conditions from,
				    struct conditions to)
{
	return (struct offset){ (to.irradiance_wm2 - from.irradiance_wm2) /
					NEAR_WM2,
				(to.cell_temp_c - from.cell_temp_c) / NEAR_K };
}

static double dot(struct offset a, struct offset b)
{
	return a.x * b.x + a.y * b.y;
}

static double cross(struct offset a, struct offset b)
{
	return a.x * b.y - a.y * b.x;
}

/* Along the line of the two curves that lie farthest apart. */
static void weigh_on_line(struct mixture *mixture, const struct offset *places)
{
	size_t from = 0, to = 0;
	struct offset line = { 0, 0 };

	for (size_t j = 0; j < mixture->count; j++)
		for (size_t k = 0; k < j; k++) {
			const struct offset side = { places[j].x - places[k].x,
						     places[j].y -
							     places[k].y };

			if (dot(side, side) > dot(line, line)) {
				line = side;
				from = k;
				to = j;
			}
		}

	const double weight =
		dot(line, line) > 1 ? -dot(places[from], line) / dot(line, line)
				    : 0;

	mixture->weights[to] = weight;
	mixture->weights[from] = 1 - weight;
}

/* The same as two steps of two curves each. False if the three are in a line.
 */
static bool weigh_in_plane(struct mixture *mixture, const struct offset *places)
{
	double area = 0, longest = 0;

	for (size_t k = 0; k < MOST_ANCHORS; k++) {
		const struct offset a = places[(k + 1) % MOST_ANCHORS];
		const struct offset b = places[(k + 2) % MOST_ANCHORS];

		area += cross(a, b);
		longest = greater(longest,
				  squared(a.x - b.x) + squared(a.y - b.y));
	}
	if (!(fabs(area) > THINNEST_TRIANGLE * longest))
		return false;
	for (size_t k = 0; k < MOST_ANCHORS; k++)
		mixture->weights[k] = cross(places[(k + 1) % MOST_ANCHORS],
					    places[(k + 2) % MOST_ANCHORS]) /
				      area;
	return true;
}

struct mixture mixture_for(const struct anchor *anchors, size_t count,
			   struct conditions target)
{
	struct mixture mixture = { .count = count };
	struct offset places[MOST_ANCHORS] = { { 0, 0 } };

	for (size_t k = 0; k < count; k++)
		places[k] =
			offset_between(target, anchors[k].specimen.conditions);
	if (count < MOST_ANCHORS || !weigh_in_plane(&mixture, places))
		weigh_on_line(&mixture, places);
	for (size_t k = 0; k < count; k++) {
		const struct conditions at = anchors[k].specimen.conditions;
		const double weight = mixture.weights[k];

		mixture.reached.irradiance_wm2 += weight * at.irradiance_wm2;
		mixture.reached.cell_temp_c += weight * at.cell_temp_c;
		if (weight > mixture.weights[mixture.heaviest])
			mixture.heaviest = k;
	}
	return mixture;
}

bool mixture_reaches(const struct mixture *mixture, struct conditions target)
{
	const struct offset miss = offset_between(target, mixture->reached);

	return dot(miss, miss) <= 1;
}

bool mixture_extrapolates(const struct mixture *mixture)
{
	for (size_t k = 0; k < mixture->count; k++)
		if (mixture->weights[k] < LEAST_WEIGHT)
			return true;
	return false;
}

static double end_deficit_a(const struct anchor *anchor)
{
	return anchor->specimen.points.isc_a -
	       anchor->curve.samples[anchor->curve.count - 1].current_a;
}

/* Where the current is this far below Isc. */
static double anchor_voltage_v(const struct anchor *anchor, double deficit_a)
{
	const double isc_a = anchor->specimen.points.isc_a;
	const struct sample *const s = anchor->curve.samples;
	size_t low = 0, high = anchor->curve.count - 1;

	if (deficit_a > end_deficit_a(anchor) || high == 0)
		return diode_voltage_v(&anchor->specimen.leg,
				       isc_a - deficit_a);
	while (high - low > 1) {
		const size_t middle = low + (high - low) / 2;

		if (isc_a - s[middle].current_a < deficit_a)
			low = middle;
		else
			high = middle;
	}

	const double low_a = isc_a - s[low].current_a;
	const double high_a = isc_a - s[high].current_a;
	const double share =
		low_a > KNEE_DEFICIT * isc_a
			? log(deficit_a / low_a) / log(high_a / low_a)
			: (deficit_a - low_a) / (high_a - low_a);

	return s[low].voltage_v +
	       share * (s[high].voltage_v - s[low].voltage_v);
}

static bool add_mixed(const struct mixture *mixture,
		      const struct anchor *anchors, double deficit_a,
		      struct curve *curve, struct extension *extension)
{
	struct sample mixed = { 0, -deficit_a, NAN };
	bool is_extended = false;

	for (size_t k = 0; k < mixture->count; k++) {
		const double weight = mixture->weights[k];

		if (weight == 0)
			continue;
		mixed.voltage_v +=
			weight * anchor_voltage_v(&anchors[k], deficit_a);
		mixed.current_a += weight * anchors[k].specimen.points.isc_a;
		is_extended |= deficit_a > end_deficit_a(&anchors[k]);
	}
	if (!isfinite(mixed.voltage_v))
		return true;
	extension->after += is_extended;
	return curve_append(curve, mixed);
}

bool mixture_trace(const struct mixture *mixture, const struct anchor *anchors,
		   struct curve *curve, struct extension *extension)
{
	const struct anchor *const lead = &anchors[mixture->heaviest];
	double isc_a = 0, deficit_a = 0;
	bool is_whole = true;

	curve->count = 0;
	*extension = (struct extension){ 0, 0 };
	for (size_t k = 0; k < mixture->count; k++)
		isc_a += mixture->weights[k] * anchors[k].specimen.points.isc_a;
	for (size_t k = 0; k < lead->curve.count; k++) {
		const double next_a = lead->specimen.points.isc_a -
				      lead->curve.samples[k].current_a;

		if (next_a >= isc_a)
			break;
		deficit_a = next_a;
		is_whole &= add_mixed(mixture, anchors, deficit_a, curve,
				      extension);
	}
	if (!(isc_a > 0))
		return is_whole;

	const double rest_a = isc_a - deficit_a;
	const size_t steps = 1 + (size_t)(rest_a / isc_a / STEP);

	for (size_t k = steps; k-- > 0;)
		is_whole &=
			add_mixed(mixture, anchors,
				  isc_a - rest_a * (double)k / (double)steps,
				  curve, extension);
	return is_whole;
}
