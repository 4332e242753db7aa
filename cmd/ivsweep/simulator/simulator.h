/* ivsweep --simulate: a generator, a load and an acquisition, all computed. */
#ifndef IV_SIMULATOR_H
#define IV_SIMULATOR_H

#include <stdbool.h>

#include "cli/capacitance_options.h"
#include "cli/generator_options.h"
#include "io/sweep.h"

enum simulated_load { LOAD_CAPACITOR, LOAD_RESISTOR, LOAD_RAMP };

/* None has a preset, so what was not given can be told. */
struct simulator_options {
	struct quantity_list irradiance_wm2;
	double cell_temp_c;
	struct capacitance_options cell_capacitance;
	double breakdown_v;
	bool no_bypass;

	int load; /* an enum simulated_load */
	double cable_ohm, precharge_v, discharge_ohm;
	bool two_wire;
	double frequency_hz, ramp_from_v, ramp_to_v;

	double noise, voltage_range_v, current_range_a;
	long seed, adc_bits;
};

extern const struct option_spec simulator_options[];

/* As chosen; else the ramp if one of its options is given, else the capacitor.
 */
enum simulated_load simulator_load(const struct simulator_options *options);

/* False after a message, if an option does not go with the load. */
bool simulator_options_check(const struct simulator_options *options,
			     double capacitance_f, double time_s);

struct simulator;

/* Compute the noiseless sweep. The capacitance and the time are NAN, and the
 * samples 0, when not given. NULL after a message, with *status set. */
struct simulator *simulator_open(const struct simulator_options *options,
				 const struct generator_options *generator,
				 double capacitance_f, double time_s,
				 long samples, enum status *status);

/* Replace the sweep's curve by one with fresh noise, and add its tags and
 * flags. False when memory runs out. */
bool simulator_sweep(struct simulator *simulator, struct sweep *sweep);

void simulator_close(struct simulator *simulator);

#endif
