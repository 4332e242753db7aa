/* Seeded random numbers that are the same on every machine (SplitMix64). */
#ifndef IV_RANDOM_H
#define IV_RANDOM_H

#include <stdbool.h>
#include <stdint.h>

struct random {
	uint64_t state;
	double spare_normal;
	bool has_spare;
};

struct random random_seeded(uint64_t seed);
uint64_t random_bits(struct random *random);

/* Even over [low, high). */
double random_uniform(struct random *random, double low, double high);

/* Gaussian, with mean 0 and deviation 1. */
double random_normal(struct random *random);

#endif
