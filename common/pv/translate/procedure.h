/* The equations that move a curve to other conditions. They follow the
 * published forms of IEC 60891; all but procedure 3 are linear maps. */
#ifndef IV_PROCEDURE_H
#define IV_PROCEDURE_H

#include "pv/translate/specimen.h"

#define STC_TEMP_K (STC_TEMP_C + ZERO_CELSIUS_K)

enum procedure {
	PROCEDURE_1,
	PROCEDURE_2,
	PROCEDURE_2_2009,
	PROCEDURE_3, /* see interpolation.h */
	PROCEDURE_4,
	PROCEDURE_MODEL,
	PROCEDURE_POWER,   /* right at the maximum power point only */
	PROCEDURE_STEPPED, /* 2, allowing for the cells that are bypassed */
};

enum term {
	TERM_ALPHA, /* these three are relative to STC, per kelvin */
	TERM_BETA,
	TERM_GAMMA,
	TERM_RS,    /* ohm */
	TERM_KAPPA, /* ohm/K */
	TERM_B1,    /* Voc(1000)/Voc(G) = 1 + B1 x + B2 x^2, x = ln(1000/G) */
	TERM_B2,
	TERM_B_2009,  /* Voc(G)/Voc(1000) = 1 - b x */
	TERM_CELLS,   /* in series */
	TERM_EPSILON, /* V a cell: Voc extrapolated to 0 K */
	TERM_COUNT
};

enum origin {
	ORIGIN_GIVEN,
	ORIGIN_ESTIMATED, /* from this curve */
	ORIGIN_ASSUMED,	  /* typical of crystalline silicon */
};

/* Of the whole generator. */
struct coefficients {
	double value[TERM_COUNT];
	enum origin origin[TERM_COUNT];
	double isc_a, voc_v; /* at STC: what alpha and beta are shares of */
	double own_isc_a, own_voc_v; /* at STC, as the curve itself tells */
	double excess_loss; /* the share of Rs and shunt beyond the datasheet */
};

struct linear_form {
	double per_v, per_a, offset;
};

struct curve_map {
	struct linear_form voltage, current;
	double whole_v; /* if not 0, lower voltages move in proportion */
};

const char *procedure_name(enum procedure procedure);
const char *term_name(enum term term);
bool procedure_uses(enum procedure procedure, enum term term);

struct curve_map procedure_map(enum procedure procedure,
			       const struct coefficients *coefficients,
			       const struct specimen *specimen,
			       struct conditions target);

static inline double linear_at(const struct linear_form *form,
			       struct sample sample)
{
	return form->per_v * sample.voltage_v + form->per_a * sample.current_a +
	       form->offset;
}

/* The result is not timed. */
struct sample map_sample(const struct curve_map *map, struct sample sample);

/* The point of a diode's curve that has the most power once it is mapped. */
struct sample map_peak_source(const struct curve_map *map,
			      const struct diode *diode);
double map_power_w(const struct curve_map *map, struct sample sample);

/* The specimen's diode in other conditions, true to alpha, beta and, if it is
 * known, gamma. */
struct diode specimen_diode_at(const struct specimen *specimen,
			       const struct coefficients *coefficients,
			       struct conditions target);

/* Voc(1000 W/m2)/Voc(G) at 25 C. */
double voc_light_factor(double b1, double b2, double irradiance_wm2);

/* Voc as a share of its value at STC, by the law of procedure 2. */
double voc_share(double beta_per_k, double light_factor, double cell_temp_c);

#endif
