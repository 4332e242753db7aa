#include "device.h"

#include "device_reply.h"
#include "device_steps.h"

static struct step_result answer_hello(struct device *device,
				       const char *fields)
{
	(void)fields;
	step_release(device);
	reply_description(device);
	return (struct step_result){ NULL, NULL, 0 };
}

static struct step_result answer_fetch(struct device *device,
				       const char *fields)
{
	(void)fields;
	if (device->sample_count == 0)
		return (struct step_result){ "sequence", NULL, 0 };
	reply_sweep(device);
	return (struct step_result){ NULL, NULL, 0 };
}

static const struct {
	const char *word;
	enum device_state from, to;
	struct step_result (*run)(struct device *device, const char *fields);
} requests[] = {
	{ "HELLO", DEVICE_ANY, DEVICE_SAFE, answer_hello },
	{ "SELECT", DEVICE_SAFE, DEVICE_SELECTED, step_select },
	{ "VOC", DEVICE_SELECTED, DEVICE_RATED, step_voc },
	{ "PROBE", DEVICE_RATED, DEVICE_PROBED, step_probe },
	{ "PRELOAD", DEVICE_PROBED, DEVICE_LOADED, step_preload },
	{ "SHORT", DEVICE_LOADED, DEVICE_SHORTED, step_short },
	{ "BANK", DEVICE_SHORTED, DEVICE_BANKED, step_bank },
	{ "PRECHARGE", DEVICE_BANKED, DEVICE_ARMED, step_precharge },
	{ "SWEEP", DEVICE_ARMED, DEVICE_SAFE, step_sweep },
	{ "FETCH", DEVICE_SAFE, DEVICE_SAFE, answer_fetch },
	{ "SAFE", DEVICE_ANY, DEVICE_SAFE, step_safe },
};

static struct step_result run_request(struct device *device, const char *at)
{
	for (size_t k = 0; k < sizeof requests / sizeof requests[0]; k++) {
		if (!frame_take_word(&at, requests[k].word))
			continue;
		if (requests[k].from != DEVICE_ANY &&
		    requests[k].from != device->state)
			return (struct step_result){ "sequence", NULL, 0 };
		device->state = requests[k].to;
		return requests[k].run(device, at);
	}
	return (struct step_result){ "unknown", NULL, 0 };
}

static void answer(struct device *device)
{
	const char *at = device->request.text;

	/* A digit after the number marks an answer that has been echoed. */
	if (!frame_take_number(&at, &device->request_id) || *at++ != ' ' ||
	    (*at >= '0' && *at <= '9'))
		return;
	device->reply_index = 0;

	const struct step_result result = run_request(device, at);

	if (result.error)
		step_release(device);
	reply_begin(device, result.error ? "ERROR" : "OK");
	if (result.error)
		reply_text(device, "code", result.error);
	if (result.name)
		reply_number(device, result.name, result.millionths,
			     REPLY_MICRO);
	reply_send(device);
	device->answered_us = device->board->now_us(device->board->context);
}

void device_start(struct device *device, const struct board *board,
		  struct device_sample *samples, int32_t capacity)
{
	*device = (struct device){ .board = board,
				   .samples = samples,
				   .sample_capacity = capacity };
	step_release(device);
}

void device_poll(struct device *device)
{
	const struct board *const board = device->board;
	int byte;

	if (device->state != DEVICE_SAFE &&
	    board->now_us(board->context) - device->answered_us >
		    (uint32_t)DEVICE_WATCHDOG_US)
		step_release(device);
	/* A bounded number, so that endless noise cannot starve the watchdog.
	 */
	for (int k = 0;
	     k <= FRAME_MOST && (byte = board->receive(board->context)) >= 0;
	     k++)
		if (frame_receive(&device->request, (char)byte))
			answer(device);
}
