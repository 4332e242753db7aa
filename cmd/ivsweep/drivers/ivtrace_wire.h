/* The lines of ivtrace-protocol(7), as the host writes and reads them. */
#ifndef IV_IVTRACE_WIRE_H
#define IV_IVTRACE_WIRE_H

#include "io/tags.h"
#include "pv/bank.h"
#include "pv/curve.h"

enum {
	WIRE_PROTOCOL = 1,
	WIRE_ID_MOST = 65535,
	WIRE_GROUPS_MOST = 16,
	WIRE_GROUP_COUNT_MOST = 999,
	WIRE_CHANNELS_MOST = 16,
	WIRE_SAMPLES_MOST = 1000000,
	WIRE_NAME_SIZE = 33,
};

/* Add the line for a request such as "SELECT string=3". */
void wire_add_request(struct text *out, long id, const char *request);

/* What a device tells of itself. A number that it left out is NAN. */
struct wire_description {
	double protocol, simulated, strings;
	double rated_v, rated_a, interlock_v, empty_v, precharge_v;
	double range_v, range_a;
	double samples, period_s, window_s, patience_s;
	struct bank_row groups[WIRE_GROUPS_MOST];
	size_t group_count;
};

/* Whether it has all that a host needs, within reason. */
bool wire_description_is_usable(const struct wire_description *description);

/* The answer to one request. All zeroes is ready for wire_answer_begin(). */
struct wire_answer {
	long id, next_index;
	bool damaged;		    /* a line is missing or makes no sense */
	char error[WIRE_NAME_SIZE]; /* the code; empty after OK */
	double voltage_v, current_a, capacitor_v;
	struct wire_description description;
	struct tags channels; /* announced, or with their readings */
	struct curve curve;
};

enum wire_progress {
	WIRE_IGNORED, /* noise, or part of another answer */
	WIRE_BUSY,
	WIRE_SAMPLE,
	WIRE_OTHER,
	WIRE_ENDED,
};

void wire_answer_begin(struct wire_answer *answer, long id);
enum wire_progress wire_answer_take(struct wire_answer *answer,
				    const char *line);
void wire_answer_release(struct wire_answer *answer);

#endif
