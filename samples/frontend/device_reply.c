#include "device_reply.h"

enum { PROTOCOL_VERSION = 1 };

void reply_begin(struct device *device, const char *word)
{
	struct frame *const reply = &device->reply;

	reply->length = 0;
	frame_add_number(reply, device->request_id, REPLY_WHOLE);
	frame_add(reply, " ");
	frame_add_number(reply, device->reply_index++, REPLY_WHOLE);
	frame_add(reply, " ");
	frame_add(reply, word);
}

void reply_text(struct device *device, const char *name, const char *text)
{
	frame_add(&device->reply, " ");
	frame_add(&device->reply, name);
	frame_add(&device->reply, "=");
	frame_add(&device->reply, text);
}

void reply_number(struct device *device, const char *name, int32_t number,
		  int decimals)
{
	reply_text(device, name, "");
	frame_add_number(&device->reply, number, decimals);
}

void reply_send(struct device *device)
{
	frame_seal(&device->reply);
	device->board->send(device->board->context, device->reply.text,
			    device->reply.length);
}

static void describe_limits(struct device *device)
{
	const struct board_facts *const facts = &device->board->facts;

	reply_begin(device, "RATING");
	reply_number(device, "voltage_V", facts->rated_uv, REPLY_MICRO);
	reply_number(device, "current_A", facts->rated_ua, REPLY_MICRO);
	reply_number(device, "interlock_V", facts->interlock_uv, REPLY_MICRO);
	reply_number(device, "empty_V", facts->empty_uv, REPLY_MICRO);
	reply_number(device, "precharge_V", facts->precharge_uv, REPLY_MICRO);
	reply_send(device);
	reply_begin(device, "RANGE");
	reply_number(device, "voltage_V", facts->range_uv, REPLY_MICRO);
	reply_number(device, "current_A", facts->range_ua, REPLY_MICRO);
	reply_send(device);
	reply_begin(device, "TIMING");
	reply_number(device, "samples", device->sample_capacity, REPLY_WHOLE);
	reply_number(device, "period_s", facts->period_us, REPLY_MICRO);
	reply_number(device, "window_s", facts->window_us, REPLY_MICRO);
	reply_number(device, "patience_s", facts->patience_us, REPLY_MICRO);
	reply_send(device);
}

void reply_description(struct device *device)
{
	const struct board_facts *const facts = &device->board->facts;

	reply_begin(device, "DEVICE");
	reply_number(device, "protocol", PROTOCOL_VERSION, REPLY_WHOLE);
	reply_text(device, "name", facts->name);
	reply_number(device, "simulated", facts->simulated, REPLY_WHOLE);
	reply_number(device, "strings", facts->strings, REPLY_WHOLE);
	reply_send(device);
	describe_limits(device);
	for (size_t k = 0; k < facts->group_count; k++) {
		reply_begin(device, "GROUP");
		reply_number(device, "capacitance_F",
			     facts->groups[k].capacitance_nf, REPLY_NANO);
		reply_number(device, "count", facts->groups[k].count,
			     REPLY_WHOLE);
		reply_send(device);
	}
	for (size_t k = 0; k < facts->channel_count; k++) {
		reply_begin(device, "CHANNEL");
		reply_text(device, "name", facts->channels[k]);
		reply_send(device);
	}
}

void reply_sweep(struct device *device)
{
	const struct board_facts *const facts = &device->board->facts;

	for (int32_t k = 0; k < device->sample_count; k++) {
		const struct device_sample *const sample = &device->samples[k];

		reply_begin(device, "SAMPLE");
		reply_number(device, "t", sample->time_us, REPLY_MICRO);
		reply_number(device, "v", sample->voltage_uv, REPLY_MICRO);
		reply_number(device, "i", sample->current_ua, REPLY_MICRO);
		reply_send(device);
	}
	for (size_t k = 0; k < facts->channel_count; k++) {
		if (!device->channel_known[k])
			continue;
		reply_begin(device, "READING");
		reply_number(device, facts->channels[k], device->channels[k],
			     REPLY_MILLI);
		reply_send(device);
	}
}
