/* A curve against its datasheet, in the six classes of IEC 62446-1 annex D.
 * No standard gives limits for them; those here are the project's own. */
#ifndef IV_DIAGNOSIS_H
#define IV_DIAGNOSIS_H

#include "pv/analysis.h"
#include "pv/module.h"

enum deviation {
	DEVIATION_STEPS,
	DEVIATION_LOW_CURRENT,
	DEVIATION_LOW_VOLTAGE,
	DEVIATION_ROUNDER_KNEE,
	DEVIATION_SHALLOW_VERTICAL_LEG,
	DEVIATION_STEEP_HORIZONTAL_LEG,
	DEVIATION_COUNT
};

struct diagnosis {
	struct key_points expected; /* in the sweep's conditions */
	double performance_factor;  /* Pmp as a share of the expected */
	double missing_substrings;  /* that would explain a low voltage */
	bool found[DEVIATION_COUNT];
	bool is_complete; /* every class could be looked for */
};

/* Without a model or conditions, only steps can be found. Only the analysis's
 * working memory is changed. */
struct diagnosis diagnose(struct analysis *analysis,
			  const struct generator *generator,
			  struct conditions conditions);

const char *deviation_name(enum deviation deviation);

/* What it looks like and its likely causes, in plain sentences. */
const char *deviation_causes(enum deviation deviation);

#endif
