/* A board that exists only as arithmetic. Its waits take no real time. */
#ifndef IV_SIMULATED_BOARD_H
#define IV_SIMULATED_BOARD_H

#include "board.h"
#include "pv/transient.h"

struct simulated_board {
	struct board board;
	int fd; /* to the host; it must not block */
	struct solar_array *array;
	struct conditions conditions; /* for the sensors */
	struct key_points reference;  /* of the reference modules */
	double cable_ohm, load_ohm, bleed_ohm;

	bool closed[SWITCH_COUNT];
	int32_t string, counts[BOARD_GROUPS_MOST];
	double capacitor_v;
	struct transient charge; /* while the generator charges the bank */
	double time_s;		 /* of the circuit */
	double ahead_s;		 /* of the real clock, by the waits so far */
	bool unheard;		 /* the host has stopped reading */

	/* The first act that would have harmed real parts, or NULL. */
	const char *abuse;
};

/* Every string is this array, which must outlive the board. The caller sets
 * `conditions` and `reference` afterwards. */
void simulated_board_init(struct simulated_board *simulated, int fd,
			  struct solar_array *array, double rated_v,
			  double rated_a);

#endif
