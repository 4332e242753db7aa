/* The command line of ivsweep. */
#ifndef IV_SWEEP_OPTIONS_H
#define IV_SWEEP_OPTIONS_H

#include "cli/generator_options.h"
#include "cli/options.h"
#include "io/tags.h"
#include "simulator/simulator.h"

/* Turns what a tracer reports into volts or amperes. */
struct scaling {
	double gain, offset;
};

static inline double scaling_apply(struct scaling scaling, double reported)
{
	return reported * scaling.gain + scaling.offset;
}

struct sweep_options {
	const char *port, *trace, *output, *strings, *trigger, *end_marker;
	int driver_index;
	bool simulate, list_ports;
	long baud, count, samples, voltage_column, current_column;
	double timeout_s, interval_s, capacitance_f, time_s, silence_s;
	double min_isc_a, pyranometer_gain, pyranometer_square;
	struct scaling voltage, current;
	struct string_list tag_list;
	struct generator_options generator;
	struct simulator_options simulator;

	/* What follows from the above. */
	const struct driver *driver; /* NULL with --list-ports */
	bool endless;
	struct tags tags; /* for every sweep */
};

/* True: go on, and call sweep_options_release() at the end. False: exit with
 * *status, since help or an error has been shown. */
bool sweep_options_parse(struct sweep_options *options, int argc, char *argv[],
			 enum status *status);
void sweep_options_release(struct sweep_options *options);

#endif
