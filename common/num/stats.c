#include "num/stats.h"

#include <stdint.h>

void tally_add(struct tally *tally, double value)
{
	if (isnan(value))
		return;

	const double step = value - tally->mean;

	tally->count++;
	tally->mean += step / (double)tally->count;
	tally->sum_of_squares += step * (value - tally->mean);
}

double tally_mean(const struct tally *tally)
{
	return tally->count ? tally->mean : NAN;
}

double tally_deviation(const struct tally *tally)
{
	if (tally->count < 2)
		return NAN;
	return sqrt(tally->sum_of_squares / (double)(tally->count - 1));
}

/* Move the values below the limit to the front and count them. There is no
 * branch on the data, because noise would defeat the branch predictor. */
static size_t partition(double *values, size_t count, double limit)
{
	size_t below = 0;

	for (size_t k = 0; k < count; k++) {
		const double value = values[k];

		values[k] = values[below];
		values[below] = value;
		below += value < limit;
	}
	return below;
}

/* Put the value of this rank in its sorted place, with none larger before. */
static void select_rank(double *values, size_t count, size_t rank)
{
	uint32_t scramble = 1;

	while (count > 1) {
		scramble = scramble * 1664525U + 1013904223U;

		const double pivot =
			values[((uint64_t)scramble * (uint32_t)count) >> 32];
		size_t split = partition(values, count, pivot);

		if (split == 0) {
			split = partition(values, count,
					  nextafter(pivot, INFINITY));
			if (rank < split || split == 0)
				return;
		}
		if (rank < split) {
			count = split;
		} else {
			values += split;
			count -= split;
			rank -= split;
		}
	}
}

double quantile(double *values, size_t count, double share)
{
	if (count == 0)
		return NAN;

	const double position = share * (double)(count - 1);
	const size_t rank = (size_t)position;
	double next = INFINITY;

	select_rank(values, count, rank);
	if (position == (double)rank)
		return values[rank];
	for (size_t k = rank + 1; k < count; k++)
		next = lesser(next, values[k]);
	return values[rank] + (position - (double)rank) * (next - values[rank]);
}

double median(double *values, size_t count)
{
	return quantile(values, count, 0.5);
}

double student_t95(size_t degrees_of_freedom)
{
	static const double exact[] = { NAN, 12.7062, 4.3027, 3.1824, 2.7764 };

	if (degrees_of_freedom < sizeof exact / sizeof *exact)
		return exact[degrees_of_freedom];

	/* Fisher's series in 1/dof about the normal quantile. */
	const double x = 1 / (double)degrees_of_freedom;

	return 1.959964 +
	       x * (2.372271 + x * (2.822499 + x * (2.555850 + x * 1.589534)));
}
