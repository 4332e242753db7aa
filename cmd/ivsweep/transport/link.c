#include "link.h"

#include <math.h>
#include <poll.h>
#include <string.h>

#include "../interrupt.h"
#include "cli/clock.h"
#include "cli/diag.h"
#include "num/stats.h"

/* At a wrong speed about half of all bytes are no text; in text, few are. */
#define NOISE_SHARE 0.15

bool link_open(struct link *link, const char *path, long baud)
{
	*link = (struct link){ .path = path,
			       .baud = baud,
			       .trace = link->trace };
	return port_open(&link->port, path, baud);
}

void link_close(struct link *link)
{
	port_close(&link->port);
}

bool link_can_reset(const struct link *link)
{
	return link->port.kind->reset != NULL;
}

void link_reset(struct link *link)
{
	if (link_can_reset(link))
		link->port.kind->reset(&link->port);
}

static bool may_go_on(const struct link *link)
{
	return !link->gone && !(link->despite_signal ? interrupt_overdue()
						     : interrupt_pending());
}

/* Wait a slice at most; false if there is no reason to try again. */
static bool await_port(struct link *link, short event, double deadline_s)
{
	struct pollfd watch = { .fd = link->port.fd, .events = event };
	const double left_s = deadline_s - clock_now_s();

	if (left_s <= 0 || !may_go_on(link))
		return false;
	poll(&watch, 1, (int)ceil(1e3 * lesser(left_s, INTERRUPT_SLICE_S)));
	return true;
}

/* Replace the input by what has arrived. */
static void receive(struct link *link)
{
	const ssize_t size = link->port.kind->read(&link->port, link->input,
						   sizeof link->input);

	link->gone |= size < 0;
	link->input_next = 0;
	link->input_size = size > 0 ? (size_t)size : 0;
	trace_bytes(&link->trace, '<', link->input, link->input_size);
}

/* True if the byte completes a line. */
static bool take_byte(struct link *link, char byte)
{
	const bool control = (unsigned char)byte < ' ' && byte != '\t';

	link->heard++;
	if (byte == '\n' || byte == '\r') {
		const size_t length = link->line_length;

		link->line[length] = '\0';
		link->line_length = 0;
		return length > 0;
	}
	link->unreadable += control || (unsigned char)byte > '~';
	if (link->line_length + 1 == sizeof link->line)
		link->line[link->line_length - 1] = LINK_DAMAGE;
	else if (control)
		link->line[link->line_length++] = LINK_DAMAGE;
	else
		link->line[link->line_length++] = byte;
	return false;
}

const char *link_read(struct link *link, double deadline_s)
{
	for (;;) {
		while (link->input_next < link->input_size)
			if (take_byte(link, link->input[link->input_next++])) {
				memcpy(link->last_line, link->line,
				       sizeof link->last_line - 1);
				return link->line;
			}
		if (!await_port(link, POLLIN, deadline_s))
			return NULL;
		receive(link);
	}
}

void link_drop_unfinished(struct link *link)
{
	link->line_length = 0;
}

void link_expect(struct link *link)
{
	link->heard = link->unreadable = 0;
	link->last_line[0] = '\0';
}

bool link_write(struct link *link, const char *text, double deadline_s)
{

	if (!may_go_on(link))
		return false;
	while (*text) {
		const ssize_t size =
			link->port.kind->write(&link->port, text, strlen(text));

		link->gone |= size < 0;
		if (size > 0) {
			trace_bytes(&link->trace, '>', text, (size_t)size);
			text += size;
		} else if (!await_port(link, POLLOUT, deadline_s)) {
			return false;
		}
	}
	return true;
}

void link_explain(const struct link *link, const char *awaited,
		  const char *advice)
{
	if (interrupt_pending())
		return;
	if (link->gone)
		diag_at(link->path, 0,
			"the tracer was disconnected before %s; check the "
			"cable and its power",
			awaited);
	else if ((double)link->unreadable > NOISE_SHARE * (double)link->heard)
		diag_at(link->path, 0,
			"noise came instead of %s; check the cable, and that "
			"the tracer runs at %ld baud (--baud)",
			awaited, link->baud);
	else if (link->last_line[0])
		diag_at(link->path, 0,
			"timed out waiting for %s, after the line '%s'; check "
			"--driver, or allow a longer --timeout",
			awaited, link->last_line);
	else if (link->heard > 2)
		diag_at(link->path, 0,
			"timed out waiting for %s, after bytes that form no "
			"line; check --driver and --baud",
			awaited);
	else
		diag_at(link->path, 0,
			"timed out waiting for %s, with no answer; %s", awaited,
			advice);
}
