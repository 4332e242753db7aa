#include "option_table.h"

#include <string.h>

#define AT(member) offsetof(struct sweep_options, member)

static const char *const driver_names[] = { "ivswinger2", "ivtrace", "lines",
					    NULL };

const struct driver *driver_chosen(int index)
{
	static const struct driver *const drivers[] = { &ivswinger2_driver,
							&ivtrace_driver,
							&lines_driver };

	return drivers[index];
}

static const struct option_spec serial_specs[] = {
	{ "port", OPTION_PORT, AT(port), "PATH",
	  "the tracer's serial port, or a pseudo-terminal", .letter = 0 },
	{ "driver", OPTION_CHOICE, AT(driver_index), "NAME",
	  "the kind of tracer", .choices = driver_names },
	{ "baud", OPTION_COUNT, AT(baud), "N",
	  "line speed (115200; 57600 for ivswinger2)", .least = 50,
	  .most = 4e6 },
	{ "timeout", OPTION_QUANTITY, AT(timeout_s), "TIME",
	  "how long to wait for an answer", .preset = "5s", .unit = UNIT_SECOND,
	  .positive = true, .most = 86400 },
	{ "trace", OPTION_FILE, AT(trace), "FILE",
	  "add all that crosses the wire to this file", .letter = 0 },
	{ 0 },
};

static const struct option_spec mode_specs[] = {
	{ "list-ports", OPTION_SWITCH, AT(list_ports), NULL,
	  "list the serial ports, and stop", .letter = 0 },
	{ "simulate", OPTION_SWITCH, AT(simulate), NULL,
	  "simulate the generator and the tracer", .letter = 0 },
	{ 0 },
};

static const struct option_spec logging_specs[] = {
	{ "count", OPTION_COUNT, AT(count), "N",
	  "sweeps, or scans of --strings; 0 for no end (1; no end with "
	  "--interval)",
	  .most = 1e12 },
	{ "interval", OPTION_QUANTITY, AT(interval_s), "TIME",
	  "from the start of one to the start of the next", .unit = UNIT_SECOND,
	  .most = 1e8 },
	{ "tag", OPTION_TEXTS, AT(tag_list), "NAME=VALUE",
	  "add a column; may be repeated", .letter = 0 },
	{ "output", OPTION_FILE, AT(output), "FILE", "append to this file",
	  .letter = 'o' },
	{ 0 },
};

static const struct option_spec sweep_specs[] = {
	{ "samples", OPTION_COUNT, AT(samples), "N", "samples in a sweep",
	  .least = 2, .most = 1e7 },
	{ "capacitance", OPTION_QUANTITY, AT(capacitance_f), "C",
	  "the load, instead of one sized to --time", .unit = UNIT_FARAD,
	  .positive = true, .most = 1e4 },
	{ "time", OPTION_QUANTITY, AT(time_s), "TIME", "how long to sample",
	  .unit = UNIT_SECOND, .positive = true, .most = 1e4 },
	{ "strings", OPTION_TEXT, AT(strings), "LIST",
	  "scan these strings, such as 1-300 or 2,5,9-12 (ivtrace)",
	  .letter = 0 },
	{ 0 },
};

static const struct option_spec scaling_specs[] = {
	{ "voltage-gain", OPTION_QUANTITY, AT(voltage.gain), "FACTOR",
	  "multiply each voltage by this", .preset = "1" },
	{ "voltage-offset", OPTION_QUANTITY, AT(voltage.offset), "VOLTAGE",
	  "and then add this", .preset = "0V", .unit = UNIT_VOLT },
	{ "current-gain", OPTION_QUANTITY, AT(current.gain), "FACTOR",
	  "multiply each current by this", .preset = "1" },
	{ "current-offset", OPTION_QUANTITY, AT(current.offset), "CURRENT",
	  "and then add this", .preset = "0A", .unit = UNIT_AMPERE },
	{ 0 },
};

static const struct option_spec ivswinger2_specs[] = {
	{ "min-isc", OPTION_QUANTITY, AT(min_isc_a), "CURRENT",
	  "the least current that starts a sweep (about 0.33A)",
	  .unit = UNIT_AMPERE, .positive = true },
	{ "pyranometer-gain", OPTION_QUANTITY, AT(pyranometer_gain), "FACTOR",
	  "W/m2 per mV", .preset = "4.3", .positive = true },
	{ "pyranometer-square", OPTION_QUANTITY, AT(pyranometer_square),
	  "FACTOR", "W/m2 per mV squared", .preset = "0" },
	{ 0 },
};

static const struct option_spec lines_specs[] = {
	{ "trigger", OPTION_TEXT, AT(trigger), "TEXT",
	  "send this line to start a sweep", .letter = 0 },
	{ "end-marker", OPTION_TEXT, AT(end_marker), "TEXT",
	  "a line that starts so ends the sweep", .letter = 0 },
	{ "silence", OPTION_QUANTITY, AT(silence_s), "TIME",
	  "without a marker, a pause this long ends it", .preset = "1s",
	  .unit = UNIT_SECOND, .positive = true, .most = 86400 },
	{ "voltage-column", OPTION_COUNT, AT(voltage_column), "N",
	  "which number of a line is the voltage", .least = 1, .most = 16 },
	{ "current-column", OPTION_COUNT, AT(current_column), "N",
	  "which is the current", .least = 1, .most = 16 },
	{ 0 },
};

static const struct option_group groups[] = {
	{ "Tracer", serial_specs, 0 },
	{ NULL, mode_specs, 0 },
	{ "Logging", logging_specs, 0 },
	{ "Sweep", sweep_specs, 0 },
	{ "Calibration (ivswinger2 and lines)", scaling_specs, 0 },
	{ "Driver ivswinger2", ivswinger2_specs, 0 },
	{ "Driver lines", lines_specs, 0 },
	{ "Simulator (--irradiance and --cell-temp also label a measurement)",
	  simulator_options, AT(simulator) },
	{ GENERATOR_TITLE, generator_options, AT(generator) },
	{ 0 },
};

const struct program sweep_program = {
	.name = "ivsweep",
	.summary = "Measure I-V curves with a tracer on a serial port, or "
		   "simulate them, and write them as CSV.",
	.examples = "ivsweep --simulate --irradiance 850 --cell-temp 47\n"
		    "ivsweep --list-ports\n"
		    "ivsweep --port /dev/ttyACM0 --driver ivswinger2 -o "
		    "roof.csv\n",
	.groups = groups,
};

static bool named(const struct option_spec *spec, const char *name)
{
	return strcmp(spec->name, name) == 0;
}

bool option_applies(const struct option_group *group,
		    const struct option_spec *spec, const struct driver *driver)
{
	const struct option_spec *const specs = group->specs;
	const bool simulated = driver == &simulated_driver;

	if (specs == mode_specs || specs == logging_specs ||
	    named(spec, "samples") || named(spec, "irradiance") ||
	    named(spec, "cell-temp"))
		return true;
	if (specs == serial_specs)
		return !simulated;
	if (named(spec, "strings"))
		return driver == &ivtrace_driver;
	if (specs == sweep_specs || specs == generator_options)
		return simulated || driver == &ivtrace_driver;
	if (specs == scaling_specs)
		return driver == &ivswinger2_driver || driver == &lines_driver;
	if (specs == ivswinger2_specs)
		return driver == &ivswinger2_driver;
	return specs == lines_specs ? driver == &lines_driver : simulated;
}
