/* A sweep as it passes between the programs: a curve and what is known of it.
 */
#ifndef IV_SWEEP_H
#define IV_SWEEP_H

#include "io/tags.h"
#include "io/text.h"
#include "pv/conditions.h"
#include "pv/curve.h"
#include "pv/flags.h"

/* The tags that have a meaning to us; see ivtrace-csv(5). */
#define TAG_TIMESTAMP "timestamp"
#define TAG_IRRADIANCE "irradiance_Wm2"
#define TAG_CELL_TEMP "cell_temp_C"
#define TAG_MODULE_TEMP "module_temp_C" /* of the back sheet */
#define TAG_AMBIENT_TEMP "ambient_temp_C"
#define TAG_DIFFUSE "diffuse_Wm2"
#define TAG_WIND "wind_ms"
#define TAG_IRRADIANCE_DRIFT "irradiance_drift" /* a share of the mean */
#define TAG_REF_ISC "ref_isc_A"
#define TAG_REF_VOC "ref_voc_V"
#define TAG_VOC_PRE "voc_pre_V"
#define TAG_CAPACITANCE "capacitance_F"
#define TAG_AREA "area_m2"
#define TAG_SOURCE "source"
#define TAG_PROCEDURE "procedure" /* set once a curve has been translated */
#define TAG_MEASURED_IRRADIANCE "measured_irradiance_Wm2"
#define TAG_MEASURED_CELL_TEMP "measured_cell_temp_C"
#define TAG_UNCERTAINTY "pmp_uncertainty_pct" /* expanded */

#define SOURCE_SIMULATED "simulated"

/* All zeroes is a valid empty sweep. */
struct sweep {
	struct curve curve; /* in the order of the file */
	struct text file;   /* "-" for standard input */
	long line;	    /* where the sweep starts, for messages */
	struct text label;  /* the `sweep` column, else its place from 1 */
	struct tags tags;
	struct flags flags;
	struct text foreign_flags; /* those that are not ours, joined by ';' */
};

/* Add the flags of a ';'-separated list, each once. */
void sweep_add_flags(struct sweep *sweep, const char *list);

/* Write flags as the `flags` column has them. */
void text_add_flags(struct text *text, const struct flags *flags);
void text_add_sweep_flags(struct text *text, const struct sweep *sweep);

struct conditions sweep_conditions(const struct sweep *sweep);
bool sweep_is_simulated(const struct sweep *sweep);
bool sweep_is_translated(const struct sweep *sweep);

/* Whether memory ran out while any of its text was being set. */
bool sweep_failed(const struct sweep *sweep);

bool sweep_copy(struct sweep *copy, const struct sweep *original);
void sweep_clear(struct sweep *sweep); /* keeps the memory */
void sweep_release(struct sweep *sweep);

#endif
