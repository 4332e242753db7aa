/* The device half of ivtrace-protocol(7), in freestanding C: no heap, no
 * floats and no library. Firmware is device.c, device_reply.c, device_steps.c,
 * frame.c, a struct board, and:
 *
 *	static struct device_sample samples[400];
 *	static struct device device;
 *
 *	device_start(&device, &board, samples, 400);
 *	for (;;)
 *		device_poll(&device);
 */
#ifndef IV_DEVICE_H
#define IV_DEVICE_H

#include "board.h"
#include "frame.h"

/* This long after the last request, the device makes itself safe. */
#define DEVICE_WATCHDOG_US INT32_C(2000000)

/* Each request is allowed in one state only, and leads to the next. */
enum device_state {
	DEVICE_SAFE,
	DEVICE_SELECTED,
	DEVICE_RATED,
	DEVICE_PROBED,
	DEVICE_LOADED,
	DEVICE_SHORTED,
	DEVICE_BANKED,
	DEVICE_ARMED,
	DEVICE_ANY, /* for the requests that are always allowed */
};

struct device_sample {
	int32_t time_us, voltage_uv, current_ua;
};

struct device {
	const struct board *board;
	enum device_state state;
	uint32_t answered_us;
	struct frame request, reply;
	int32_t request_id, reply_index;

	/* The last sweep, until a string is selected again. */
	struct device_sample *samples;
	int32_t sample_count, sample_capacity;
	int32_t channels[BOARD_CHANNELS_MOST];
	bool channel_known[BOARD_CHANNELS_MOST];
};

/* Put the board in the safe state. It and the samples outlive the device. */
void device_start(struct device *device, const struct board *board,
		  struct device_sample *samples, int32_t capacity);

/* Answer a request if one has arrived, and mind the watchdog. Call it at least
 * ten times a second. */
void device_poll(struct device *device);

#endif
