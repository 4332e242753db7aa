#include "fake.h"
#include "ivsweep/drivers/lines_wire.h"

#define CURVE "0,5\n10,4.9\n15,4\n20,0\n"
#define PAIRS " | cut -d, -f2,3 | tail -n +2"

static struct result sweep_with(const char *text, const char *options)
{
	return run("ivsweep --port %s --driver lines --silence 0.3 %s",
		   fake_printer(text)->port, options);
}

Test(lines, the_usual_ways_to_print_a_sample_are_understood)
{
	static const char *const texts[] = {
		"12.3,4.5",
		"12.3, 4.5,",
		"  12.3   4.5 ",
		"12.3\t4.5",
		"12.3;4.5",
		"12,3;4,5",
		"12,3 4,5",
		"12,3\t4,5",
		"+1.23e1,4500E-3",
		"V=12.3 I=4.5",
		"I=4.5 V=12.3",
		"V:12.3,I:4.5",
		"U = 12,3 V; I = 4,5 A",
		"V 12.3 A 4.5",
		"4.5A 12.3V",
		"12.3 V, 4.5 A",
		"12300mV 4500mA",
		"12.3 4500 mA",
		"Voltage: 12.3 V  Current: 4500 mA  Power: 55.35 W",
		"Current (mA): 4500, Voltage (V): 12.3",
		"voltage_mV=12300 current_A=4.5",
		"{\"t\": 17, \"v\": 12.3, \"i\": 4.5}",
		"DATA,12.3,4.5",
		"12.3,4.5,55.35",
		"12:30:01 -> V=12.3 I=4.5",
		"Point 7: 12.3 V 4.5 A",
		"V=12.3V I=4.5A",
		"V12.3 I4.5",
		"A4.5,V12.3",
	};

	for (size_t k = 0; k < sizeof texts / sizeof *texts; k++) {
		const struct lines_reading reading =
			lines_parse(texts[k], &(struct lines_layout){ 0 });

		cr_assert_eq(reading.kind, LINES_SAMPLE, "%s", texts[k]);
		cr_assert(fabs(reading.voltage_v - 12.3) +
					  fabs(reading.current_a - 4.5) <
				  1e-9,
			  "%s", texts[k]);
	}
}

Test(lines, what_is_not_clearly_a_sample_is_none)
{
	static const char *const texts[] = {
		"IV tracer v1.2 (c) 2024",
		"Sweep 1 of 3",
		"Voc=38.1 Isc=9.2",
		"2024-01-05",
		"12:30",
		"# 1 2",
		"115200 8N1",
		"12.34.5,6",
		"12.3,",
		"nan,4.5",
		"12.3,ovf",
		"12.\3773,4.5",
		"1\1772.3,4.5",
		"7,12.3,4.5",
		"Temp: 25.1 Hum: 40",
		"1e999,2",
		"0x10,0x20",
		"12.3 V 4.5 V",
		"12,3;",
		"V1 12.3 I1 4.5",
	};

	for (size_t k = 0; k < sizeof texts / sizeof *texts; k++)
		cr_assert_neq(
			lines_parse(texts[k], &(struct lines_layout){ 0 }).kind,
			LINES_SAMPLE, "%s", texts[k]);
}

Test(lines, a_heading_gives_the_order_and_the_units)
{
	static const char *const headings[] = {
		"time,Current (mA),Voltage (V)", "# t I [mA] U [V]",
		"n\tcurrent_mA\tvolts", "elapsed_us current_mA voltage",
		"Run no,Panel current mA,Panel voltage"
	};

	for (size_t k = 0; k < sizeof headings / sizeof *headings; k++) {
		struct lines_layout layout = { 0 };

		lines_parse(headings[k], &layout);

		const struct lines_reading reading =
			lines_parse("7 4500 12.3", &layout);

		assert_close(reading.voltage_v, 12.3, 1e-12);
		assert_close(reading.current_a, 4.5, 1e-12);
	}
}

Test(lines, a_banner_is_not_taken_for_a_heading)
{
	static const char *const cases[][2] = {
		{ "Current voltage tracer", "12.3,4.5,55.35" },
		{ "Starting I V sweep", "12.3,4.5,55.35,25" },
		{ "Press a key, voltage follows", "12.3,4.5" },
	};

	for (size_t k = 0; k < sizeof cases / sizeof *cases; k++) {
		struct lines_layout layout = { 0 };

		lines_parse(cases[k][0], &layout);
		cr_assert_eq(lines_parse(cases[k][1], &layout).kind,
			     LINES_UNCLEAR, "%s", cases[k][0]);
		lines_parse("I (mA) V", &layout);
		lines_parse(cases[k][0], &layout);
		assert_close(lines_parse("4500,12.3", &layout).current_a, 4.5,
			     1e-12);
	}
}

Test(lines, defaults_pass_over_banners_and_end_on_silence)
{
	const struct fake *const fake = fake_printer(
		"\xfe\x01"
		"Tracer 2.0\r\nRange: 100 V 10 A\r\nBuild 12 2024\r\n"
		"ch 1 gain 2\nch 2 gain 2\nch 3 gain 8\n\v\v\v"
		"0,5\r\n10 4.9\r\n# half way\r\nV=15 I=4\r20;0\r\nMPP: V=15 "
		"I=4\r\nDone\r\n");
	const struct result result =
		run("ivsweep --port %s --driver lines" PAIRS, fake->port);

	cr_assert_str_eq(result.out, CURVE);
	cr_assert_str_empty(result.err);
	cr_assert_str_empty(fake->heard);
}

Test(lines, a_trigger_a_marker_and_scaling)
{
	const struct fake *const fake = fake_printer(
		"9,9\n9,9\n9,9\nEND\n\f10,51\n20,50\n25,41\n\v30,1\nEND 4\n"
		"\f10,51\n20,50\n25,41\n30,1\nEND 4\n");

	cr_assert_str_eq(
		output_of("ivsweep --port %s --driver lines --trigger 'go now' "
			  "--end-marker END --silence 0.1 --count 2 "
			  "--voltage-offset -10V "
			  "--current-gain 0.1 --current-offset -100mA | cut "
			  "-d, -f2,3 | "
			  "tail -n +2 | sed 's/,.*e-1.$/,0/'",
			  fake->port),
		CURVE CURVE);
	cr_assert_str_eq(fake->heard, "go now\ngo now\n");
}

Test(lines, a_count_of_samples_ends_each_sweep)
{
	cr_assert_str_eq(
		sweep_with(CURVE CURVE,
			   "--samples 4 --count 2 | cut -d, -f1 | uniq")
			.out,
		"sweep\n1\n2\n");
}

Test(lines, more_numbers_need_their_columns_named)
{
	const char *const text = "1,5,0\n2,4.9,10\n3,4,15\n4,0,20\n";

	assert_fails(sweep_with(text, "--timeout 1"), 1,
		     "'4,0,20'; give --voltage-column");
	cr_assert_str_eq(
		sweep_with(text, "--voltage-column 3 --current-column 2" PAIRS)
			.out,
		CURVE);
	cr_assert_str_eq(
		sweep_with(
			"n,I (mA),V\n1,5000,0\n2,4900,10\n3,4000,15\n4,0,20\n",
			"--voltage-column 3 --current-column 2" PAIRS)
			.out,
		CURVE);
}

Test(lines, damaged_lines_are_left_out_and_flagged)
{
	const struct result few =
		sweep_with(CURVE CURVE "1\xf7.5,3\n" CURVE, "");
	const struct result many = sweep_with(CURVE "12.\n,3\n" CURVE, "");

	assert_fails(few, 0, "left out 1 damaged line");
	cr_assert_eq(csv_rows(few.out), 12);
	cr_assert(csv_has_flag(few.out, 0, "samples_lost"));
	assert_fails(many, 1, "left out 2 damaged lines");
	assert_fails(sweep_with(CURVE "2\001\n2\002\n2\003\n", ""), 1,
		     "left out 3");
}

Test(lines, a_line_without_its_end_is_no_sample)
{
	cr_assert_str_eq(sweep_with(CURVE "21,0.", PAIRS).out, CURVE);
}

Test(lines, a_sweep_that_does_not_end_properly_is_truncated)
{
	const struct result unplugged =
		sweep_with("0,5\n5,5\n10,4.9\n15,4\n\a", "--silence 10");
	const struct result unmarked =
		sweep_with(CURVE, "--end-marker END --timeout 1");

	assert_fails(unplugged, 1, "disconnected");
	cr_assert(csv_has_flag(unplugged.out, 3, "truncated"));
	cr_assert_str_eq(
		sweep_with(CURVE "\a", "--silence 10" PAIRS " && echo ok").out,
		CURVE "ok\n");
	assert_fails(unmarked, 1, "after the line '20,0'; check --end-marker");
	assert_fails(sweep_with(CURVE, "--samples 5 --timeout 1"), 1,
		     "4 of 5 samples");
	cr_assert(csv_has_flag(unmarked.out, 3, "truncated"));
}

static void chatter(struct fake *fake, const void *text)
{
	for (;;)
		fake_say(fake, "%s", (const char *)text);
}

Test(lines, endless_talk_does_not_hang)
{
	assert_fails(run("ivsweep --port %s --driver lines >/dev/null",
			 fake_start(chatter, CURVE CURVE CURVE CURVE)->port),
		     1, "never paused");
	assert_fails(run("ivsweep --port %s --driver lines --timeout 0.5",
			 fake_start(chatter, "Press the button\n")->port),
		     1, "after the line 'Press the button'");
}
