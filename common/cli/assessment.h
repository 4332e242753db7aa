/* All that is worked out about a sweep by default: its key points, whether it
 * was well measured, and how it compares with the datasheet. */
#ifndef IV_ASSESSMENT_H
#define IV_ASSESSMENT_H

#include "cli/options.h"
#include "io/sweep.h"
#include "pv/analysis.h"
#include "pv/diagnosis.h"
#include "pv/hysteresis.h"
#include "pv/timing.h"

#define FIELD_RULES_TITLE "Field rules (a sweep that breaks one is flagged)"

struct field_rules {
	double least_time_s, least_irradiance_wm2;
	double most_diffuse, most_wind_ms, most_drift;
};

extern const struct option_spec field_rule_options[];

/* Start from all zeroes, reuse it, and end with assessment_release(). */
struct assessment {
	struct analysis analysis;
	struct conditions
		conditions; /* the back sheet's temperature may serve */
	struct hysteresis hysteresis;
	struct timing timing;
	struct diagnosis diagnosis;
	double efficiency;
};

/* Assess a sweep with what its tags and flags tell, and add the new flags to
 * its own. False if memory runs out. */
bool sweep_assess(struct assessment *assessment, struct sweep *sweep,
		  const struct generator *generator,
		  const struct field_rules *rules);

void assessment_release(struct assessment *assessment);

/* "healthy", or the deviations joined by ';', or nothing if unknown. */
void text_add_diagnosis(struct text *text, const struct diagnosis *diagnosis);

#endif
