/* A capacitor tracer for a generator: the capacitor, and all around it. */
#ifndef IV_DESIGN_H
#define IV_DESIGN_H

#include "pv/flags.h"
#include "pv/sizing.h"

/* The generator as the tracer will meet it. Both arrays are lit, and are one
 * and the same unless there is a range of irradiance. */
struct duty {
	struct solar_array *dimmest, *brightest;
	double cold_voc_v, rated_isc_a; /* the most, before any margin */
	double vmp_share;		/* for the closed forms */
};

/* What is not asked for is NAN or 0. Without a time or a capacitance, the
 * capacitor is the least that keeps the limits. */
struct design_request {
	double time_s, capacitance_f;
	double voc_share, saturation_a;
	double cable_ohm, precharge_v; /* never NAN */
	double max_dv_dt_vs, max_di_dt_as, max_pmp_error;
	int e_series; /* values in a decade */
	const struct bank_row *bank;
	size_t bank_rows;
	double bank_rating_v;
	double sample_rate_hz, samples;
	double adc_range_v, shunt_v;
	double discharge_ohm, discharge_time_s, safe_v;
};

/* ivsize(1) explains each figure, under the name of its column. */
struct design {
	double isc_a, voc_v, voc_share;
	double capacitance_f, standard_capacitance_f, bank_capacitance_f;

	/* The rest is for the capacitor that is fitted. */
	double sweep_time_s, half_current_time_s, settled_time_s;
	double fastest_time_s, max_dv_dt_vs, max_di_dt_as;
	double samples_before_peak, samples_after_peak;
	double pmp_error_pct, least_capacitance_f, least_time_s;
	double energy_j, cold_voc_v, cold_energy_j, voltage_rating_v;
	double switch_current_a, peak_current_a, i2t_a2s, precharge_v;
	double shunt_ohm, shunt_gain;
	double divider_ratio, divider_top_ohm, divider_bottom_ohm;
	double discharge_ohm, discharge_peak_w, discharge_mean_w;
	double discharge_time_s, safe_time_s, cycle_time_s;
	struct flags flags;
};

/* `used` gets the units to switch in from each row of the bank, if there is
 * one. False if no capacitor can be chosen from it. */
bool design_tracer(struct design *design, enum sizing_method method,
		   const struct design_request *request,
		   const struct duty *duty, long *used);

#endif
