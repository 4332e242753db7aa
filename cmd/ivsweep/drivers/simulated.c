/* The simulator as one more driver. */
#include "../driver.h"

static void *open_simulated(const struct sweep_options *options,
			    struct link *link, enum status *status)
{
	(void)link;
	return simulator_open(&options->simulator, &options->generator,
			      options->capacitance_f, options->time_s,
			      options->samples, status);
}

static enum outcome sweep_simulated(void *device, long string,
				    struct sweep *sweep)
{
	(void)string;
	if (simulator_sweep(device, sweep))
		return OUTCOME_GOOD;
	sweep_clear(sweep);
	diag("out of memory");
	return OUTCOME_FATAL;
}

static void close_simulated(void *device)
{
	simulator_close(device);
}

const struct driver simulated_driver = { SOURCE_SIMULATED, 0, open_simulated,
					 sweep_simulated, close_simulated };
