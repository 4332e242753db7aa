/* A generator in uneven light: strings of substrings, each a single-diode
 * model with a bypass diode, reverse breakdown and stored charge. */
#ifndef IV_SOLAR_ARRAY_H
#define IV_SOLAR_ARRAY_H

#include <stdbool.h>
#include <stddef.h>

#include "pv/cell_capacitance.h"
#include "pv/module.h"

/* Zero is a good default for the members after cell_temp_c. */
struct array_layout {
	const struct generator *generator; /* with a model */
	const double *irradiance_wm2;	   /* see array_light_fits() */
	size_t irradiance_count;
	double cell_temp_c;
	struct cell_capacitance capacitance;
	double breakdown_v; /* of one cell, negative; 0 means -5.527 V */
	bool no_bypass;	    /* a lone cell has none in any case */
};

/* The substrings of a string that share one irradiance, and so one state. */
struct section {
	struct diode diode; /* of one of them */
	double irradiance_wm2, count;
	double junction_v, charge_c; /* as last solved */
	double base_charge_c;	     /* see solar_array_solve() */
	double held_charge_c;	     /* at the present time of a transient */
};

/* The strings that are lit alike. */
struct string_kind {
	struct section *sections;
	size_t section_count;
	double count;
	double current_a; /* of one, as last solved */
};

/* Every solution starts from the one before, so even a query changes it. */
struct solar_array {
	struct section *sections;
	struct string_kind *kinds;
	size_t section_count, kind_count;
	struct cell_capacitance capacitance;
	double string_substrings, substring_cells;
	double breakdown_v, breakdown_s, bypass_ohm; /* of a substring */
	double bypass_knee_v;		  /* INFINITY without bypass diodes */
	double voltage_v;		  /* as last solved */
	double isc_a, voc_v;		  /* 0 in the dark */
	double string_isc_a, rated_voc_v; /* at STC: the scales of searches */
};

/* Whether a list of this many irradiances is, in this order of preference: one
 * for all; one per module; one per substring; one per module or per substring
 * of a string, with all strings alike. Lists run along string after string. */
bool array_light_fits(const struct generator *generator, size_t count);

double array_brightest_wm2(const struct array_layout *layout);

/* The light must fit. False when memory runs out; release it either way. */
bool solar_array_build(struct solar_array *array,
		       const struct array_layout *layout);
void solar_array_release(struct solar_array *array);

/* The steady current at a voltage; the steady key points, highest peak. */
double solar_array_current_a(struct solar_array *array, double voltage_v);
struct key_points solar_array_key_points(struct solar_array *array);

/* Where the array meets a load of V = source_v + load_ohm x I, while each
 * junction draws per_s x (its charge - base_charge_c). That is one implicit
 * step of 1/per_s seconds; a per_s of 0 gives the steady state. */
struct sample solar_array_solve(struct solar_array *array, double source_v,
				double load_ohm, double per_s);

#endif
