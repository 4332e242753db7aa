/* The published rules for the time that a generator takes to charge a
 * capacitor, and the values in which capacitors are sold. */
#ifndef IV_SIZING_H
#define IV_SIZING_H

#include "pv/bank.h"
#include "pv/charging.h"

enum sizing_method {
	METHOD_MODEL,	      /* the diode model, integrated: pv/charging.h */
	METHOD_SETTLING,      /* Mahmoud 2006: 2 C Voc/Isc */
	METHOD_TWO_SEGMENT,   /* NASA TM-82967: two straight lines */
	METHOD_TIME_CONSTANT, /* C Voc/Isc */
	METHOD_COUNT
};

/* What the rules need to know of a curve. */
struct curve_outline {
	double isc_a, voc_v;
	double nnsvth_v; /* for METHOD_SETTLING */
	double vmp_share;
};

/* As charging_per_farad(), by any method but METHOD_MODEL. What a rule does not
 * tell is NAN. */
struct charging sizing_per_farad(enum sizing_method method,
				 const struct curve_outline *curve,
				 double voc_share);

/* For a tracer that knows only Isc and Voc: the capacitor whose charge has
 * settled within this time, by METHOD_SETTLING. That leaves a fifth of the time
 * to spare in even light; shade can need more. */
double sizing_capacitance_f(double isc_a, double voc_v, double time_s);

/* The value of E3, E6, E12 or E24 (IEC 60063) that is nearest in ratio. */
double e_series_value(double value, int per_decade, enum rounding rounding);

/* The lowest usual rating of a capacitor that is at least this voltage. */
double capacitor_rating_v(double voltage_v);

#endif
