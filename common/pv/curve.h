/* The samples of one sweep. Current is positive when power is delivered. */
#ifndef IV_CURVE_H
#define IV_CURVE_H

#include <math.h>
#include <stdbool.h>
#include <stddef.h>

struct sample {
	double voltage_v, current_a;
	double time_s; /* NAN when the sweep was not timed */
};

/* All zeroes is a valid empty curve. Voltages and currents are finite. */
struct curve {
	struct sample *samples;
	size_t count, capacity;
};

/* An unknown value is NAN, here and everywhere else. */
struct key_points {
	double isc_a, voc_v, imp_a, vmp_v, pmp_w;
};

extern const struct key_points unknown_key_points;

double fill_factor(const struct key_points *points);

/* These return false when memory runs out, and leave the curve as it was. */
bool curve_reserve(struct curve *curve, size_t count);
bool curve_append(struct curve *curve, struct sample sample);
bool curve_copy(struct curve *copy, const struct curve *original);

bool curve_is_timed(const struct curve *curve);
void curve_release(struct curve *curve);

#endif
