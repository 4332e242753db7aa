/* ivtrace-frontend: the device half on a simulated board, served on a
 * pseudo-terminal, for trying a serial sweep without hardware. */
#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "cli/array_options.h"
#include "cli/default_module.h"
#include "cli/option_value.h"
#include "device.h"
#include "num/stats.h"
#include "simulated_board.h"
#include "terminal.h"

#define AT(member) offsetof(struct frontend_options, member)

enum { SAMPLES_MOST = 2000, POLL_MS = 20, CANNOT_RUN = 127, SIGNALLED = 128 };

struct frontend_options {
	struct quantity_list irradiance_wm2;
	double cell_temp_c, rated_v, rated_a;
	struct generator_options generator;
	struct string_list command;
};

static const struct option_spec board_specs[] = {
	{ "irradiance", OPTION_QUANTITIES, AT(irradiance_wm2), "G[,G...]",
	  "one value, one per module or one per substring",
	  .unit = UNIT_IRRADIANCE, .most = 1e6 },
	{ "cell-temp", OPTION_QUANTITY, AT(cell_temp_c), "TEMP", "of the cells",
	  .preset = "25", .unit = UNIT_CELSIUS, .least = -100, .most = 150 },
	{ "rated-voltage", OPTION_QUANTITY, AT(rated_v), "VOLTAGE",
	  "the most that the board accepts", .preset = "1500V",
	  .unit = UNIT_VOLT, .least = 1, .most = 1700 },
	{ "rated-current", OPTION_QUANTITY, AT(rated_a), "CURRENT",
	  "the same, for the current", .preset = "1000A", .unit = UNIT_AMPERE,
	  .least = 0.01, .most = 1700 },
	{ 0 },
};

static const struct option_group option_groups[] = {
	{ "Board", board_specs, 0 },
	{ GENERATOR_TITLE, generator_options, AT(generator) },
	{ 0 },
};

static const struct program program = {
	.name = "ivtrace-frontend",
	.operands = "[-- COMMAND...]",
	.summary = "Serve a simulated tracer on a pseudo-terminal: for as long "
		   "as COMMAND runs, in which {} stands for the port; or else "
		   "print the port, and serve until interrupted.",
	.examples = "ivtrace-frontend -- ivsweep --port {} --driver ivtrace\n"
		    "ivtrace-frontend --series 8 --irradiance 700\n",
	.groups = option_groups,
};

/* The process, or -1 after a message. */
static pid_t start_command(struct string_list *command, const char *path)
{
	for (size_t k = 0; k < command->count; k++)
		if (strcmp(command->items[k], "{}") == 0)
			command->items[k] = path;
	if (!string_list_add(command, NULL))
		return -1;

	const pid_t child = fork();
	char *const *words; /* execvp() changes none of them */

	memcpy(&words, &command->items, sizeof words);
	if (child == 0)
		execvp(words[0], words);
	if (child <= 0)
		diag("cannot run '%s': %s; put it on the PATH, or give its "
		     "directory",
		     words[0], strerror(errno));
	if (child == 0)
		_exit(CANNOT_RUN);
	/* At Ctrl-C the command still needs the board, to make it safe. */
	signal(SIGINT, SIG_IGN);
	return child;
}

/* Until the command ends, if there is one; returns its status. */
static int serve(struct simulated_board *simulated, pid_t command)
{
	struct device_sample samples[SAMPLES_MOST];
	struct pollfd request = { .fd = simulated->fd, .events = POLLIN };
	struct device device;
	int status = 0;

	device_start(&device, &simulated->board, samples, SAMPLES_MOST);
	while (!command || waitpid(command, &status, WNOHANG) == 0) {
		poll(&request, 1, POLL_MS);
		device_poll(&device);
		if (simulated->abuse)
			diag("the firmware %s; that would harm a real board",
			     simulated->abuse);
		simulated->abuse = NULL;
	}
	return WIFEXITED(status) ? WEXITSTATUS(status)
				 : SIGNALLED + WTERMSIG(status);
}

/* The sensors and the reference modules stand in the open. */
static void place_sensors(struct simulated_board *simulated,
			  const struct array_layout *layout)
{
	struct conditions *const conditions = &simulated->conditions;

	conditions->cell_temp_c = layout->cell_temp_c;
	for (size_t k = 0; k < layout->irradiance_count; k++)
		conditions->irradiance_wm2 = greater(conditions->irradiance_wm2,
						     layout->irradiance_wm2[k]);

	const struct diode module =
		module_model_at(&layout->generator->model, *conditions);

	if (conditions->irradiance_wm2 > 0)
		simulated->reference = diode_key_points(&module);
}

static int run_board(struct frontend_options *options,
		     const struct array_layout *layout,
		     struct solar_array *array)
{
	struct simulated_board simulated;
	struct terminal terminal;
	pid_t command = 0;

	if (!terminal_open(&terminal)) {
		diag("cannot make a pseudo-terminal: %s; is /dev/pts mounted?",
		     strerror(errno));
		return STATUS_FAILED;
	}
	simulated_board_init(&simulated, terminal.fd, array, options->rated_v,
			     options->rated_a);
	place_sensors(&simulated, layout);
	if (options->command.count) {
		command = start_command(&options->command, terminal.path);
	} else {
		puts(terminal.path);
		fflush(stdout);
		diag("serving until interrupted; try: ivsweep --port %s "
		     "--driver ivtrace",
		     terminal.path);
	}

	const int status =
		command < 0 ? STATUS_FAILED : serve(&simulated, command);

	terminal_close(&terminal);
	return status;
}

static int run_frontend(struct frontend_options *options)
{
	struct generator generator;
	struct array_layout layout = { .generator = &generator };
	struct solar_array array;
	int status = (int)simulated_generator(&options->generator, &generator);

	if (status != STATUS_OK)
		return status;
	if (!light_resolve(&layout, &options->irradiance_wm2,
			   options->cell_temp_c))
		return STATUS_USAGE;
	if (solar_array_build(&array, &layout)) {
		status = run_board(options, &layout, &array);
	} else {
		diag("out of memory");
		status = STATUS_FAILED;
	}
	solar_array_release(&array);
	return status;
}

int main(int argc, char *argv[])
{
	struct frontend_options options = { 0 };
	enum status status;

	if (!options_parse(&program, argc, argv, &options, &options.command,
			   &status))
		return (int)status;

	const int exit_status = run_frontend(&options);

	options_release(&program, &options, &options.command);
	return exit_status;
}
