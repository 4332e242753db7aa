#include "pv/design_parts.h"

#include "num/stats.h"

#define VOLTAGE_MARGIN 1.1
#define CURRENT_MARGIN 1.25 /* light reflected from the edge of a cloud */

/* The divider draws no more than this, nor than this share of Isc. */
#define DIVIDER_CURRENT_A 5e-4
#define DIVIDER_ISC_SHARE 1e-4

static void rate_parts(struct design *design,
		       const struct design_request *request,
		       const struct duty *duty, double capacitance_f)
{
	design->energy_j = capacitance_f * squared(design->voc_v) / 2;
	design->cold_voc_v = duty->cold_voc_v;
	design->cold_energy_j = capacitance_f * squared(duty->cold_voc_v) / 2;
	design->voltage_rating_v =
		capacitor_rating_v(VOLTAGE_MARGIN * duty->cold_voc_v);
	design->switch_current_a = CURRENT_MARGIN * duty->rated_isc_a;
	design->precharge_v = -request->cable_ohm * design->isc_a;
	if (request->bank_rating_v < duty->cold_voc_v)
		flags_set(&design->flags, FLAG_BANK_OVERVOLTAGE);
}

static void size_channels(struct design *design,
			  const struct design_request *request)
{
	const double range_v = request->adc_range_v;
	const double shunt_v = lesser(request->shunt_v, range_v);
	const double ratio = VOLTAGE_MARGIN * design->cold_voc_v / range_v;
	const double drawn_a =
		lesser(DIVIDER_CURRENT_A, DIVIDER_ISC_SHARE * design->isc_a);

	design->shunt_ohm = shunt_v / design->switch_current_a;
	design->shunt_gain = range_v / shunt_v;
	design->divider_ratio = 1;
	design->divider_top_ohm = design->divider_bottom_ohm = NAN;
	if (ratio <= 1)
		return;
	design->divider_bottom_ohm =
		e_series_value(range_v / drawn_a, 24, ROUND_UP);
	design->divider_top_ohm = e_series_value(
		(ratio - 1) * design->divider_bottom_ohm, 24, ROUND_UP);
	design->divider_ratio +=
		design->divider_top_ohm / design->divider_bottom_ohm;
}

static void size_discharge(struct design *design,
			   const struct design_request *request,
			   double capacitance_f)
{
	const double constants = -log(DISCHARGED_SHARE);
	const double resistance_ohm =
		known_or(request->discharge_ohm,
			 e_series_value(request->discharge_time_s /
						(constants * capacitance_f),
					12, ROUND_DOWN));
	const double constant_s = resistance_ohm * capacitance_f;

	design->discharge_ohm = resistance_ohm;
	design->discharge_time_s = constants * constant_s;
	design->safe_time_s =
		constant_s *
		greater(0, log(design->cold_voc_v / request->safe_v));
	design->cycle_time_s =
		known_or(design->settled_time_s, design->sweep_time_s) +
		design->discharge_time_s;
	design->discharge_peak_w = squared(design->cold_voc_v) / resistance_ohm;
	design->discharge_mean_w = design->cold_energy_j / design->cycle_time_s;
}

void design_parts(struct design *design, const struct design_request *request,
		  const struct duty *duty, double capacitance_f)
{
	rate_parts(design, request, duty, capacitance_f);
	size_channels(design, request);
	size_discharge(design, request, capacitance_f);
}
