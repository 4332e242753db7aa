/* The charge that a cell stores, which makes a fast sweep lag. */
#ifndef IV_CELL_CAPACITANCE_H
#define IV_CELL_CAPACITANCE_H

#include <stdbool.h>

/* Of one cell: dq/dv = cap0 + slope v at the junction voltage v, never below
 * zero, and a further charge of lifetime x the diode's current. Ns cells in
 * series and Np strings have Np/Ns times that. All zeroes is no capacitance. */
struct cell_capacitance {
	double cap0_f, slope_fv, lifetime_s;
};

static inline bool cell_stores_charge(const struct cell_capacitance *cell)
{
	return cell->cap0_f > 0 || cell->slope_fv > 0 || cell->lifetime_s > 0;
}

/* dq/dv and q, without the part that the lifetime adds. */
double cell_capacitance_f(const struct cell_capacitance *cell,
			  double junction_v);
double cell_charge_c(const struct cell_capacitance *cell, double junction_v);

#endif
