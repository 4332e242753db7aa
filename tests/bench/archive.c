/* archive KIND SWEEPS [TRUTH] - write seeded, noisy, simulated sweeps of 200
 * points. KIND is even, shaded or inrush; TRUTH is a file for the true values,
 * which only even can do without.
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "analysis/sweeps.h"
#include "io/number.h"

/* Solving for a sweep is slow, so a large archive reuses its modules. */
enum { MODULES = 500, DIGITS = 6 };

static struct trial trials[MODULES];

static void write_sweep(long number, const struct curve *curve)
{
	static struct text text;
	char label[NUMBER_SIZE];

	number_format(label, (double)number, EXACT_DIGITS);
	text_clear(&text);
	for (size_t k = 0; k < curve->count; k++) {
		const struct sample *s = &curve->samples[k];
		const double values[] = { s->time_s, s->voltage_v,
					  s->current_a };

		text_add(&text, label);
		for (int column = 0; column < 3; column++) {
			text_add_char(&text, ',');
			text_add_number(&text, values[column], DIGITS);
		}
		text_add_char(&text, '\n');
	}
	fputs(text_string(&text), stdout);
}

static void write_trials(enum trouble trouble, long count, FILE *truth)
{
	struct random random = random_seeded(1000 + trouble);
	const struct trial *trial = trials;

	fputs("isc_A,voc_V,pmp_W,rs_ohm\n", truth);
	for (long k = 1; k <= count; k++) {
		trial_draw(trials, &random, trouble);
		write_sweep(k, &trial->curve);
		fprintf(truth, "%.9g,%.9g,%.9g,%.9g\n", trial->truth.isc_a,
			trial->truth.voc_v, trial->truth.pmp_w,
			trial->device.rs_ohm);
	}
}

static void write_many(long count)
{
	static struct curve noisy;
	struct random random = random_seeded(1000);

	for (long k = 0; k < count && !ferror(stdout); k++) {
		struct trial *trial = &trials[k % MODULES];

		if (k < MODULES) {
			trial_draw_device(trial, &random);
			trial_sweep(trial, &random, 0);
		}
		curve_copy(&noisy, &trial->curve);
		truth_add_noise(&noisy, &random, 0.001 * trial->truth.voc_v,
				0.002 * trial->truth.isc_a);
		write_sweep(k + 1, &noisy);
	}
}

int main(int argc, char *argv[])
{
	if (argc < 3)
		return 2;

	long count = strtol(argv[2], NULL, 10);
	enum trouble trouble = strcmp(argv[1], "shaded") == 0 ? ONE_SHADED
			       : strcmp(argv[1], "inrush") == 0
				       ? INRUSH_AND_SPIKE
				       : EVEN_LIGHT;

	if (argc == 3 && trouble != EVEN_LIGHT)
		return 2;
	puts("sweep,time_s,voltage_V,current_A");
	if (argc == 3) {
		write_many(count);
		return 0;
	}

	FILE *truth = fopen(argv[3], "w");

	if (!truth)
		return 1;
	write_trials(trouble, count, truth);
	return fclose(truth) != 0;
}
