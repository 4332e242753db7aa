/* The current that charges the cells' own capacitance during a sweep:
 *
 *	I = I_static(Vd) - c(Vd) dVd/dt,	Vd = V + I Rs
 *
 * c is the incremental capacitance dq/dv. All of this needs a timed sweep. */
#ifndef IV_DYNAMICS_H
#define IV_DYNAMICS_H

#include "pv/analysis.h"
#include "pv/cell_capacitance.h"

/* The change of each quantity across a sample, over enough of its branch for
 * the change of voltage to stand clear of the noise. */
struct sample branch_change(const struct curve *curve,
			    const struct branch *branch, size_t index,
			    double noise_v);

/* Merhej's method: where the diode is off, the branches differ at one voltage
 * by c times the difference of their dVd/dt. The result is that of the whole
 * generator, as if it were one cell, with its standard errors; false if the
 * split is lost in the noise.
 */
bool capacitance_measure(const struct analysis *analysis, double noise_v,
			 double rs_ohm, struct cell_capacitance *capacitance,
			 struct cell_capacitance *error);

/* The analysed sequence, sample for sample, as it would be at rest. False if
 * memory runs out. */
bool capacitance_remove(const struct analysis *analysis, double noise_v,
			const struct cell_capacitance *capacitance,
			double rs_ohm, struct curve *at_rest);

#endif
