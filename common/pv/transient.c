/* Alexander's two-stage implicit Runge-Kutta method, on the charges. It is of
 * second order, conserves charge, and stays stable although the cells settle in
 * nanoseconds and the load in milliseconds. */
#include "pv/transient.h"

#include <math.h>

#include "num/stats.h"

#define STAGE 0.29289321881345248 /* 1 - sqrt(1/2), of a step */
#define TOLERANCE 1e-5

struct transient transient_begin(struct solar_array *array, double voltage_v)
{
	struct transient transient = {
		.array = array,
		.now = solar_array_solve(array, voltage_v, 0, 0),
	};

	transient.now.time_s = 0;
	for (size_t k = 0; k < array->section_count; k++)
		array->sections[k].held_charge_c = array->sections[k].charge_c;
	return transient;
}

/* Start the next solution from the held charges, moved on by a multiple of the
 * change that the last solution made. */
static void set_base_charges(struct solar_array *array, double multiple)
{
	for (size_t k = 0; k < array->section_count; k++) {
		struct section *const section = &array->sections[k];

		section->base_charge_c =
			section->held_charge_c +
			multiple * (section->charge_c - section->held_charge_c);
	}
}

/* Too short for the cells' charge to change, yet not lost in rounding. */
static double instant_s(const struct solar_array *array)
{
	const double cell_f = cell_capacitance_f(&array->capacitance, 1);

	return greater(1e-15, 1e-7 * (cell_f / array->string_isc_a +
				      array->capacitance.lifetime_s));
}

void transient_connect(struct transient *transient, struct load load)
{
	const double time_s = transient->now.time_s;

	set_base_charges(transient->array, 0);
	transient->load = load;
	transient->now = solar_array_solve(transient->array, load.voltage_v,
					   load.resistance_ohm,
					   1 / instant_s(transient->array));
	transient->now.time_s = time_s;
	transient->step_s = INFINITY;
}

struct attempt {
	struct sample end;
	double load_v, error;
};

static struct attempt attempt_step(const struct transient *transient,
				   double step_s)
{
	struct solar_array *const array = transient->array;
	const struct load *const load = &transient->load;
	const struct sample *const start = &transient->now;
	const double stage_s = STAGE * step_s;
	const double capacitor_ohm = stage_s / load->capacitance_f;
	const double load_ohm = load->resistance_ohm + capacitor_ohm;

	set_base_charges(array, 0);

	const struct sample middle = solar_array_solve(
		array, load->voltage_v + load->slew_vs * stage_s, load_ohm,
		1 / stage_s);
	const double base_v =
		load->voltage_v + load->slew_vs * step_s +
		(1 - STAGE) / STAGE * capacitor_ohm * middle.current_a;

	set_base_charges(array, (1 - STAGE) / STAGE);

	const struct sample end =
		solar_array_solve(array, base_v, load_ohm, 1 / stage_s);

	/* How far the middle is off the chord. A step that leaps over all the
	 * action has its middle at the end, and so fails too. */
	const double bend_a = middle.current_a - start->current_a -
			      STAGE * (end.current_a - start->current_a);
	const double bend_v = middle.voltage_v - start->voltage_v -
			      STAGE * (end.voltage_v - start->voltage_v);
	const double scale_a =
		greater(greater(array->isc_a, 1e-3 * array->string_isc_a),
			fabs(start->current_a));

	return (struct attempt){
		.end = end,
		.load_v = base_v + capacitor_ohm * end.current_a,
		.error = (fabs(bend_a) / scale_a +
			  fabs(bend_v) / array->rated_voc_v) /
			 TOLERANCE,
	};
}

/* The current jumps when a junction's stored charge runs out. The second stage
 * would overshoot there, and a backward Euler step cannot. */
static struct attempt cross_jump(const struct transient *transient,
				 double step_s)
{
	const struct load *const load = &transient->load;
	const double capacitor_ohm = step_s / load->capacitance_f;
	const double base_v = load->voltage_v + load->slew_vs * step_s;

	set_base_charges(transient->array, 0);

	const struct sample end = solar_array_solve(
		transient->array, base_v, load->resistance_ohm + capacitor_ohm,
		1 / step_s);

	return (struct attempt){ end, base_v + capacitor_ohm * end.current_a,
				 0 };
}

void transient_step(struct transient *transient, double until_s)
{
	struct solar_array *const array = transient->array;
	const double start_s = transient->now.time_s;
	const double least_s = greater(
		greater(instant_s(array), 1e-12 * start_s), transient->jump_s);
	struct attempt attempt;
	double step_s;

	do {
		step_s = lesser(greater(transient->step_s, least_s),
				until_s - start_s);
		attempt = attempt_step(transient, step_s);

		const double growth = clamp(0.8 / sqrt(attempt.error), 0.05, 3);

		/* A step cut short by `until_s` says little of the next. */
		if (growth < 1 || step_s >= transient->step_s)
			transient->step_s = step_s * growth;
	} while (attempt.error > 1 && step_s > least_s);

	/* Jump after jump is rounding noise, which longer steps get past. */
	transient->jump_s =
		attempt.error > 1 ? 2 * step_s : transient->jump_s / 2;
	if (attempt.error > 1)
		attempt = cross_jump(transient, step_s);

	for (size_t k = 0; k < array->section_count; k++)
		array->sections[k].held_charge_c = array->sections[k].charge_c;
	transient->load.voltage_v = attempt.load_v;
	transient->now = attempt.end;
	transient->now.time_s =
		step_s < until_s - start_s ? start_s + step_s : until_s;
}

struct sample transient_advance(struct transient *transient, double until_s)
{
	/* What is left within an instant is rounding. */
	while (until_s - transient->now.time_s > instant_s(transient->array))
		transient_step(transient, until_s);
	transient->now.time_s = greater(until_s, transient->now.time_s);
	return transient->now;
}
