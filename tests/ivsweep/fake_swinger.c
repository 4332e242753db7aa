#include <stdio.h>
#include <stdlib.h>

#include "cli/clock.h"
#include "fake.h"
#include "support/truth.h"

enum { POINTS = 100 };

struct firmware {
	struct fake *fake;
	const struct swinger_script *script;
	bool old, ready;
	long threshold, sweeps;
	double last_go_s;
};

PRINTF_LIKE(2, 3)
static void print(struct firmware *firmware, const char *format, ...)
{
	const struct swinger_script *const script = firmware->script;
	char line[128];
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(line, sizeof line, format, arguments);
	va_end(arguments);

	const bool hit = script->victim && firmware->sweeps <= 1 &&
			 !strncmp(line, script->victim, strlen(script->victim));

	if (!hit || *script->damaged)
		fake_say(firmware->fake, "%s\r\n",
			 hit ? script->damaged : line);
}

static void prompt(struct firmware *firmware)
{
	print(firmware, "Waiting for go message%s",
	      firmware->old ? "" : " or config message");
}

/* By the design's parts: a divider of 21, and 76 times 5 milliohm. */
static void print_points(struct firmware *firmware, double supply_v)
{
	const struct true_device module =
		truth_device(&truth_test_module, 1000, 25);
	const struct key_points truth = truth_key_points(&module);
	const double per_v = 4096 / supply_v / 21,
		     per_a = 4096 / supply_v * 0.38;
	const double swell = 1 / (1 - firmware->script->droop);
	const int count =
		per_a * truth.isc_a > (double)firmware->threshold ? POINTS : 1;

	if (count == 1)
		print(firmware, "Polling for stable Isc timed out");
	print(firmware, "Isc CH0:0 CH1:%.0f", swell * per_a * truth.isc_a);
	for (int k = 0; k < count; k++) {
		const double voltage_v = 0.9995 * truth.voc_v *
					 (1 - pow(1 - (k + 1.0) / POINTS, 2));

		print(firmware, "%d CH0:%.0f CH1:%.0f", k,
		      swell * per_v * voltage_v,
		      swell * per_a * truth_current_a(&module, voltage_v));
	}
	print(firmware, "Voc CH0:%.0f CH1:2", per_v * truth.voc_v);
	print(firmware, "Number of recorded points: %d", count);
}

static void sweep(struct firmware *firmware)
{
	const struct swinger_script *const script = firmware->script;
	const double supply_v = script->supply_v > 0 ? script->supply_v : 5;

	firmware->sweeps++;
	if (!firmware->old)
		print(firmware, "Bandgap total ADC: %.0f iterations: 1000",
		      1.1 / supply_v * 1024 * 1000);
	if (script->sensors)
		fake_say(firmware->fake, "%s", script->sensors);
	print_points(firmware, supply_v);
	firmware->threshold += script->creep;
	print(firmware, "Output complete");
	prompt(firmware);
}

static void configure(struct firmware *firmware, const char *line)
{
	const char *const threshold = strstr(line, "MIN_ISC_ADC ");

	if (threshold)
		firmware->threshold = strtol(strchr(threshold, ' '), NULL, 10);
	else if (strcmp(line, "Config: DUMP_EEPROM") == 0)
		fake_say(firmware->fake, "%s",
			 firmware->script->eeprom ? firmware->script->eeprom
						  : "");
	else if (!strstr(line, "MAX_IV_POINTS "))
		fake_complain(firmware->fake, line);
	print(firmware, "Config processed");
}

static void obey(struct firmware *firmware, const char *line)
{
	const bool go =
		firmware->ready && (firmware->old || strstr(line, "Go"));

	if (strlen(line) > 34 || strchr(line, '\r') ||
	    (go && strcmp(line, "Go") != 0))
		fake_complain(firmware->fake, line);
	if (go && clock_now_s() < firmware->last_go_s + 1)
		fake_complain(firmware->fake, "no time to cool");
	if (go)
		firmware->last_go_s = clock_now_s();
	print(firmware, "Received host message: %s", line);
	if (go) {
		sweep(firmware);
	} else if (!firmware->ready && strstr(line, "Ready")) {
		firmware->ready = true;
		prompt(firmware);
	} else {
		configure(firmware, line);
	}
}

static void serve(struct fake *fake, const void *context)
{
	const struct swinger_script *const script = context;
	const char *const version = script->version ? script->version : "1.4.6";
	struct firmware firmware = { fake, script,
				     .old = strcmp(version, "1.3.3") < 0,
				     .threshold = 100, .last_go_s = -INFINITY };

	print(&firmware, "IV Swinger2 sketch version %s", version);
	for (;;) {
		if (!firmware.ready)
			print(&firmware, "Ready");

		const char *const line = fake_hear_within(fake, 200);

		if (line)
			obey(&firmware, line);
	}
}

struct fake *fake_swinger(const struct swinger_script *script)
{
	return fake_start(serve, script);
}
