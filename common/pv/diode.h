/* The single-diode model, for a cell, a module or an evenly lit array:
 *
 *	I = Iph - I0 (exp(Vd / a) - 1) - Gsh Vd,	Vd = V + I Rs
 */
#ifndef IV_DIODE_H
#define IV_DIODE_H

#include "pv/curve.h"

struct diode {
	double iph_a, i0_a, rs_ohm;
	double gsh_s;	 /* 1/Rsh, which may be 0 */
	double nnsvth_v; /* a: ideality x cells x kT/q */
};

double diode_current_a(const struct diode *diode, double voltage_v);

/* -INFINITY for a current that a diode with no shunt cannot carry. */
double diode_voltage_v(const struct diode *diode, double current_a);

/* -dV/dI at a point of the curve. */
double diode_resistance_ohm(const struct diode *diode, double voltage_v,
			    double current_a);

struct key_points diode_key_points(const struct diode *diode);

/* The model of series x parallel such devices; fractions divide one up. */
struct diode diode_scaled(const struct diode *diode, double series,
			  double parallel);

#endif
