#include "loads.h"

#include "cli/array_options.h"
#include "num/stats.h"
#include "pv/charging.h"
#include "pv/transient.h"

#define DEFAULT_TIME_S 0.1
#define ROUNDING_ERROR_A 1e-18
#define DARK_CAPACITANCE_F 0.01

/* The default ramp: from just short of the bypass diodes, or from this voltage
 * per cell where there are none, to a current of this share of Isc. */
#define RAMP_FROM_KNEE_SHARE 0.9
#define RAMP_FROM_CELL_V (-1.0)
#define RAMP_TO_ISC_SHARE (-0.1)

enum { DEFAULT_SAMPLES = 200 };

/* To values that a person would have chosen. */
static double round_digits(double value, int digits, double (*round_to)(double))
{
	const double unit = pow(10, floor(log10(value)) + 1 - digits);

	return round_to(value / unit) * unit;
}

/* The room has been reserved. */
static void record(struct recording *recording,
		   const struct simulator_options *options,
		   struct sample sample)
{
	if (fabs(sample.current_a) < ROUNDING_ERROR_A)
		sample.current_a = 0;
	if (options->two_wire)
		sample.voltage_v -=
			sample.current_a * known_or(options->cable_ohm, 0);
	recording->curve.samples[recording->curve.count++] = sample;
}

static double sample_time_s(const struct recording *recording, size_t index)
{
	return recording->time_s * (double)index /
	       (double)(recording->samples - 1);
}

/* Fill in the capacitor, the time or both, so that the charge just ends. */
static void size_charge(struct recording *recording, struct solar_array *array,
			struct charging_circuit *circuit)
{
	const double wanted_s = known_or(recording->time_s, DEFAULT_TIME_S);

	if (array->isc_a == 0) {
		circuit->capacitance_f =
			known_or(circuit->capacitance_f, DARK_CAPACITANCE_F);
		recording->time_s = wanted_s;
	}
	if (isnan(circuit->capacitance_f))
		circuit->capacitance_f = round_digits(
			wanted_s / charging_per_farad(array, circuit,
						      DEFAULT_VOC_SHARE)
					   .settled_time_s,
			3, floor);
	if (isnan(recording->time_s))
		recording->time_s = round_digits(
			charging_follow(array, circuit, DEFAULT_VOC_SHARE)
				.settled_time_s,
			2, ceil);
	recording->capacitance_f = circuit->capacitance_f;
}

/* The generator is switched off, and the channels watch the capacitor. */
static void record_discharge(struct recording *recording, double charged_v,
			     double resistance_ohm)
{
	const double constant_s = resistance_ohm * recording->capacitance_f;

	recording->discharge_time_s = -log(DISCHARGED_SHARE) * constant_s;
	for (size_t k = 1; k <= recording->samples; k++) {
		const double time_s = recording->discharge_time_s * (double)k /
				      (double)recording->samples;
		const double voltage_v = charged_v * exp(-time_s / constant_s);

		recording->curve.samples[recording->curve.count++] =
			(struct sample){ voltage_v, -voltage_v / resistance_ohm,
					 recording->time_s + time_s };
	}
}

static enum status record_charge(struct recording *recording,
				 struct solar_array *array,
				 const struct simulator_options *options)
{
	struct charging_circuit circuit = { recording->capacitance_f,
					    known_or(options->cable_ohm, 0),
					    known_or(options->precharge_v, 0) };

	if (!charging_check(array, &circuit, DEFAULT_VOC_SHARE))
		return STATUS_USAGE;
	size_charge(recording, array, &circuit);

	struct transient transient = transient_begin(array, array->voc_v);

	transient_connect(&transient, charging_load(&circuit));
	for (size_t k = 0; k < recording->samples; k++)
		record(recording, options,
		       transient_advance(&transient,
					 sample_time_s(recording, k)));
	if (isnan(options->discharge_ohm))
		return STATUS_OK;
	record_discharge(recording, transient.load.voltage_v,
			 options->discharge_ohm);
	if (array->isc_a > 0)
		recording->charge_time_s =
			charging_follow(array, &circuit, DEFAULT_VOC_SHARE)
				.sweep_time_s;
	return STATUS_OK;
}

/* The load lines fan out evenly in angle, from a short to an open circuit, and
 * each step has settled when it is read. */
static void record_resistors(struct recording *recording,
			     struct solar_array *array,
			     const struct simulator_options *options)
{
	const double diagonal_ohm = known_or(array->voc_v / array->isc_a, 1);
	const double last_angle = M_PI / 2 - 1e-4;

	recording->time_s = known_or(recording->time_s, DEFAULT_TIME_S);
	for (size_t k = 0; k < recording->samples; k++) {
		const double time_s = sample_time_s(recording, k);
		const double step_ohm = diagonal_ohm * tan(last_angle * time_s /
							   recording->time_s);
		struct sample sample = solar_array_solve(
			array, 0, step_ohm + known_or(options->cable_ohm, 0),
			0);

		sample.time_s = time_s;
		record(recording, options, sample);
	}
}

static double default_ramp_from_v(const struct solar_array *array)
{
	return array->string_substrings *
	       (isfinite(array->bypass_knee_v)
			? -RAMP_FROM_KNEE_SHARE * array->bypass_knee_v
			: RAMP_FROM_CELL_V * array->substring_cells);
}

static double default_ramp_to_v(struct solar_array *array)
{
	const double source_ohm = 1e6 * array->rated_voc_v / array->isc_a;

	if (array->isc_a == 0)
		return array->rated_voc_v;

	/* A large voltage behind a large resistance is a current source. */
	return solar_array_solve(array,
				 -RAMP_TO_ISC_SHARE * array->isc_a * source_ohm,
				 source_ohm, 0)
		.voltage_v;
}

/* One period of a triangle wave, after one that leaves the start behind. */
static enum status record_ramp(struct recording *recording,
			       struct solar_array *array,
			       const struct simulator_options *options)
{
	const double from_v =
		known_or(options->ramp_from_v, default_ramp_from_v(array));
	const double to_v =
		known_or(options->ramp_to_v, default_ramp_to_v(array));
	const double period_s =
		known_or(1 / options->frequency_hz,
			 known_or(recording->time_s, DEFAULT_TIME_S));
	struct transient transient = transient_begin(array, from_v);
	size_t k = 0;

	if (from_v == to_v) {
		diag("the ramp starts and turns at %g V; give another "
		     "--ramp-from or --ramp-to",
		     from_v);
		return STATUS_USAGE;
	}
	recording->time_s = period_s;
	transient_connect(&transient,
			  (struct load){ known_or(options->cable_ohm, 0),
					 INFINITY, from_v, 0 });
	for (int half = 0; half < 4; half++) {
		const double end_s = (half + 1) * period_s / 2;

		transient.load.slew_vs =
			(half % 2 ? -2 : 2) * (to_v - from_v) / period_s;
		for (; half >= 2 && k < recording->samples; k++) {
			const double time_s = period_s * (double)k /
					      (double)recording->samples;

			if (period_s + time_s > end_s)
				break;
			transient_advance(&transient, period_s + time_s);
			record(recording, options,
			       (struct sample){ transient.now.voltage_v,
						transient.now.current_a,
						time_s });
		}
		transient_advance(&transient, end_s);
	}
	return STATUS_OK;
}

enum status record_sweep(struct recording *recording, struct solar_array *array,
			 const struct simulator_options *options)
{
	const size_t phases = isnan(options->discharge_ohm) ? 1 : 2;
	const enum simulated_load load = simulator_load(options);

	recording->charge_time_s = recording->discharge_time_s = NAN;
	if (recording->samples == 0)
		recording->samples = DEFAULT_SAMPLES;
	if (!curve_reserve(&recording->curve, phases * recording->samples)) {
		diag("out of memory; ask for fewer --samples");
		return STATUS_FAILED;
	}
	if (load == LOAD_CAPACITOR)
		return record_charge(recording, array, options);
	if (load == LOAD_RAMP)
		return record_ramp(recording, array, options);
	record_resistors(recording, array, options);
	return STATUS_OK;
}
