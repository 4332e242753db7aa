/* Lines of text to and from a tracer, with a deadline on every wait. Times are
 * those of clock_now_s(). */
#ifndef IV_LINK_H
#define IV_LINK_H

#include "port.h"
#include "trace.h"

enum { LINK_LINE_SIZE = 256 };

/* Stands in a line for a control character, or for the rest of a long one. */
#define LINK_DAMAGE '\x7f'

struct link {
	const char *path;
	long baud;
	struct port port;
	struct trace trace;
	bool gone;	      /* the device has hung up */
	bool despite_signal;  /* set while the tracer is being made safe */
	double sweep_start_s; /* the driver sets it, for the timestamp */

	char input[4096];
	size_t input_next, input_size;
	char line[LINK_LINE_SIZE];
	size_t line_length; /* of the one still arriving */

	/* What has come since link_expect(), for link_explain(). */
	size_t heard, unreadable;
	char last_line[48];
};

/* False after a message. The trace outlasts a closing. */
bool link_open(struct link *link, const char *path, long baud);
void link_close(struct link *link);

/* Restart the board by DTR, if the port has such a line. */
bool link_can_reset(const struct link *link);
void link_reset(struct link *link);

/* The next line that is not empty, without its CR or LF, valid until the next
 * call. NULL at the deadline, on a signal, or if the device is gone. */
const char *link_read(struct link *link, double deadline_s);

/* Forget a line that never got its end, lest it join the next. */
void link_drop_unfinished(struct link *link);

/* Start to wait for something new: link_explain() looks back to here. */
void link_expect(struct link *link);

/* Send text as it is. False as link_read() gives NULL. */
bool link_write(struct link *link, const char *text, double deadline_s);

/* Say why `awaited` ("the greeting") did not come, unless a signal is the
 * cause. `advice` is for plain silence. */
void link_explain(const struct link *link, const char *awaited,
		  const char *advice);

#endif
