/* Seeded random sweeps with their truth, as ivtrace(7) describes them. */
#ifndef TEST_SWEEPS_H
#define TEST_SWEEPS_H

#include "pv/analysis.h"
#include "pv/diagnosis.h"
#include "support/truth.h"

enum trouble { EVEN_LIGHT, ONE_SHADED, INRUSH_AND_SPIKE };

struct trial {
	struct true_module module;
	struct true_device device;
	struct key_points truth;
	struct curve curve;
};

/* 300 to 1100 W/m2 and 15 to 65 C, in even light. */
void trial_draw_device(struct trial *trial, struct random *random);

/* The same, with 0, 1 or 2 steps of a tenth of Isc or more. */
void trial_draw_steps(struct trial *trial, struct random *random, size_t steps);

/* Samples of the charge, long enough for the dimmest substring, with
 * noise of this share of Isc and half that of Voc. */
void trial_charge(struct trial *trial, struct random *random, size_t count,
		  double noise);

/* The same, with the usual 200 samples. */
void trial_sweep(struct trial *trial, struct random *random, double noise);

void trial_draw(struct trial *trial, struct random *random,
		enum trouble trouble);

/* Sweep a random module with one fault, or none for DEVIATION_COUNT, and
 * diagnose it from its datasheet and sensors that are 1 % and 1 K rms off. */
struct diagnosis trial_diagnose(struct trial *trial, struct random *random,
				enum deviation fault);

/* The analysis of a curve, which lasts until the next call. */
struct analysis *analysed(const struct curve *curve);

#endif
