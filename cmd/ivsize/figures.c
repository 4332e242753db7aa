#include "figures.h"

#include <math.h>
#include <string.h>

#define OF(member) .offset = offsetof(struct design, member)

const struct figure design_figures[] = {
	{ .label = "Generator" },
	{ "isc_A", "Isc", OF(isc_a), .in_brief = true },
	{ "voc_V", "Voc", OF(voc_v), .in_brief = true },
	{ "cold_voc_V", "Voc in the cold", OF(cold_voc_v) },

	{ .label = "Capacitor" },
	{ "capacitance_F", "Capacitance", OF(capacitance_f), .in_brief = true },
	{ "standard_capacitance_F", "Standard value, used below",
	  OF(standard_capacitance_f) },
	{ "bank_capacitance_F", "From the bank, used below",
	  OF(bank_capacitance_f) },
	{ "voltage_rating_V", "Voltage rating", OF(voltage_rating_v),
	  .in_brief = true },
	{ "energy_J", "Stored energy", OF(energy_j), .in_brief = true },
	{ "cold_energy_J", "Stored energy in the cold", OF(cold_energy_j) },

	{ .label = "Sweep" },
	{ "sweep_time_s", "Sweep time", OF(sweep_time_s), .in_brief = true },
	{ "voc_share", "Share of Voc reached", OF(voc_share) },
	{ "fastest_time_s", "In the brightest light", OF(fastest_time_s) },
	{ "half_current_time_s", "Time to half of Isc",
	  OF(half_current_time_s) },
	{ "settled_time_s", "Time to settle at Voc", OF(settled_time_s) },
	{ "max_dv_dt_Vs", "Greatest dV/dt", OF(max_dv_dt_vs) },
	{ "max_di_dt_As", "Greatest dI/dt", OF(max_di_dt_as) },
	{ "samples_before_peak", "Samples from Isc to Pmp",
	  OF(samples_before_peak) },
	{ "samples_after_peak", "Samples from Pmp to Voc",
	  OF(samples_after_peak) },
	{ "pmp_error_pct", "Pmp error from the cells", OF(pmp_error_pct) },
	{ "least_capacitance_F", "Least capacitance in limits",
	  OF(least_capacitance_f) },
	{ "least_time_s", "Least time in limits", OF(least_time_s) },

	{ .label = "Switch and channels" },
	{ "switch_current_A", "Switch current rating", OF(switch_current_a) },
	{ "peak_current_A", "Current as it closes", OF(peak_current_a) },
	{ "i2t_A2s", "I²t of a sweep", OF(i2t_a2s) },
	{ "precharge_V", "Pre-charge for the cable", OF(precharge_v) },
	{ "shunt_ohm", "Shunt", OF(shunt_ohm) },
	{ "shunt_gain", "Gain after the shunt", OF(shunt_gain) },
	{ "divider_ratio", "Divider ratio", OF(divider_ratio) },
	{ "divider_top_ohm", "Divider, top", OF(divider_top_ohm) },
	{ "divider_bottom_ohm", "Divider, bottom", OF(divider_bottom_ohm) },

	{ .label = "Discharge" },
	{ "discharge_ohm", "Resistor", OF(discharge_ohm) },
	{ "discharge_peak_W", "Peak power", OF(discharge_peak_w) },
	{ "discharge_mean_W", "Mean power, back to back",
	  OF(discharge_mean_w) },
	{ "safe_time_s", "Time to a safe voltage", OF(safe_time_s) },
	{ "discharge_time_s", "Time to empty", OF(discharge_time_s) },
	{ "cycle_time_s", "Whole cycle", OF(cycle_time_s) },
	{ 0 },
};

double figure_value(const struct figure *figure, const struct sized *sized)
{
	double value = NAN;

	if (sized->valid)
		memcpy(&value, (const char *)&sized->design + figure->offset,
		       sizeof value);
	return value;
}

void sized_row(struct row *row, const struct columns *columns,
	       const struct sweep *origin, const struct sized *sized)
{
	struct sweep flagged = *origin; /* shares its text, and frees none */

	flags_merge(&flagged.flags, &sized->design.flags);
	row_carried(row, columns, &origin->tags);
	row_text(row, "method", size_method_names[sized->method]);
	for (const struct figure *figure = design_figures; figure->label;
	     figure++)
		if (figure->column &&
		    (figure->in_brief || row->format != FORMAT_TABLE))
			row_number(row, figure->column,
				   figure_value(figure, sized));
	row_text(row, "bank_units", text_string(&sized->bank_units));
	row_sweep_flags(row, &flagged);
	row_extra(row, columns, &origin->tags);
	row_end(row);
}
