/* Requests to an ivtrace device: deadlines, repeats, and words for failures. */
#ifndef IV_IVTRACE_SESSION_H
#define IV_IVTRACE_SESSION_H

#include "../driver.h"
#include "ivtrace_wire.h"

struct session {
	struct link *link;
	double timeout_s;
	struct wire_description device;
	struct tags channels; /* their names */
	struct wire_answer answer;
	struct text place;   /* for messages: the port, and the string */
	double deaf_until_s; /* the device may be sampling until then */
};

/* Greet the device and take its description. False after a message; release
 * the session either way. */
bool session_open(struct session *session, struct link *link, double timeout_s);
void session_release(struct session *session);

/* Have one step done, and leave what it reports in session->answer. A step
 * that switches is never repeated. False after a message. */
bool session_step(struct session *session, const char *format, ...)
	PRINTF_LIKE(2, 3);

/* Fetch the sweep into session->answer, again if it arrives damaged. */
bool session_fetch(struct session *session);

/* Ask for the safe state, even after a signal. OUTCOME_GOOD once the device
 * has confirmed that the bank is empty. */
enum outcome session_make_safe(struct session *session);

#endif
