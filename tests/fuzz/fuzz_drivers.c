/* The three drivers, whole, on a port that plays the input as a tracer would.
 * The first byte picks the driver and its options. A line "." waits for the
 * host to speak, and one that starts with '@' is numbered and sealed. */
#include <fcntl.h>
#include <math.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "cli/clock.h"
#include "frontend/frame.h"
#include "ivsweep/driver.h"
#include "ivsweep/interrupt.h"

static struct {
	const char *at, *end;
	int32_t id, index;
	bool waiting;
	double now_s;
} tape;

/* These replace the real ones, so that a time-out takes no time. */
double clock_now_s(void)
{
	return tape.now_s += 1e-5;
}

bool interrupt_pending(void)
{
	return false;
}

bool interrupt_overdue(void)
{
	return false;
}

bool interrupt_sleep_until(double time_s)
{
	tape.now_s = fmax(tape.now_s, time_s);
	return true;
}

static ssize_t play_sealed(char *bytes, const char *line, size_t length)
{
	char words[FRAME_MOST] = { 0 };
	struct frame frame = { .length = 0 };

	memcpy(words, line, length < FRAME_MOST ? length : FRAME_MOST - 1);
	frame_add_number(&frame, tape.id, 0);
	frame_add(&frame, " ");
	frame_add_number(&frame, tape.index++, 0);
	frame_add(&frame, " ");
	frame_add(&frame, words);
	frame_seal(&frame);
	memcpy(bytes, frame.text, frame.length);
	return (ssize_t)frame.length;
}

static ssize_t play(struct port *port, char *bytes, size_t size)
{
	const char *const line = tape.at;
	size_t length = 0;

	(void)port;
	if (tape.waiting) {
		tape.now_s += 0.5;
		return 0;
	}
	if (line == tape.end)
		return -1;
	while (line + length < tape.end && line[length] != '\n' &&
	       length + 1 < size)
		length++;
	tape.at += length + (line + length < tape.end);
	tape.waiting = length == 1 && *line == '.';
	if (length && *line == '@')
		return play_sealed(bytes, line + 1, length - 1);
	memcpy(bytes, line, (size_t)(tape.at - line));
	return tape.waiting ? 0 : tape.at - line;
}

static ssize_t hear(struct port *port, const char *bytes, size_t size)
{
	(void)port;
	if (strstr(bytes, "WRITE") || strstr(bytes, "RELAY") ||
	    strstr(bytes, "SSR"))
		abort();
	tape.id = (int32_t)strtol(bytes, NULL, 10);
	tape.index = 0;
	tape.waiting = false;
	return (ssize_t)size;
}

static void parse_options(struct sweep_options *options, uint8_t choice)
{
	static char *const lines[][5] = {
		{ "--driver=ivswinger2" },
		{ "--driver=ivswinger2", "--samples=20", "--min-isc=0.1" },
		{ "--driver=ivtrace" },
		{ "--driver=ivtrace", "--samples=4" },
		{ "--driver=ivtrace", "--capacitance=1mF", "--time=3ms" },
		{ "--driver=lines" },
		{ "--driver=lines", "--trigger=go", "--end-marker=END" },
		{ "--driver=lines", "--voltage-column=3", "--current-column=1",
		  "--samples=5", "--voltage-gain=1e10" },
	};
	char *argv[8] = { "ivsweep", "--port=tape" };
	enum status status;
	int argc = 2;

	memcpy(argv + argc, lines[choice % 8], sizeof lines[0]);
	while (argv[argc])
		argc++;
	if (!sweep_options_parse(options, argc, argv, &status))
		abort();
}

static void take_sweeps(const struct driver *driver, void *device)
{
	struct sweep sweep = { 0 };

	for (int k = 0; k < 2; k++) {
		sweep_clear(&sweep);
		if (driver->sweep(device, 0, &sweep) == OUTCOME_GOOD &&
		    sweep.curve.count < 2)
			abort();
		for (size_t n = 0; n < sweep.curve.count; n++)
			if (!isfinite(sweep.curve.samples[n].voltage_v) ||
			    !isfinite(sweep.curve.samples[n].current_a))
				abort();
	}
	sweep_release(&sweep);
	driver->close(device);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	static const struct port_kind kind = { .read = play, .write = hear };
	static int ready_fd = -1;
	struct sweep_options options;
	enum status status = STATUS_FAILED;

	if (ready_fd < 0) {
		ready_fd = open("/dev/null", O_RDWR);
		stderr = fdopen(ready_fd, "w");
	}
	if (size == 0)
		return 0;
	memset(&tape, 0, sizeof tape);
	tape.at = (const char *)data + 1;
	tape.end = (const char *)data + size;
	parse_options(&options, data[0]);

	struct link link = { .path = "tape",
			     .port = { .kind = &kind, .fd = ready_fd } };
	void *const device = options.driver->open(&options, &link, &status);

	if (device)
		take_sweeps(options.driver, device);
	sweep_options_release(&options);
	return 0;
}
