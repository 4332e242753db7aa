#include "pv/sort.h"

#include <string.h>

enum { SHORT_RUN = 16 };

static void insertion_sort(struct sample *samples, size_t count)
{
	for (size_t k = 1; k < count; k++) {
		const struct sample sample = samples[k];
		size_t at = k;

		for (; at > 0 && sample_precedes(&sample, &samples[at - 1]);
		     at--)
			samples[at] = samples[at - 1];
		samples[at] = sample;
	}
}

static void merge(struct sample *samples, size_t middle, size_t count,
		  struct sample *spare)
{
	size_t left = 0, right = middle;

	if (!sample_precedes(&samples[middle], &samples[middle - 1]))
		return;
	memcpy(spare, samples, middle * sizeof *spare);
	for (struct sample *out = samples; left < middle; out++)
		if (right < count &&
		    sample_precedes(&samples[right], &spare[left]))
			*out = samples[right++];
		else
			*out = spare[left++];
}

void sort_by_voltage(struct sample *samples, size_t count, struct sample *spare)
{
	for (size_t first = 0; first < count; first += SHORT_RUN)
		insertion_sort(samples + first, count - first < SHORT_RUN
							? count - first
							: SHORT_RUN);
	for (size_t run = SHORT_RUN; run < count; run *= 2)
		for (size_t first = 0; first + run < count; first += 2 * run)
			merge(samples + first, run,
			      count - first < 2 * run ? count - first : 2 * run,
			      spare);
}

static void swap_time_and_voltage(struct sample *samples, size_t count)
{
	for (size_t k = 0; k < count; k++)
		samples[k] = (struct sample){ samples[k].time_s,
					      samples[k].current_a,
					      samples[k].voltage_v };
}

void sort_by_time(struct sample *samples, size_t count, struct sample *spare)
{
	size_t sorted = 1;

	/* A coarse clock repeats times; the order in the file then holds. */
	while (sorted < count &&
	       samples[sorted].time_s >= samples[sorted - 1].time_s)
		sorted++;
	if (sorted >= count)
		return;
	swap_time_and_voltage(samples, count);
	sort_by_voltage(samples, count, spare);
	swap_time_and_voltage(samples, count);
}
