/* The device half, with a host and meters that follow the input. A line that
 * starts with '@' is sealed, and "=" and three digits sets the three meters.
 * Whatever they do, no switch may move when it must not. */
#include <stdlib.h>
#include <string.h>

#include "frontend/device.h"

enum { INTERLOCK_UV = 40000000, EMPTY_UV = 500000, SAMPLES = 8 };

struct rig {
	struct frame line;
	size_t given;
	int32_t meters[3];
	uint32_t now_us;
	bool closed[SWITCH_COUNT];
};

static void require(bool condition)
{
	if (!condition)
		abort();
}

static int receive(void *context)
{
	struct rig *const rig = context;

	return rig->given < rig->line.length
		       ? (uint8_t)rig->line.text[rig->given++]
		       : -1;
}

static void send_bytes(void *context, const char *bytes, size_t size)
{
	struct frame heard = { .length = 0 };

	(void)context;
	for (size_t k = 0; k < size; k++)
		require(frame_receive(&heard, bytes[k]) == (k + 1 == size));
}

static uint32_t now_us(void *context)
{
	return ((struct rig *)context)->now_us += 50000;
}

static void wait_until_us(void *context, uint32_t time_us)
{
	(void)context, (void)time_us;
}

static void select_string(void *context, int32_t string)
{
	require(string <= 9 &&
		!((struct rig *)context)->closed[SWITCH_CONNECT]);
}

static void set_switch(void *context, enum board_switch which, bool closed)
{
	struct rig *const rig = context;

	require(!closed || which != SWITCH_SHORT ||
		rig->meters[METER_VOLTAGE] < INTERLOCK_UV);
	rig->closed[which] = closed;
}

static void set_group(void *context, size_t group, int32_t count)
{
	const struct rig *const rig = context;

	require(group < 2 && count <= 3 &&
		labs(rig->meters[METER_CAPACITOR]) < EMPTY_UV);
}

static int32_t read_meter(void *context, enum board_meter meter)
{
	return ((struct rig *)context)->meters[meter];
}

static bool read_channel(void *context, size_t channel, int32_t *value)
{
	*value = ((struct rig *)context)->meters[channel];
	return *value != 0;
}

static void play_line(struct rig *rig, const char *line, size_t length)
{
	static const int32_t levels[8] = { 0,	      1,	-5000000,
					   9000000,   50000000, 200000000,
					   INT32_MAX, INT32_MIN };
	const bool sealed = length && *line == '@' && length < FRAME_MOST - 5;

	if (length == 4 && *line == '=')
		for (size_t k = 0; k < 3; k++)
			rig->meters[k] = levels[line[k + 1] & 7];
	rig->given = 0;
	rig->line.length = length - sealed;
	memcpy(rig->line.text, line + sealed, rig->line.length);
	if (sealed)
		frame_seal(&rig->line);
	else if (length < FRAME_MOST)
		rig->line.text[rig->line.length++] = '\n';
}

static const struct board_group groups[] = { { 1000, 3 }, { 470000, 3 } };
static const char *const channels[] = { "wind_ms" };
static const struct board_facts facts = {
	.name = "rig",
	.rated_uv = 100000000,
	.rated_ua = 10000000,
	.range_uv = 120000000,
	.range_ua = 12000000,
	.interlock_uv = INTERLOCK_UV,
	.empty_uv = EMPTY_UV,
	.precharge_uv = -5000000,
	.strings = 9,
	.period_us = 10,
	.window_us = 1000000,
	.load_us = 100000,
	.patience_us = 500000,
	.groups = groups,
	.group_count = 2,
	.channels = channels,
	.channel_count = 1,
};

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct rig rig = { .now_us = UINT32_MAX - 1000000 };
	const struct board board = { facts,	    &rig,	 receive,
				     send_bytes,    now_us,	 wait_until_us,
				     select_string, set_switch,	 set_group,
				     read_meter,    read_channel };
	struct device_sample samples[SAMPLES];
	struct device device;

	device_start(&device, &board, samples, SAMPLES);
	for (size_t start = 0, end; start < size; start = end + 1) {
		for (end = start; end < size && data[end] != '\n' &&
				  end - start < FRAME_MOST;)
			end++;
		play_line(&rig, (const char *)data + start, end - start);
		device_poll(&device);
	}
	rig.now_us += DEVICE_WATCHDOG_US;
	device_poll(&device);
	for (int which = 0; which < SWITCH_COUNT; which++)
		require(rig.closed[which] == (which == SWITCH_BLEED));
	return 0;
}
