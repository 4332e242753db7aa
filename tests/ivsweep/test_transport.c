#include <sys/file.h>
#include <sys/stat.h>
#include <termios.h>
#include <unistd.h>

#include "fake.h"

static const char *const drivers[] = { "ivswinger2", "ivtrace", "lines" };
static const char *const routes[] = { "", WITH_SHIM };

static void assert_port_fails(const char *route, const char *port,
			      const char *driver, const char *message)
{
	const struct result result =
		run("%s ivsweep --port %s --driver %s --timeout 0.4", route,
		    port, driver);

	assert_fails(result, 1, message);
	assert_contains(result.err, formatted("ivsweep: %s: ", port));
	cr_assert_str_empty(result.out);
}

Test(transport, libserialport_resets_the_board_and_sets_the_line)
{
	const struct fake *const fake =
		fake_swinger(&(struct swinger_script){ 0 });
	struct termios settings;

	tcgetattr(fake->terminal.held_fd, &settings);
	settings.c_iflag |= IXON | IXOFF;
	settings.c_cflag |= CSTOPB;
	tcsetattr(fake->terminal.held_fd, TCSANOW, &settings);
	assert_on_true_curve(
		output_of("ln -s %s by-id; " WITH_SHIM
			  "ivsweep --port by-id --driver ivswinger2",
			  fake->port),
		0.001);
	cr_assert_str_eq(read_whole(scratch_path("dtr")), "01");
	tcgetattr(fake->terminal.held_fd, &settings);
	cr_assert_eq(cfgetospeed(&settings), B57600);
	cr_assert_eq(settings.c_iflag & (IXON | IXOFF), 0);
	cr_assert_eq(settings.c_cflag & (CSIZE | CSTOPB | PARENB), CS8);
}

Test(transport, both_routes_take_the_baud_rate)
{
	for (size_t k = 0; k < 2; k++) {
		const struct fake *const fake =
			fake_frontend(&(struct frontend_script){ 0 });
		struct termios settings;

		assert_on_true_curve(
			output_of("%s ivsweep --port %s --driver ivtrace "
				  "--baud 9600",
				  routes[k], fake->port),
			0.002);
		tcgetattr(fake->terminal.held_fd, &settings);
		cr_assert_eq(cfgetospeed(&settings), B9600);
	}
}

Test(transport, libserialport_tells_unplugging_from_silence)
{
	const struct fake *const fake = fake_swinger(&(struct swinger_script){
		.victim = "50 CH0", .damaged = "\a" });

	assert_fails(run(WITH_SHIM
			 "ivsweep --port %s --driver ivswinger2 --timeout 100",
			 fake->port),
		     1, "disconnected");
	assert_port_fails(WITH_SHIM, fake_printer("")->port, "ivswinger2",
			  "no answer");
}

Test(transport, ports_are_listed_with_their_usb_details)
{
	cr_assert_str_eq(
		output_of(PRELOADING("port_list_shim") "ivsweep --list-ports"),
		"port,usb_id,manufacturer,product,serial_number,description,by_"
		"id\n"
		"/dev/ttyFAKE0,2341:0043,\"Acme, Inc.\",Uno,,Uno,\n"
		"/dev/ttyFAKE1,,,,,UART,\n");
}

Test(transport, silence_is_named)
{
	for (size_t k = 0; k < 3; k++)
		assert_port_fails("", fake_printer("")->port, drivers[k],
				  "no answer");
}

Test(transport, noise_suggests_the_baud_rate)
{
	for (size_t k = 0; k < 3; k++)
		assert_port_fails(
			"",
			fake_printer("\xf8\x80x\xfe\n\x1e\x98~\xe0\xe6\x06")
				->port,
			drivers[k], "baud (--baud)");
}

Test(transport, another_kind_of_tracer_is_quoted)
{
	assert_port_fails(
		"",
		fake_printer("IV Swinger2 sketch version 1.4.6\r\nReady\r\n")
			->port,
		"ivtrace", "after the line 'Ready'; check --driver");
}

Test(transport, a_busy_port_is_left_alone)
{
	const struct fake *const fake = fake_printer("");

	cr_assert_eq(flock(fake->terminal.held_fd, LOCK_EX), 0);
	for (size_t k = 0; k < 2; k++)
		assert_port_fails(routes[k], fake->port, "ivswinger2", "busy");
	cr_assert_neq(access(scratch_path("dtr"), F_OK), 0);
}

Test(transport, missing_permission_names_the_dialout_group)
{
	const struct fake *const fake = fake_printer("");
	const char *const humble =
		geteuid() ? "" : "setpriv --bounding-set=-all ";

	cr_assert_eq(chmod(fake->port, 0), 0);
	if (run("%s sh -c '! test -w %s'", humble, fake->port).status != 0)
		cr_skip_test("skipped: cannot give up root's rights");
	for (size_t k = 0; k < 2; k++)
		assert_port_fails(formatted("%s%s", routes[k], humble),
				  fake->port, "lines", "dialout");
}

Test(transport, what_is_no_port_is_refused_and_not_written_to)
{
	write_scratch("notes", "mine\n");
	assert_port_fails("", "absent", "ivtrace", "no such port");
	assert_port_fails("", "notes", "ivtrace", "not a serial port");
	assert_port_fails("", "/dev/null", "ivtrace", "not a serial port");
	cr_assert_str_eq(read_whole(scratch_path("notes")), "mine\n");
}

Test(transport, a_trace_can_be_played_back)
{
	const char *const command = "ivsweep --port %s --driver ivswinger2 "
				    "--trace %s | cut -d, -f1-3";
	const char *const first = output_of(
		command, fake_swinger(&(struct swinger_script){ 0 })->port,
		"wire");

	assert_contains(read_whole(scratch_path("wire")),
			"> Go\\n\n< Received host message: Go\\r\\n\n");
	cr_assert_str_eq(output_of(command,
				   fake_replayer(scratch_path("wire"))->port,
				   "again"),
			 first);
}

Test(transport, a_timed_log_waits_for_a_tracer_to_come_back)
{
	const struct fake *const first =
		fake_printer("\f0,5\n10,4\n20,0\n\f\a");
	const struct fake *const second = fake_printer("\f0,6\n10,5\n20,0\n");
	const struct result result = run("ln -s %s by-id; ivsweep --port by-id "
					 "--driver lines --trigger go "
					 "--samples 3 --count 3 --interval 0.5 "
					 "| { read -r; ln -sf %s by-id; "
					 "cut -d, -f1,3; }",
					 first->port, second->port);

	assert_fails(result, 1, "disconnected");
	cr_assert_str_eq(result.out, "1,5\n1,4\n1,0\n2,6\n2,5\n2,0\n");
}
