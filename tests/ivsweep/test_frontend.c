/* The device half alone, against a host that does not keep to the rules. */
#include <poll.h>
#include <unistd.h>

#include "fake.h"
#include "frontend/device.h"
#include "ivsweep/drivers/ivtrace_wire.h"

static const char *const sequence[] = {
	"SELECT string=1", "VOC",
	"PROBE",	   "PRELOAD",
	"SHORT",	   "BANK counts=1,0,0,0,0,0",
	"PRECHARGE",	   "SWEEP samples=5 period_us=1000",
};

enum { STEP_COUNT = sizeof sequence / sizeof *sequence };

/* The last line of the answer. */
static const char *ask(const struct fake *fake, const char *request)
{
	struct pollfd answer = { .fd = fake->terminal.held_fd,
				 .events = POLLIN };
	struct frame frame = { .length = 0 };
	struct text line = { 0 };
	char byte;

	wire_add_request(&line, 7, request);
	cr_assert_gt(write(answer.fd, kept(line.bytes), line.length), 0);
	while (poll(&answer, 1, 10000) > 0 && read(answer.fd, &byte, 1) == 1)
		if (frame_receive(&frame, byte) &&
		    (strstr(frame.text, " OK") || strstr(frame.text, " ERROR")))
			return formatted("%s", frame.text);
	return "no answer";
}

static void advance(const struct fake *fake, int steps)
{
	assert_contains(ask(fake, "SAFE"), "OK");
	for (int k = 0; k < steps; k++)
		assert_contains(ask(fake, sequence[k]), "OK");
}

Test(frontend, each_step_is_refused_out_of_turn_and_opens_every_switch)
{
	const struct fake *const fake =
		fake_frontend(&(struct frontend_script){ 0 });

	for (int state = 0; state < STEP_COUNT; state++)
		for (int step = 0; step < STEP_COUNT; step++) {
			if (step == state)
				continue;
			advance(fake, state);
			cr_assert_eq(fake->live, state > 2);
			assert_contains(ask(fake, sequence[step]),
					"ERROR code=sequence");
			cr_assert_not(fake->live);
		}
	cr_assert_str_empty(fake->complaint);
}

Test(frontend, bad_arguments_are_refused)
{
	static const struct {
		int state;
		const char *request;
	} cases[] = {
		{ 0, "SELECT" },
		{ 0, "SELECT string=0" },
		{ 0, "SELECT string=301" },
		{ 0, "SELECT string=4294967297" },
		{ 5, "BANK counts=0,0,0,0,0,0" },
		{ 5, "BANK counts=25,0,0,0,0,0" },
		{ 5, "BANK counts=1,0" },
		{ 5, "BANK counts=1,0,0,0,0,0,0" },
		{ 7, "SWEEP samples=401 period_us=100" },
		{ 7, "SWEEP samples=100 period_us=19" },
		{ 7, "SWEEP samples=3 period_us=2500001" },
	};
	const struct fake *const fake =
		fake_frontend(&(struct frontend_script){ 0 });

	for (size_t k = 0; k < sizeof cases / sizeof *cases; k++) {
		advance(fake, cases[k].state);
		assert_contains(ask(fake, cases[k].request),
				"ERROR code=argument");
		cr_assert_not(fake->live);
	}
	assert_contains(ask(fake, "SAFETY"), "ERROR code=unknown");
}

/* The catalogued check value of CRC-16/IBM-3740, also called CCITT-FALSE. */
Test(frontend, the_checksum_is_the_published_one)
{
	struct frame frame = { .length = 0 };

	frame_add(&frame, "123456789");
	frame_seal(&frame);
	cr_assert_str_eq(formatted("%.*s", (int)frame.length, frame.text),
			 "123456789*29B1\n");
}

Test(frontend, the_manuals_example_has_right_checksums)
{
	const char *const lines =
		output_of("sed -En 's/^(> )?([0-9]+ .*[*])/\\2/p' "
			  "$ROOT/man/ivtrace-protocol.7");
	struct frame frame = { .length = 0 };

	assert_contains(lines, "1 HELLO*");
	for (const char *at = lines; *at; at++)
		cr_assert_eq(frame_receive(&frame, *at), *at == '\n');
}

Test(frontend, no_flipped_bit_passes_either_side)
{
	struct text sealed = { 0 };
	struct wire_answer answer = { 0 };

	wire_add_request(&sealed, 7, "0 SAMPLE t=0.01 v=31.25 i=8.5");
	kept(sealed.bytes);

	char *const line = sealed.bytes + 1;
	const size_t length = sealed.length - 2;

	line[length] = '\0';
	for (size_t bit = 0; bit <= 8 * length; bit++) {
		const bool whole = bit == 8 * length;
		const char mask = (char)(whole ? 0 : 1 << bit % 8);
		struct frame frame = { .length = 0 };

		line[bit / 8] = (char)(line[bit / 8] ^ mask);
		for (size_t k = 0; k < length; k++)
			frame_receive(&frame, line[k]);
		wire_answer_begin(&answer, 7);
		cr_assert_eq(frame_receive(&frame, '\n'), whole);
		cr_assert_eq(wire_answer_take(&answer, line) == WIRE_SAMPLE,
			     whole);
		line[bit / 8] = (char)(line[bit / 8] ^ mask);
	}
	wire_answer_release(&answer);
}

Test(frontend, numbers_are_written_in_fixed_point)
{
	static const struct {
		int32_t number;
		int decimals;
		const char *text;
	} cases[] = {
		{ 0, 6, "0" },		{ 100, 0, "100" },
		{ -500000, 6, "-0.5" }, { 1, 9, "0.000000001" },
		{ 40000000, 6, "40" },	{ INT32_MIN, 9, "-2.147483648" },
	};

	for (size_t k = 0; k < sizeof cases / sizeof *cases; k++) {
		struct frame frame = { .length = 0 };

		frame_add_number(&frame, cases[k].number, cases[k].decimals);
		cr_assert_str_eq(frame.text, cases[k].text);
	}
}

Test(frontend, alone_it_prints_its_port_and_serves_one_host_after_another)
{
	cr_assert_str_eq(
		output_of("mkfifo said; ivtrace-frontend >said & trap \"kill "
			  "$!\" "
			  "EXIT; read -r port <said; for k in 1 2; do ivsweep "
			  "--port $port --driver ivtrace | wc -l; done"),
		"201\n201\n");
	assert_fails(run("ivtrace-frontend -- ./absent"), 127, "cannot run");
}
