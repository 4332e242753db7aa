/* confusion - how often each simulated fault is given each diagnosis, and how
 * often steps are counted rightly. */
#include <stdio.h>

#include "analysis/sweeps.h"

enum { TRIALS = 1000 };

static struct trial trial;

static void print_diagnoses(struct random *random, enum deviation fault)
{
	int counts[DEVIATION_COUNT + 1] = { 0 };

	for (int k = 0; k < TRIALS; k++) {
		struct diagnosis diagnosis =
			trial_diagnose(&trial, random, fault);
		bool healthy = diagnosis.is_complete;

		for (enum deviation seen = 0; seen < DEVIATION_COUNT; seen++) {
			counts[seen] += diagnosis.found[seen];
			healthy &= !diagnosis.found[seen];
		}
		counts[DEVIATION_COUNT] += healthy;
	}
	printf("%-22s",
	       fault < DEVIATION_COUNT ? deviation_name(fault) : "healthy");
	for (int seen = 0; seen <= DEVIATION_COUNT; seen++)
		printf("%6d", counts[seen]);
	putchar('\n');
}

static void print_steps(struct random *random, double noise)
{
	int right = 0;

	for (size_t k = 0; k < 3 * TRIALS; k++) {
		trial_draw_steps(&trial, random, k % 3);
		trial_sweep(&trial, random, noise);
		right += analysed(&trial.curve)->steps == k % 3;
	}
	printf("Steps counted rightly at %.1f %% noise: %d of %d\n",
	       100 * noise, right, 3 * TRIALS);
}

int main(void)
{
	struct random random = random_seeded(2000);

	printf("Of %d sweeps with each fault (rows), those with each diagnosis "
	       "(columns, in the same order)\n",
	       TRIALS);
	for (enum deviation fault = 0; fault <= DEVIATION_COUNT; fault++)
		print_diagnoses(&random, fault);
	print_steps(&random, 0.002);
	print_steps(&random, 0.01);
	return 0;
}
