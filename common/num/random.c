#include "num/random.h"

#include <math.h>

struct random random_seeded(uint64_t seed)
{
	struct random random = { .state = seed };

	/* Neighbouring seeds must not give overlapping sequences. */
	random.state = random_bits(&random);
	return random;
}

uint64_t random_bits(struct random *random)
{
	uint64_t bits = random->state += UINT64_C(0x9e3779b97f4a7c15);

	bits = (bits ^ (bits >> 30)) * UINT64_C(0xbf58476d1ce4e5b9);
	bits = (bits ^ (bits >> 27)) * UINT64_C(0x94d049bb133111eb);
	return bits ^ (bits >> 31);
}

double random_uniform(struct random *random, double low, double high)
{
	return low +
	       (high - low) * (double)(random_bits(random) >> 11) * 0x1p-53;
}

/* Marsaglia's polar method, which yields two at a time. */
double random_normal(struct random *random)
{
	double x, y, square;

	if (random->has_spare) {
		random->has_spare = false;
		return random->spare_normal;
	}
	do {
		x = random_uniform(random, -1, 1);
		y = random_uniform(random, -1, 1);
		square = x * x + y * y;
	} while (square >= 1 || square == 0);

	const double scale = sqrt(-2 * log(square) / square);

	random->spare_normal = y * scale;
	random->has_spare = true;
	return x * scale;
}
