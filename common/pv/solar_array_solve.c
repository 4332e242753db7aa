/* The operating point of an array, by three nested searches: the terminal
 * voltage that suits the load, each string's current at that voltage, and each
 * junction's voltage at that current. All three functions fall steadily, so the
 * searches cannot fail. */
#include <math.h>

#include "num/newton.h"
#include "num/root.h"
#include "num/stats.h"
#include "pv/solar_array.h"

/* Bishop's avalanche term: factor x shunt current x (1 - V/Vbr)^-exponent. */
#define AVALANCHE_FACTOR 1.037e-4
#define AVALANCHE_EXPONENT 3.285

/* Each search is finer than the one that relies on it. */
#define JUNCTION_TOLERANCE 1e-13
#define STRING_TOLERANCE 1e-13
#define TERMINAL_TOLERANCE 1e-11

enum { PEAK_SCAN_POINTS = 400 };

struct search {
	struct solar_array *array;
	double source_v, load_ohm, per_s;
	struct string_kind *kind;
	struct section *section;
	double voltage_v, current_a; /* what the inner searches must reach */

	/* What each search leaves for the one outside it. */
	double substring_v, substring_ohm, string_ohm, array_a, array_s;
};

static struct tangent avalanche_a(const struct solar_array *array,
				  double junction_v)
{
	const double margin = 1 - junction_v / array->breakdown_v;

	if (margin <= 0)
		return (struct tangent){ INFINITY, -INFINITY };

	const double conductance_s = AVALANCHE_FACTOR * array->breakdown_s *
				     pow(margin, -AVALANCHE_EXPONENT);

	return (struct tangent){
		-conductance_s * junction_v,
		-conductance_s *
			(1 + AVALANCHE_EXPONENT * (1 - margin) / margin),
	};
}

/* What the cells deliver at a junction voltage. Notes their charge. */
static struct tangent cells_a(const struct search *search, double junction_v)
{
	const struct cell_capacitance *const cell = &search->array->capacitance;
	struct section *const section = search->section;
	const struct diode *const diode = &section->diode;
	const double cells = search->array->substring_cells;
	const double diode_a =
		diode->i0_a * expm1(lesser(junction_v / diode->nnsvth_v, 300));
	const double diode_s = (diode_a + diode->i0_a) / diode->nnsvth_v;
	const double stored_f =
		cell_capacitance_f(cell, junction_v / cells) / cells +
		cell->lifetime_s * diode_s;
	struct tangent current = { 0, 0 };

	section->charge_c = cell_charge_c(cell, junction_v / cells) +
			    cell->lifetime_s * diode_a;
	if (junction_v < 0)
		current = avalanche_a(search->array, junction_v);
	current.value +=
		diode->iph_a - diode_a - diode->gsh_s * junction_v -
		search->per_s * (section->charge_c - section->base_charge_c);
	current.slope -= diode_s + diode->gsh_s + search->per_s * stored_f;
	return current;
}

static struct tangent substring_excess_a(double junction_v, void *context)
{
	struct search *const search = context;
	const struct solar_array *const array = search->array;
	const double rs_ohm = search->section->diode.rs_ohm;
	struct tangent current = cells_a(search, junction_v);
	const double voltage_v = junction_v - rs_ohm * current.value;
	const double voltage_slope = 1 - rs_ohm * current.slope;

	if (voltage_v < -array->bypass_knee_v) {
		current.value -=
			(voltage_v + array->bypass_knee_v) / array->bypass_ohm;
		current.slope -= voltage_slope / array->bypass_ohm;
	}
	current.value -= search->current_a;
	search->substring_ohm = -voltage_slope / current.slope;
	search->substring_v = voltage_v + current.value * search->substring_ohm;
	return current;
}

static struct tangent string_excess_v(double current_a, void *context)
{
	struct search *const search = context;
	struct tangent excess = { -search->voltage_v, 0 };

	search->current_a = current_a;
	for (size_t k = 0; k < search->kind->section_count; k++) {
		struct section *const section = &search->kind->sections[k];
		const double scale_v = section->diode.nnsvth_v;

		search->section = section;
		section->junction_v = newton_falling_root(
			substring_excess_a, search, section->junction_v,
			2 * scale_v, JUNCTION_TOLERANCE * scale_v);
		excess.value += section->count * search->substring_v;
		excess.slope -= section->count * search->substring_ohm;
	}
	search->string_ohm = -excess.slope;
	return excess;
}

static void solve_strings(struct search *search, double voltage_v)
{
	struct solar_array *const array = search->array;

	search->voltage_v = voltage_v;
	search->array_a = search->array_s = 0;
	for (size_t k = 0; k < array->kind_count; k++) {
		struct string_kind *const kind = &array->kinds[k];
		const double scale_a = array->string_isc_a;

		search->kind = kind;
		kind->current_a = newton_falling_root(
			string_excess_v, search, kind->current_a, scale_a / 8,
			STRING_TOLERANCE * scale_a);
		search->array_a += kind->count * kind->current_a;
		search->array_s += kind->count / search->string_ohm;
	}
}

/* Even light, no stored charge, no reverse bias: the closed form serves. */
static bool solve_evenly(struct search *search, double voltage_v)
{
	const struct solar_array *const array = search->array;

	if (array->section_count > 1 || voltage_v < 0 ||
	    cell_stores_charge(&array->capacitance))
		return false;

	const struct diode whole =
		diode_scaled(&array->sections->diode, array->sections->count,
			     array->kinds->count);

	search->array_a = diode_current_a(&whole, voltage_v);
	search->array_s =
		1 / diode_resistance_ohm(&whole, voltage_v, search->array_a);
	return true;
}

static struct tangent load_excess_v(double voltage_v, void *context)
{
	struct search *const search = context;

	if (!solve_evenly(search, voltage_v))
		solve_strings(search, voltage_v);
	return (struct tangent){
		search->source_v + search->load_ohm * search->array_a -
			voltage_v,
		-search->load_ohm * search->array_s - 1,
	};
}

struct sample solar_array_solve(struct solar_array *array, double source_v,
				double load_ohm, double per_s)
{
	struct search search = {
		.array = array,
		.source_v = source_v,
		.load_ohm = load_ohm,
		.per_s = cell_stores_charge(&array->capacitance) ? per_s : 0,
	};

	array->voltage_v =
		newton_falling_root(load_excess_v, &search,
				    load_ohm == 0 ? source_v : array->voltage_v,
				    array->rated_voc_v / 8,
				    TERMINAL_TOLERANCE * array->rated_voc_v);
	return (struct sample){ array->voltage_v, search.array_a, NAN };
}

double solar_array_current_a(struct solar_array *array, double voltage_v)
{
	return solar_array_solve(array, voltage_v, 0, 0).current_a;
}

static double negative_power_w(double voltage_v, const void *context)
{
	struct solar_array *const *const array = context;

	return -voltage_v * solar_array_current_a(*array, voltage_v);
}

struct key_points solar_array_key_points(struct solar_array *array)
{
	const int points = array->section_count > 1 ? PEAK_SCAN_POINTS : 2;
	const double step_v = array->voc_v / points;
	struct key_points best = { .isc_a = array->isc_a,
				   .voc_v = array->voc_v };
	double before_w = 0, here_w = 0;

	for (int k = 1; k <= points; k++) {
		const double next_w = -negative_power_w(k * step_v, &array);

		if (here_w > before_w && here_w >= next_w) {
			const double peak_v = minimum_find(
				negative_power_w, &array, (k - 2) * step_v,
				k * step_v, 1e-8 * array->voc_v);
			const double peak_w = -negative_power_w(peak_v, &array);

			if (peak_w > best.pmp_w) {
				best.vmp_v = peak_v;
				best.imp_a = peak_w / peak_v;
				best.pmp_w = peak_w;
			}
		}
		before_w = here_w;
		here_w = next_w;
	}
	return best;
}
