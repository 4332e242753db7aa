#include "device_steps.h"

#include "device_reply.h"

#define WATCH_US UINT32_C(1000)	 /* between looks at a meter */
#define BUSY_US UINT32_C(250000) /* between signs of life */

static const struct step_result done = { NULL, NULL, 0 };
static const struct step_result bad_argument = { "argument", NULL, 0 };

static void set(struct device *device, enum board_switch which, bool closed)
{
	device->board->set_switch(device->board->context, which, closed);
}

static int32_t meter(struct device *device, enum board_meter which)
{
	return device->board->read_meter(device->board->context, which);
}

static uint32_t now_us(struct device *device)
{
	return device->board->now_us(device->board->context);
}

static void wait_until_us(struct device *device, uint32_t time_us)
{
	device->board->wait_until_us(device->board->context, time_us);
}

static int32_t settled_meter(struct device *device, enum board_meter which)
{
	wait_until_us(device, now_us(device) +
				      (uint32_t)device->board->facts.settle_us);
	return meter(device, which);
}

/* Watch a meter until it reads between the bounds, or fail with `error`. */
static struct step_result await(struct device *device, enum board_meter which,
				int32_t low, int32_t high, const char *error)
{
	const struct board_facts *const facts = &device->board->facts;
	const bool bank = which == METER_CAPACITOR;
	const uint32_t limit_us =
		(uint32_t)(bank ? facts->patience_us : facts->load_us);
	const char *const name = bank ? "capacitor_V" : "voltage_V";
	const uint32_t start_us = now_us(device);

	for (uint32_t busy_us = BUSY_US;;) {
		const int32_t reading = meter(device, which);
		const uint32_t spent_us = now_us(device) - start_us;

		if (reading > low && reading < high)
			return (struct step_result){ NULL, name, reading };
		if (spent_us >= limit_us)
			return (struct step_result){ error, name, reading };
		if (spent_us >= busy_us) {
			reply_begin(device, "BUSY");
			reply_send(device);
			busy_us += BUSY_US;
		}
		wait_until_us(device, start_us + spent_us + WATCH_US);
	}
}

static struct step_result await_empty(struct device *device)
{
	const int32_t empty_uv = device->board->facts.empty_uv;

	return await(device, METER_CAPACITOR, -empty_uv, empty_uv, "not_empty");
}

static struct step_result await_interlock(struct device *device)
{
	const int32_t interlock_uv = device->board->facts.interlock_uv;

	return await(device, METER_VOLTAGE, -interlock_uv, interlock_uv,
		     "interlock");
}

static struct step_result check_current(struct device *device)
{
	const int32_t current_ua = settled_meter(device, METER_CURRENT);
	const bool over = current_ua > device->board->facts.rated_ua;

	return (struct step_result){ over ? "over_current" : NULL, "current_A",
				     current_ua };
}

/* The value of a field, if it is a whole number within the bounds. */
static bool take_field(const char *fields, const char *name, int32_t least,
		       int32_t most, int32_t *number)
{
	const char *at = frame_find(fields, name);

	return at && frame_take_number(&at, number) && (!*at || *at == ' ') &&
	       *number >= least && *number <= most;
}

/* In the order of enum board_switch, so that CONNECT breaks no current. */
void step_release(struct device *device)
{
	for (int which = 0; which < SWITCH_COUNT; which++)
		set(device, (enum board_switch)which, which == SWITCH_BLEED);
	device->board->select_string(device->board->context, 0);
	device->state = DEVICE_SAFE;
}

struct step_result step_select(struct device *device, const char *fields)
{
	int32_t string;

	if (!take_field(fields, "string", 1, device->board->facts.strings,
			&string))
		return bad_argument;
	device->sample_count = 0;
	device->board->select_string(device->board->context, string);
	return done;
}

struct step_result step_voc(struct device *device, const char *fields)
{
	const struct board_facts *const facts = &device->board->facts;
	struct step_result result = { NULL, "voltage_V",
				      settled_meter(device, METER_VOLTAGE) };

	(void)fields;
	if (result.millionths > facts->rated_uv ||
	    result.millionths >= facts->range_uv)
		result.error = "over_voltage";
	else if (result.millionths < -facts->empty_uv)
		result.error = "reversed";
	return result;
}

/* The resistor limits the current, so it can be judged before any short. */
struct step_result step_preload(struct device *device, const char *fields)
{
	(void)fields;
	set(device, SWITCH_CONNECT, true);
	set(device, SWITCH_LOAD, true);

	const struct step_result current = check_current(device);

	return current.error ? current : await_interlock(device);
}

static struct step_result close_short(struct device *device)
{
	const struct step_result voltage = await_interlock(device);

	if (voltage.error)
		return voltage;
	set(device, SWITCH_SHORT, true);
	set(device, SWITCH_LOAD, false);
	return check_current(device);
}

struct step_result step_probe(struct device *device, const char *fields)
{
	struct step_result result = step_preload(device, fields);

	if (!result.error)
		result = close_short(device);
	set(device, SWITCH_SHORT, false);
	set(device, SWITCH_LOAD, false);
	return result;
}

struct step_result step_short(struct device *device, const char *fields)
{
	(void)fields;
	return close_short(device);
}

static bool take_counts(const struct board_facts *facts, const char *fields,
			int32_t counts[BOARD_GROUPS_MOST])
{
	const char *at = frame_find(fields, "counts");
	bool any = false;

	if (!at)
		return false;
	for (size_t k = 0; k < facts->group_count; k++) {
		if ((k > 0 && *at++ != ',') ||
		    !frame_take_number(&at, &counts[k]) ||
		    counts[k] > facts->groups[k].count)
			return false;
		any |= counts[k] > 0;
	}
	return any && (!*at || *at == ' ');
}

struct step_result step_bank(struct device *device, const char *fields)
{
	const struct board *const board = device->board;
	int32_t counts[BOARD_GROUPS_MOST] = { 0 };

	if (!take_counts(&board->facts, fields, counts))
		return bad_argument;

	const struct step_result empty = await_empty(device);

	for (size_t k = 0; k < board->facts.group_count && !empty.error; k++)
		board->set_group(board->context, k, counts[k]);
	return empty;
}

struct step_result step_precharge(struct device *device, const char *fields)
{
	const int32_t target_uv = device->board->facts.precharge_uv;

	(void)fields;
	if (target_uv == 0)
		return await_empty(device);
	set(device, SWITCH_BLEED, false);
	set(device, SWITCH_PRECHARGE, true);

	/* A supply behind a resistor never quite gets there. */
	const struct step_result result =
		await(device, METER_CAPACITOR, INT32_MIN,
		      target_uv - target_uv / 10, "precharge");

	set(device, SWITCH_PRECHARGE, false);
	return result;
}

static struct step_result acquire(struct device *device, int32_t count,
				  int32_t period_us)
{
	const uint32_t start_us = now_us(device);

	for (int32_t k = 0; k < count; k++) {
		struct device_sample *const sample = &device->samples[k];

		wait_until_us(device, start_us + (uint32_t)(k * period_us));
		sample->time_us = (int32_t)(now_us(device) - start_us);
		sample->voltage_uv = meter(device, METER_VOLTAGE);
		sample->current_ua = meter(device, METER_CURRENT);
		if (sample->voltage_uv > device->board->facts.rated_uv)
			return (struct step_result){ "over_voltage",
						     "voltage_V",
						     sample->voltage_uv };
	}
	device->sample_count = count;
	return done;
}

struct step_result step_sweep(struct device *device, const char *fields)
{
	const struct board *const board = device->board;
	int32_t count, period_us;

	if (!take_field(fields, "samples", 2, device->sample_capacity,
			&count) ||
	    !take_field(fields, "period_us", board->facts.period_us,
			board->facts.window_us / (count - 1), &period_us))
		return bad_argument;
	set(device, SWITCH_BLEED, false);
	set(device, SWITCH_CHARGE, true);
	set(device, SWITCH_SHORT, false);

	const struct step_result result = acquire(device, count, period_us);

	step_release(device);
	for (size_t k = 0; k < board->facts.channel_count; k++)
		device->channel_known[k] = board->read_channel(
			board->context, k, &device->channels[k]);
	return result;
}

struct step_result step_safe(struct device *device, const char *fields)
{
	(void)fields;
	step_release(device);
	return await_empty(device);
}
