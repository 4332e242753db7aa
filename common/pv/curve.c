#include "pv/curve.h"

#include <stdlib.h>
#include <string.h>

#include "num/array.h"

const struct key_points unknown_key_points = { NAN, NAN, NAN, NAN, NAN };

double fill_factor(const struct key_points *points)
{
	return points->pmp_w / (points->isc_a * points->voc_v);
}

bool curve_reserve(struct curve *curve, size_t count)
{
	struct sample *const samples = array_reserve(
		curve->samples, &curve->capacity, count, sizeof *samples);

	if (samples)
		curve->samples = samples;
	return samples != NULL;
}

bool curve_append(struct curve *curve, struct sample sample)
{
	if (curve->count == curve->capacity &&
	    !curve_reserve(curve, curve->count + 1))
		return false;
	curve->samples[curve->count++] = sample;
	return true;
}

bool curve_copy(struct curve *copy, const struct curve *original)
{
	if (!curve_reserve(copy, original->count))
		return false;
	if (original->count)
		memcpy(copy->samples, original->samples,
		       original->count * sizeof *copy->samples);
	copy->count = original->count;
	return true;
}

bool curve_is_timed(const struct curve *curve)
{
	for (size_t k = 0; k < curve->count; k++)
		if (isnan(curve->samples[k].time_s))
			return false;
	return curve->count > 0;
}

void curve_release(struct curve *curve)
{
	free(curve->samples);
	*curve = (struct curve){ 0 };
}
