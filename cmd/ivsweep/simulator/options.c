#include "simulator.h"

#include <math.h>

#include "num/array.h"

#define AT(member) offsetof(struct simulator_options, member)

static const char *const load_names[] = {
	[LOAD_CAPACITOR] = "capacitor",
	[LOAD_RESISTOR] = "resistor",
	[LOAD_RAMP] = "ramp",
	NULL,
};

const struct option_spec simulator_options[] = {
	{ "irradiance", OPTION_QUANTITIES, AT(irradiance_wm2), "G[,G...]",
	  "one value, one per module or one per substring",
	  .unit = UNIT_IRRADIANCE, .most = 1e6 },
	{ "cell-temp", OPTION_QUANTITY, AT(cell_temp_c), "TEMP",
	  "of the cells, in °C", .unit = UNIT_CELSIUS, .least = -100,
	  .most = 150 },
	CAPACITANCE_OPTION_SPECS(AT(cell_capacitance)),
	{ "breakdown-voltage", OPTION_QUANTITY, AT(breakdown_v), "VOLTAGE",
	  "of one cell in reverse, such as -15V", .unit = UNIT_VOLT,
	  .least = -1000, .most = -0.1 },
	{ "no-bypass", OPTION_SWITCH, AT(no_bypass), NULL,
	  "leave out the bypass diodes", .letter = 0 },
	{ "load", OPTION_CHOICE, AT(load), "LOAD", "what sweeps the generator",
	  .choices = load_names },
	{ "cable-resistance", OPTION_QUANTITY, AT(cable_ohm), "R",
	  "between generator and load, both ways", .unit = UNIT_OHM,
	  .most = 1e6 },
	{ "two-wire", OPTION_SWITCH, AT(two_wire), NULL,
	  "read the voltage at the load's end of the cable", .letter = 0 },
	{ "precharge", OPTION_QUANTITY, AT(precharge_v), "VOLTAGE",
	  "on the capacitor at the start, such as -24V", .unit = UNIT_VOLT,
	  .least = -1e5, .most = 1e5 },
	{ "discharge-resistance", OPTION_QUANTITY, AT(discharge_ohm), "R",
	  "also record the discharge through this resistor", .unit = UNIT_OHM,
	  .positive = true, .most = 1e9 },
	{ "frequency", OPTION_QUANTITY, AT(frequency_hz), "RATE",
	  "of the ramp, which rises and falls once", .unit = UNIT_HERTZ,
	  .least = 1e-4, .most = 1e6 },
	{ "ramp-from", OPTION_QUANTITY, AT(ramp_from_v), "VOLTAGE",
	  "where the ramp starts and ends", .unit = UNIT_VOLT, .least = -1e6,
	  .most = 1e6 },
	{ "ramp-to", OPTION_QUANTITY, AT(ramp_to_v), "VOLTAGE",
	  "where the ramp turns", .unit = UNIT_VOLT, .least = -1e6,
	  .most = 1e6 },
	{ "noise", OPTION_QUANTITY, AT(noise), "SHARE",
	  "rms, as a share of Isc and Voc, such as 0.2%", .unit = UNIT_SHARE,
	  .most = 0.5 },
	{ "seed", OPTION_COUNT, AT(seed), "N", "picks the noise", .letter = 0 },
	{ "adc-bits", OPTION_COUNT, AT(adc_bits), "N",
	  "resolution of both channels", .least = 2, .most = 32 },
	{ "voltage-range", OPTION_QUANTITY, AT(voltage_range_v), "VOLTAGE",
	  "full scale, where readings clip", .unit = UNIT_VOLT,
	  .positive = true },
	{ "current-range", OPTION_QUANTITY, AT(current_range_a), "CURRENT",
	  "full scale, where readings clip", .unit = UNIT_AMPERE,
	  .positive = true },
	{ 0 },
};

enum simulated_load simulator_load(const struct simulator_options *options)
{
	if (options->load != OPTION_UNSET)
		return (enum simulated_load)options->load;
	return isnan(options->frequency_hz) && isnan(options->ramp_from_v) &&
			       isnan(options->ramp_to_v)
		       ? LOAD_CAPACITOR
		       : LOAD_RAMP;
}

bool simulator_options_check(const struct simulator_options *options,
			     double capacitance_f, double time_s)
{
	const enum simulated_load load = simulator_load(options);
	const struct {
		const char *name;
		double value;
		enum simulated_load load;
	} uses[] = {
		{ "capacitance", capacitance_f, LOAD_CAPACITOR },
		{ "precharge", options->precharge_v, LOAD_CAPACITOR },
		{ "discharge-resistance", options->discharge_ohm,
		  LOAD_CAPACITOR },
		{ "frequency", options->frequency_hz, LOAD_RAMP },
		{ "ramp-from", options->ramp_from_v, LOAD_RAMP },
		{ "ramp-to", options->ramp_to_v, LOAD_RAMP },
	};

	for (size_t k = 0; k < COUNT_OF(uses); k++) {
		if (isnan(uses[k].value) || uses[k].load == load)
			continue;
		diag("--%s is for --load %s, and this is a %s; leave it out",
		     uses[k].name, load_names[uses[k].load], load_names[load]);
		return false;
	}
	if (isnan(options->frequency_hz) || isnan(time_s))
		return true;
	diag("--frequency and --time both set the ramp's period; give one");
	return false;
}
