#include "fake.h"

#include <fcntl.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

#include "support/truth.h"

struct fake *fake_start(void (*serve)(struct fake *fake, const void *script),
			const void *script)
{
	const int zero_fd = open("/dev/zero", O_RDWR);
	struct fake *const fake =
		mmap(NULL, sizeof *fake, PROT_READ | PROT_WRITE, MAP_SHARED,
		     zero_fd, 0);

	cr_assert(fake != MAP_FAILED && terminal_open(&fake->terminal));
	close(zero_fd);
	fake->port = fake->terminal.path;
	fake->test_pid = getpid();

	const pid_t child = fork();

	cr_assert(child >= 0);
	if (child == 0) {
		serve(fake, script);
		for (;;)
			fake_hear(fake);
	}
	close(fake->terminal.fd);
	return fake;
}

static void await_terminal(struct fake *fake, short event, int wait_ms)
{
	struct pollfd watch = { .fd = fake->terminal.fd, .events = event };

	poll(&watch, 1, wait_ms);
	if (getppid() != fake->test_pid)
		_exit(0);
}

const char *fake_hear_within(struct fake *fake, int wait_ms)
{
	static char line[256];
	static size_t length;
	const size_t used = strlen(fake->heard);

	await_terminal(fake, POLLIN, wait_ms);
	while (read(fake->terminal.fd, line + length, 1) == 1) {
		if (line[length] != '\n') {
			length += length + 1 < sizeof line;
		} else if (length) {
			line[length] = '\0';
			length = 0;
			snprintf(fake->heard + used, sizeof fake->heard - used,
				 "%s\n", line);
			return line;
		}
	}
	return NULL;
}

const char *fake_hear(struct fake *fake)
{
	const char *line;

	while (!(line = fake_hear_within(fake, 50)))
		continue;
	return line;
}

void fake_unplug(struct fake *fake)
{
	struct pollfd unread = { .fd = fake->terminal.held_fd,
				 .events = POLLIN };

	/* A hang-up destroys what the host has not read yet. */
	do
		await_terminal(fake, 0, 20);
	while (poll(&unread, 1, 0) > 0);
	close(fake->terminal.fd);
	fake->terminal.fd = -1;
}

void fake_say(struct fake *fake, const char *format, ...)
{
	char text[1024];
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(text, sizeof text, format, arguments);
	va_end(arguments);
	for (const char *at = text; *at;) {
		if (*at == '\f')
			fake_hear(fake);
		else if (*at == '\v')
			poll(NULL, 0, 500);
		else if (*at == '\a')
			fake_unplug(fake);

		const size_t length = strcspn(at, "\f\v\a");
		const ssize_t sent =
			length ? write(fake->terminal.fd, at, length) : 1;

		if (sent > 0)
			at += sent;
		else
			await_terminal(fake, POLLOUT, 50);
	}
}

void fake_complain(struct fake *fake, const char *complaint)
{
	snprintf(fake->complaint, sizeof fake->complaint, "%s", complaint);
}

static void print_text(struct fake *fake, const void *script)
{
	for (const char *at = script; *at; at += strnlen(at, 1000))
		fake_say(fake, "%.1000s", at);
}

struct fake *fake_printer(const char *text)
{
	return fake_start(print_text, text);
}

static void say_recorded(struct fake *fake, const char *line)
{
	char bytes[256];
	size_t length = 0;

	for (; *line != '\n' && length + 1 < sizeof bytes; line++)
		if (*line == '\\')
			bytes[length++] = *++line == 'r' ? '\r' : '\n';
		else
			bytes[length++] = *line;
	fake_say(fake, "%.*s", (int)length, bytes);
}

/* Settings in the recording that the host does not send are passed over with
 * their answers, and those that only the host sends get none. */
static void replay(struct fake *fake, const void *script)
{
	const char *request = "";
	bool answering = true;

	for (const char *line = script; *line; line = strchr(line, '\n') + 1) {
		if (*line == '<' && answering)
			say_recorded(fake, line + 2);
		if (*line != '>')
			continue;

		const bool setting = strncmp(line + 2, "Config", 6) == 0;

		if (answering)
			request = fake_hear(fake);
		while (!setting && *request == 'C')
			request = fake_hear(fake);
		answering = strncmp(line + 2, request, strlen(request)) == 0;
	}
}

struct fake *fake_replayer(const char *path)
{
	return fake_start(replay, read_whole(path));
}

void assert_on_true_curve(const char *csv, double share)
{
	const struct true_device module =
		truth_device(&truth_test_module, 1000, 25);
	const struct key_points truth = truth_key_points(&module);
	const size_t rows = csv_rows(csv);

	cr_assert_gt(rows, 0);
	for (size_t row = 0; row < rows; row += 1 + rows / 250) {
		const double voltage_v = csv_number(csv, row, "voltage_V");
		const double current_a = csv_number(csv, row, "current_A");

		if (voltage_v > truth.vmp_v)
			assert_within(voltage_v,
				      truth_voltage_v(&module, current_a),
				      share * truth.voc_v);
		else
			assert_within(
				current_a,
				truth_current_a(&module, fmax(voltage_v, 0)),
				share * truth.isc_a);
	}
}
