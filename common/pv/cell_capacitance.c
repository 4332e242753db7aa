#include "pv/cell_capacitance.h"

#include "num/stats.h"

double cell_capacitance_f(const struct cell_capacitance *cell,
			  double junction_v)
{
	return greater(0, cell->cap0_f + cell->slope_fv * junction_v);
}

double cell_charge_c(const struct cell_capacitance *cell, double junction_v)
{
	if (cell->cap0_f + cell->slope_fv * junction_v < 0)
		junction_v = -cell->cap0_f / cell->slope_fv;
	return junction_v * (cell->cap0_f + cell->slope_fv * junction_v / 2);
}
