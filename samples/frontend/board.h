/* All that the device half needs from the hardware. To port it, fill in one
 * struct board; ivtrace-protocol(7) has the circuit.
 *
 *   strings -- CONNECT --+--------+-- CHARGE --+---------+--------+
 *                       LOAD    SHORT        bank      BLEED  PRECHARGE
 *                     resistor  diode     capacitors  resistor  supply
 *   ---------------------+--------+------------+---------+--------+
 *
 * Readings are in millionths, so that a small processor needs no floats. */
#ifndef IV_BOARD_H
#define IV_BOARD_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { BOARD_GROUPS_MOST = 16, BOARD_CHANNELS_MOST = 16 };

/* Without power, BLEED must be closed and the others open. */
enum board_switch {
	SWITCH_PRECHARGE,
	SWITCH_CHARGE,
	SWITCH_SHORT,
	SWITCH_LOAD,
	SWITCH_CONNECT,
	SWITCH_BLEED,
	SWITCH_COUNT
};

enum board_meter {
	METER_VOLTAGE,	 /* at the selected string, ahead of CONNECT */
	METER_CURRENT,	 /* out of that string */
	METER_CAPACITOR, /* the voltage across the bank */
};

/* Equal capacitors, of which any number can be switched in. */
struct board_group {
	int32_t capacitance_nf, count;
};

struct board_facts {
	const char *name; /* letters, digits, '-', '_' and '.'; 32 at most */
	bool simulated;
	int32_t rated_uv, rated_ua; /* the most that the switches may see */
	int32_t range_uv, range_ua; /* where the meters clip */
	int32_t interlock_uv;	    /* SHORT closes only below this */
	int32_t empty_uv;	    /* the bank counts as empty below this */
	int32_t precharge_uv;	    /* negative; 0 without such a supply */
	int32_t strings;
	int32_t period_us;   /* the shortest between two samples */
	int32_t window_us;   /* the longest sweep */
	int32_t settle_us;   /* of the slowest switch or meter */
	int32_t load_us;     /* the longest that LOAD can take to pull down */
	int32_t patience_us; /* the longest that the bank can take to empty */
	const struct board_group *groups;
	size_t group_count;
	const char *const *channels; /* column names, such as "wind_ms" */
	size_t channel_count;
};

struct board {
	struct board_facts facts;
	void *context; /* passed to each function */

	/* The next byte from the host, or -1 at once if there is none. */
	int (*receive)(void *context);
	/* May wait for the line, but never for the host to read. */
	void (*send)(void *context, const char *bytes, size_t size);

	/* A clock that wraps round. A time that is past needs no wait. */
	uint32_t (*now_us)(void *context);
	void (*wait_until_us)(void *context, uint32_t time_us);

	void (*select_string)(void *context, int32_t string); /* 0 for none */
	/* Returns when the switch has moved. */
	void (*set_switch)(void *context, enum board_switch which, bool closed);
	void (*set_group)(void *context, size_t group, int32_t count);

	int32_t (*read_meter)(void *context, enum board_meter meter);
	/* In thousandths of the channel's unit; false if the sensor fails. */
	bool (*read_channel)(void *context, size_t channel, int32_t *value);
};

#endif
