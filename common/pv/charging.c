#include "pv/charging.h"

#include <math.h>

#include "num/stats.h"

/* A black substring leaks a trickle that would take days to reach Voc. */
#define STALLED_ISC_SHARE 1e-5

enum { MAX_STEPS = 1000000 };

/* Note when a quantity, rising over a step, first reaches a level. */
static void note_crossing(double *time_s, const struct sample *from,
			  const struct sample *to, double before, double after,
			  double level)
{
	if (!isnan(*time_s) || after < level)
		return;

	const double share =
		before < level ? (level - before) / (after - before) : 0;

	*time_s = from->time_s + share * (to->time_s - from->time_s);
}

static void note_voltage(double *time_s, const struct sample *from,
			 const struct sample *to, double voltage_v)
{
	note_crossing(time_s, from, to, from->voltage_v, to->voltage_v,
		      voltage_v);
}

static void note_current(double *time_s, const struct sample *from,
			 const struct sample *to, double current_a)
{
	note_crossing(time_s, from, to, -from->current_a, -to->current_a,
		      -current_a);
}

static void note_times(struct charging *charging,
		       const struct solar_array *array,
		       const struct sample *from, const struct sample *to,
		       double voc_share)
{
	note_voltage(&charging->sweep_time_s, from, to,
		     voc_share * array->voc_v);
	note_current(&charging->sweep_time_s, from, to,
		     STALLED_ISC_SHARE * array->isc_a);
	note_voltage(&charging->settled_time_s, from, to,
		     SETTLED_VOC_SHARE * array->voc_v);
	note_current(&charging->settled_time_s, from, to,
		     SETTLED_ISC_SHARE * array->isc_a);
	note_current(&charging->half_current_time_s, from, to,
		     array->isc_a / 2);
}

static double power_w(const struct sample *sample)
{
	return sample->voltage_v * sample->current_a;
}

/* If the middle one of three steps is a peak, find the top of their parabola.
 */
static void note_peak(struct charging *charging, const struct sample *before,
		      const struct sample *middle, const struct sample *after)
{
	const double back_s = middle->time_s - before->time_s;
	const double on_s = after->time_s - middle->time_s;
	const double rise = (power_w(middle) - power_w(before)) / back_s;
	const double fall = (power_w(after) - power_w(middle)) / on_s;
	double top_w = power_w(middle), offset_s = 0;

	if (rise > 0 && fall < 0) {
		const double bend = (fall - rise) / (back_s + on_s);
		const double slope = rise + bend * back_s;

		offset_s = -slope / (2 * bend);
		top_w += slope * offset_s / 2;
	}
	if (top_w > charging->pmp_w) {
		charging->pmp_w = top_w;
		charging->peak_time_s = middle->time_s + offset_s;
	}
}

struct load charging_load(const struct charging_circuit *circuit)
{
	return (struct load){ circuit->cable_ohm, circuit->capacitance_f,
			      circuit->precharge_v, 0 };
}

struct charging charging_follow(struct solar_array *array,
				const struct charging_circuit *circuit,
				double voc_share)
{
	const double longest_step_s =
		circuit->capacitance_f * array->voc_v / array->isc_a;
	struct transient transient = transient_begin(array, array->voc_v);
	struct charging charging = { .sweep_time_s = NAN,
				     .settled_time_s = NAN,
				     .half_current_time_s = NAN,
				     .max_dv_dt_vs = array->isc_a /
						     circuit->capacitance_f };
	struct sample before = { NAN, NAN, NAN };

	transient_connect(&transient, charging_load(circuit));
	charging.peak_current_a = transient.now.current_a;
	for (int k = 0; k < MAX_STEPS &&
			isnan(charging.sweep_time_s + charging.settled_time_s);
	     k++) {
		const struct sample from = transient.now;
		const struct sample *const to = &transient.now;

		transient_step(&transient, 2 * from.time_s + longest_step_s);
		note_times(&charging, array, &from, to, voc_share);
		charging.i2t_a2s +=
			(to->time_s - from.time_s) *
			(squared(from.current_a) + squared(to->current_a)) / 2;

		/* An inrush is no part of the curve. */
		if (from.current_a > array->isc_a * (1 + 1e-9))
			continue;
		charging.max_di_dt_as =
			greater(charging.max_di_dt_as,
				(from.current_a - to->current_a) /
					(to->time_s - from.time_s));
		note_peak(&charging, &before, &from, to);
		before = from;
	}
	charging.settled_time_s =
		greater(charging.settled_time_s, charging.sweep_time_s);
	return charging;
}

struct charging charging_per_farad(struct solar_array *array,
				   const struct charging_circuit *circuit,
				   double voc_share)
{
	struct solar_array ideal = *array;
	struct charging_circuit unit = *circuit;

	ideal.capacitance = (struct cell_capacitance){ 0 };
	unit.capacitance_f = 1;
	return charging_follow(&ideal, &unit, voc_share);
}
