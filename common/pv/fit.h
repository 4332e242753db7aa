/* Diode models fitted to a whole curve, with no starting values needed. */
#ifndef IV_FIT_H
#define IV_FIT_H

#include "pv/analysis.h"
#include "pv/diode.h"

enum fit_model { FIT_IDEAL, FIT_SINGLE, FIT_DOUBLE };

enum fit_objective {
	FIT_CURRENT,  /* the current that the model gives at each voltage */
	FIT_IMPLICIT, /* the equation, with the measured current in it */
	FIT_WEIGHTED, /* the current, weighed by the noise of both channels */
};

/* As users name them, in the order of the enums; each list ends with NULL. */
extern const char *const fit_model_names[], *const fit_objective_names[];

struct fit_request {
	enum fit_model model;
	enum fit_objective objective;
	double thermal_v; /* cells x kT/q, which bounds two diodes; or NAN */
};

struct fit {
	bool valid; /* if not, every value is NAN and `flags` says why */
	struct diode diode, error; /* error: the standard error of each */
	double i02_a, nnsvth2_v;   /* the second diode, of higher ideality */
	double i02_error_a, nnsvth2_error_v;
	double rmse_a; /* implicit for FIT_IMPLICIT, else of the current */
	double r2;
	struct flags flags;
};

/* Fit the cleaned samples from reverse conduction's end to a current of -Isc.
 * Only the analysis's working memory is changed. */
struct fit fit_curve(struct analysis *analysis, struct fit_request request);

/* A single diode, weighted: the best estimate of a curve's physics. */
struct fit fit_best_diode(struct analysis *analysis);

#endif
