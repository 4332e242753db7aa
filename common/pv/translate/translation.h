/* Translating one curve, and carrying it on to the axes that it then misses. */
#ifndef IV_TRANSLATION_H
#define IV_TRANSLATION_H

#include "pv/translate/estimate.h"

struct translation {
	enum procedure procedure;
	struct specimen specimen;
	struct conditions target;
	struct coefficients coefficients;
	struct curve_map map;
};

/* Complete the coefficients and find the map. */
struct translation translation_plan(enum procedure procedure,
				    const struct given *given,
				    const struct specimen *specimen,
				    struct conditions target);

/* Whether the map gives a curve that delivers power. */
bool translation_is_sound(const struct translation *translation);

/* Beyond what the procedures are usually trusted with. */
bool is_large_jump(struct conditions from, struct conditions to);

/* Whether Pmp depends much on how the shunt changes with the light. */
bool translation_hangs_on_shunt(const struct translation *translation);

/* The samples of a translated curve that do not come from measured ones. */
struct extension {
	size_t before, after;
};

/* Replace the curve by the analysis's cleaned samples, translated, in voltage
 * order. An end is extended only if the measurement told where it is, and
 * flagged if the way was long. False if memory runs out. */
bool translation_apply(const struct translation *translation,
		       const struct analysis *analysis, struct curve *curve,
		       struct extension *extension, struct flags *flags);

#endif
