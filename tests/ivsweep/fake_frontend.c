#include <signal.h>
#include <stdio.h>
#include <stdlib.h>

#include "cli/default_module.h"
#include "cli/option_value.h"
#include "fake.h"
#include "frontend/device.h"
#include "frontend/simulated_board.h"

enum { SAMPLES = 400 };

/* The simulated board comes first, so one context serves it and the faults. */
struct rig {
	struct simulated_board simulated;
	struct board board;
	struct device device;
	struct device_sample samples[SAMPLES];
	struct fake *fake;
	const struct frontend_script *script;
	char request[FRAME_MOST + 2];
	size_t given;
	enum fault acting; /* on the present request */
	bool struck;
};

static int receive(void *context)
{
	struct rig *const rig = context;

	return rig->request[rig->given] ? rig->request[rig->given++] : -1;
}

static void publish(struct rig *rig)
{
	bool live = false;

	for (int which = 0; which < SWITCH_COUNT; which++)
		live |= rig->simulated.closed[which] != (which == SWITCH_BLEED);
	if (rig->simulated.abuse)
		fake_complain(rig->fake, rig->simulated.abuse);
	rig->fake->live = live;
}

/* One bit of a value flips: in the middle of a sweep, else in the first line.
 */
static void send_line(void *context, const char *bytes, size_t size)
{
	struct rig *const rig = context;
	char line[FRAME_MOST + 2];

	publish(rig);
	snprintf(line, sizeof line, "%.*s", (int)size, bytes);
	if (rig->acting == FAULT_ANSWER_GARBLED &&
	    (!strstr(line, "SAMPLE") || strstr(line, " 100 "))) {
		strchr(line, '*')[-1] ^= 1;
		rig->acting = FAULT_NONE;
	}
	if (rig->acting != FAULT_ANSWER_LOST)
		rig->simulated.board.send(context, line, size);
}

static int32_t read_meter(void *context, enum board_meter meter)
{
	struct rig *const rig = context;
	const int32_t reading = rig->simulated.board.read_meter(context, meter);

	if (meter == METER_CURRENT && rig->script->probe_factor > 0 &&
	    !rig->simulated.closed[SWITCH_CHARGE])
		return (int32_t)(reading * rig->script->probe_factor);
	return reading;
}

static void set_switch(void *context, enum board_switch which, bool closed)
{
	struct rig *const rig = context;
	const struct board *const board = &rig->simulated.board;

	board->set_switch(context, which, closed);
	if (which == SWITCH_SHORT && rig->simulated.closed[SWITCH_CHARGE])
		board->wait_until_us(context, board->now_us(context) +
						      rig->script->late_us);
}

static void set_group(void *context, size_t group, int32_t count)
{
	struct rig *const rig = context;
	const int factor = rig->script->bank_factor;

	rig->simulated.board.set_group(context, group,
				       factor ? factor * count : count);
}

static bool read_channel(void *context, size_t channel, int32_t *value)
{
	struct rig *const rig = context;

	return rig->simulated.board.read_channel(context, channel, value) &&
	       (rig->script->fault != FAULT_SENSOR_DEAD || channel > 0);
}

static void send_signal(const struct frontend_script *script)
{
	FILE *const file = fopen(script->pid_path, "r");
	char number[16] = "";

	if (!file)
		return;
	if (fgets(number, sizeof number, file) && strtol(number, NULL, 10) > 1)
		kill((pid_t)strtol(number, NULL, 10), script->signal);
	fclose(file);
}

static void take_request(struct rig *rig, const char *line)
{
	const struct frontend_script *const script = rig->script;
	const bool now = !rig->struck && script->step &&
			 strstr(line, script->step) == strchr(line, ' ') + 1;

	rig->struck |= now;
	if (rig->acting != FAULT_DEAF)
		rig->acting = now ? script->fault : FAULT_NONE;
	snprintf(rig->request, sizeof rig->request, "%s\n",
		 rig->acting == FAULT_DEAF ? "" : line);
	rig->given = 0;
	if (rig->acting == FAULT_REQUEST_GARBLED)
		rig->request[strcspn(line, "*") - 1] ^= 1;
	else if (rig->acting == FAULT_UNPLUGGED)
		fake_unplug(rig->fake);
	else if (rig->acting == FAULT_RESTART)
		device_start(&rig->device, &rig->board, rig->samples, SAMPLES);
	else if (rig->acting == FAULT_SIGNAL)
		send_signal(script);
}

static void build_board(struct rig *rig, struct solar_array *array)
{
	const struct frontend_script *const script = rig->script;
	struct simulated_board *const simulated = &rig->simulated;

	simulated_board_init(simulated, rig->fake->terminal.fd, array,
			     script->rated_v > 0 ? script->rated_v : 100,
			     script->rated_a > 0 ? script->rated_a : 20);
	simulated->conditions = STC;
	simulated->board.facts.simulated = !script->real;
	if (script->range_a > 0)
		simulated->board.facts.range_ua =
			(int32_t)(1e6 * script->range_a);
	if (script->fault == FAULT_BLEEDER_OPEN)
		simulated->bleed_ohm = INFINITY;
	if (script->fault == FAULT_LOAD_OPEN) {
		simulated->load_ohm = 1e6;
		simulated->board.facts.interlock_uv = 20000000;
	}
	rig->board = simulated->board;
	rig->board.receive = receive;
	rig->board.send = send_line;
	rig->board.read_meter = read_meter;
	rig->board.set_switch = set_switch;
	rig->board.set_group = set_group;
	rig->board.read_channel = read_channel;
}

static void serve(struct fake *fake, const void *script)
{
	struct generator_options options;
	struct generator generator;
	struct solar_array array;
	const double light_wm2 = 1000;
	struct rig rig = { .fake = fake, .script = script };

	for (const struct option_spec *spec = generator_options; spec->name;
	     spec++)
		option_reset(spec, (char *)&options + spec->offset);
	simulated_generator(&options, &generator);
	solar_array_build(&array,
			  &(struct array_layout){ &generator, &light_wm2, 1,
						  .cell_temp_c = 25 });
	build_board(&rig, &array);
	device_start(&rig.device, &rig.board, rig.samples, SAMPLES);
	for (;;) {
		const char *const line = fake_hear_within(fake, 20);
		const bool was_live = fake->live;

		if (line)
			take_request(&rig, line);
		device_poll(&rig.device);
		publish(&rig);
		fake->timed_out += !line && was_live && !fake->live;
	}
}

struct fake *fake_frontend(const struct frontend_script *script)
{
	return fake_start(serve, script);
}
