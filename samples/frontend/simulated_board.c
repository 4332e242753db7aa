#include "simulated_board.h"

#include <math.h>
#include <poll.h>
#include <unistd.h>

#include "cli/clock.h"
#include "io/sweep.h"
#include "num/array.h"
#include "num/stats.h"

#define INTERLOCK_V 40.0
#define EMPTY_V 0.05
#define HEADROOM 1.25	     /* of the meters and the load, over the ratings */
#define CABLE_DROP 0.01	     /* at Isc, as a share of Voc */
#define STRAY_F 1e-6	     /* with every capacitor switched out */
#define PRECHARGE_TAU_S 0.02 /* of the supply into the bank */
#define WIND_MS 1.5
#define HEATING_K 20.0 /* of the cells over the air, in full sun */
enum { SEND_PATIENCE_MS = 100 };

/* The bank of NASA TM-82967. */
static const struct board_group groups[] = {
	{ 2500000, 24 }, { 860000, 4 }, { 420000, 4 },
	{ 220000, 4 },	 { 140000, 4 }, { 50000, 4 },
};

static const char *const channels[] = {
	TAG_IRRADIANCE, TAG_CELL_TEMP, TAG_AMBIENT_TEMP,
	TAG_WIND,	TAG_REF_ISC,   TAG_REF_VOC,
};

static int32_t millionths(double value)
{
	return (int32_t)lround(clamp(1e6 * value, -INT32_MAX, INT32_MAX));
}

static void note_abuse(struct simulated_board *simulated, bool happened,
		       const char *what)
{
	if (happened && !simulated->abuse)
		simulated->abuse = what;
}

static double bank_f(const struct simulated_board *simulated)
{
	double sum_f = 0;

	for (size_t k = 0; k < COUNT_OF(groups); k++)
		sum_f += 1e-9 * groups[k].capacitance_nf * simulated->counts[k];
	return greater(sum_f, STRAY_F);
}

static bool is_charging(const struct simulated_board *simulated)
{
	return simulated->closed[SWITCH_CONNECT] &&
	       simulated->closed[SWITCH_CHARGE] &&
	       !simulated->closed[SWITCH_SHORT];
}

static void pass_time(struct simulated_board *simulated, double span_s)
{
	const double supply_v = 1e-6 * simulated->board.facts.precharge_uv;
	struct transient *const charge = &simulated->charge;

	if (!(span_s > 0))
		return;
	simulated->time_s += span_s;
	if (is_charging(simulated)) {
		transient_advance(charge, charge->now.time_s + span_s);
		simulated->capacitor_v = charge->load.voltage_v;
	} else if (simulated->closed[SWITCH_PRECHARGE]) {
		simulated->capacitor_v =
			supply_v + (simulated->capacitor_v - supply_v) *
					   exp(-span_s / PRECHARGE_TAU_S);
	} else if (simulated->closed[SWITCH_BLEED]) {
		simulated->capacitor_v *= exp(
			-span_s / (simulated->bleed_ohm * bank_f(simulated)));
	}
}

/* During a charge the real clock is ignored, so that a busy computer cannot
 * disturb the times of the samples. */
static uint32_t now_us(void *context)
{
	struct simulated_board *const simulated = context;

	if (is_charging(simulated))
		simulated->ahead_s = simulated->time_s - clock_now_s();
	else
		pass_time(simulated, clock_now_s() + simulated->ahead_s -
					     simulated->time_s);
	return (uint32_t)llround(1e6 * simulated->time_s);
}

static void wait_until_us(void *context, uint32_t time_us)
{
	struct simulated_board *const simulated = context;
	const uint32_t left_us = time_us - now_us(context);

	if (left_us > INT32_MAX)
		return;
	simulated->ahead_s += 1e-6 * left_us;
	pass_time(simulated, 1e-6 * left_us);
}

static struct sample operating_point(struct simulated_board *simulated)
{
	const bool *const closed = simulated->closed;

	if (!simulated->string)
		return (struct sample){ 0 };
	if (is_charging(simulated))
		return simulated->charge.now;
	if (!closed[SWITCH_CONNECT] ||
	    !(closed[SWITCH_SHORT] || closed[SWITCH_LOAD]))
		return (struct sample){ .voltage_v = simulated->array->voc_v };
	return solar_array_solve(
		simulated->array, 0,
		simulated->cable_ohm +
			(closed[SWITCH_SHORT] ? 0 : simulated->load_ohm),
		0);
}

static void check_closing(struct simulated_board *simulated,
			  enum board_switch which)
{
	const bool *const closed = simulated->closed;

	note_abuse(simulated,
		   which == SWITCH_SHORT &&
			   operating_point(simulated).voltage_v >= INTERLOCK_V,
		   "shorted above the interlock voltage");
	note_abuse(simulated,
		   which == SWITCH_CONNECT &&
			   millionths(simulated->array->voc_v) >
				   simulated->board.facts.rated_uv,
		   "connected above the rated voltage");
	note_abuse(simulated,
		   which == SWITCH_CHARGE &&
			   (simulated->capacitor_v > EMPTY_V ||
			    closed[SWITCH_PRECHARGE]),
		   "joined a live bank to the short");
}

static void set_switch(void *context, enum board_switch which, bool closed)
{
	struct simulated_board *const simulated = context;
	const bool was_charging = is_charging(simulated);
	const struct sample before = operating_point(simulated);

	if (closed && !simulated->closed[which])
		check_closing(simulated, which);
	simulated->closed[which] = closed;
	if (was_charging || !is_charging(simulated))
		return;
	simulated->charge = transient_begin(simulated->array, before.voltage_v);
	transient_connect(&simulated->charge,
			  (struct load){ simulated->cable_ohm,
					 bank_f(simulated),
					 simulated->capacitor_v, 0 });
}

static void select_string(void *context, int32_t string)
{
	struct simulated_board *const simulated = context;

	note_abuse(simulated, simulated->closed[SWITCH_CONNECT],
		   "changed strings while connected");
	simulated->string = string;
}

static void set_group(void *context, size_t group, int32_t count)
{
	struct simulated_board *const simulated = context;

	note_abuse(simulated, fabs(simulated->capacitor_v) > EMPTY_V,
		   "switched charged capacitors");
	simulated->counts[group] = count;
}

static int32_t read_meter(void *context, enum board_meter meter)
{
	struct simulated_board *const simulated = context;
	const struct board_facts *const facts = &simulated->board.facts;

	if (meter == METER_CAPACITOR)
		return millionths(simulated->capacitor_v);

	const struct sample point = operating_point(simulated);

	return millionths(
		meter == METER_VOLTAGE
			? lesser(point.voltage_v, 1e-6 * facts->range_uv)
			: lesser(point.current_a, 1e-6 * facts->range_ua));
}

static bool read_channel(void *context, size_t channel, int32_t *value)
{
	const struct simulated_board *const simulated = context;
	const struct conditions conditions = simulated->conditions;
	const double readings[COUNT_OF(channels)] = {
		conditions.irradiance_wm2,
		conditions.cell_temp_c,
		conditions.cell_temp_c - HEATING_K * conditions.irradiance_wm2 /
						 STC_IRRADIANCE_WM2,
		WIND_MS,
		simulated->reference.isc_a,
		simulated->reference.voc_v,
	};

	*value = millionths(1e-3 * readings[channel]);
	return true;
}

static int receive(void *context)
{
	const struct simulated_board *const simulated = context;
	unsigned char byte;

	return read(simulated->fd, &byte, 1) == 1 ? byte : -1;
}

/* As on a wire, what nobody reads is lost. */
static void send_bytes(void *context, const char *bytes, size_t size)
{
	struct simulated_board *const simulated = context;
	struct pollfd room = { .fd = simulated->fd, .events = POLLOUT };

	while (size) {
		poll(&room, 1, simulated->unheard ? 0 : SEND_PATIENCE_MS);

		const ssize_t sent = write(simulated->fd, bytes, size);

		simulated->unheard = sent <= 0;
		if (simulated->unheard)
			return;
		bytes += sent;
		size -= (size_t)sent;
	}
}

static struct board_facts board_facts(double voc_v, double rated_v,
				      double rated_a)
{
	return (struct board_facts){
		.name = "ivtrace-frontend",
		.simulated = true,
		.rated_uv = millionths(rated_v),
		.rated_ua = millionths(rated_a),
		.range_uv = millionths(HEADROOM * rated_v),
		.range_ua = millionths(HEADROOM * rated_a),
		.interlock_uv = millionths(INTERLOCK_V),
		.empty_uv = millionths(EMPTY_V),
		.precharge_uv = millionths(-2 * CABLE_DROP * voc_v),
		.strings = 300,
		.period_us = 20,
		.window_us = 5000000,
		.settle_us = 10000,
		.load_us = 100000,
		.patience_us = 10000000,
		.groups = groups,
		.group_count = COUNT_OF(groups),
		.channels = channels,
		.channel_count = COUNT_OF(channels),
	};
}

void simulated_board_init(struct simulated_board *simulated, int fd,
			  struct solar_array *array, double rated_v,
			  double rated_a)
{
	*simulated = (struct simulated_board){
		.board = { board_facts(array->voc_v, rated_v, rated_a),
			   simulated, receive, send_bytes, now_us,
			   wait_until_us, select_string, set_switch, set_group,
			   read_meter, read_channel },
		.fd = fd,
		.array = array,
		.cable_ohm = array->isc_a > 0
				     ? CABLE_DROP * array->voc_v / array->isc_a
				     : 1,
		.load_ohm = INTERLOCK_V / (2 * HEADROOM * rated_a),
		.bleed_ohm = 10,
		.closed[SWITCH_BLEED] = true,
		.ahead_s = -clock_now_s(),
	};
}
