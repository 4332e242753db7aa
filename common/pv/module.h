/* A module: its datasheet, and the De Soto model that follows from it. */
#ifndef IV_MODULE_H
#define IV_MODULE_H

#include <stdbool.h>

#include "pv/conditions.h"
#include "pv/diode.h"

/* Datasheets give these in the quantity's own unit or relative to STC. */
struct coefficient {
	double per_k;  /* NAN if not given */
	bool relative; /* a fraction of the STC value, per kelvin */
};

double coefficient_relative(struct coefficient coefficient, double stc_value);

/* One module at STC. What is not given is NAN, or 0 for a count. */
struct datasheet {
	double isc_a, voc_v, imp_a, vmp_v, area_m2;
	struct coefficient alpha, beta, gamma; /* of Isc, Voc and Pmp */
	long cells;			       /* in series */
	long substrings;		       /* each with a bypass diode */
};

struct module_model {
	struct diode stc;
	double alpha_ak;    /* of the photocurrent */
	double band_gap_ev; /* at 25 C; tuned so that beta holds */
	double rs_per_k;    /* relative; tuned so that gamma holds, else 0 */
};

#define SILICON_BAND_GAP_EV 1.121
#define TYPICAL_BETA_PER_K (-0.0032)

/* Identical modules, `series` to a string and `parallel` strings. */
struct generator {
	struct datasheet datasheet;
	struct module_model model; /* of one module */
	bool has_model;
	long series, parallel;
};

/* Fit the model to a datasheet that has at least Isc and Voc; values typical
 * of crystalline silicon stand in for the rest. False if no diode curve has
 * that maximum power point. */
bool module_model_derive(struct module_model *model,
			 const struct datasheet *datasheet);

struct diode module_model_at(const struct module_model *model,
			     struct conditions conditions);

/* As given, else as modules of that cell count or voltage usually have. */
long datasheet_cells(const struct datasheet *datasheet);
long datasheet_substrings(const struct datasheet *datasheet);

/* The cells in series over a whole string; NAN unless they were given. */
double generator_cells(const struct generator *generator);

/* The whole generator in even light. It must have a model. */
struct diode generator_diode(const struct generator *generator,
			     struct conditions conditions);

#endif
