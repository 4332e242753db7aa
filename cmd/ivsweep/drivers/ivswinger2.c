/* The IV Swinger 2. Its firmware has commands that hold relays closed or write
 * the EEPROM, and finds "Go" anywhere in a line. So this file, which alone
 * writes to it, sends fixed words and numbers, and never a user's text. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "../interrupt.h"
#include "cli/clock.h"
#include "flaws.h"
#include "ivswinger2_convert.h"
#include "num/stats.h"

/* The bleed resistor needs this long to cool; the firmware does not wait. */
#define REST_S 1.0
#define SETTING_S 0.5 /* a setting is confirmed in about 30 ms */
#define DRAIN_S 0.01
#define RESET_ADVICE "check --port, and press the board's reset button"

enum { DEFAULT_THRESHOLD = 100, DEFAULT_POINTS = 275, POINTS_LEAST = 10 };

struct swinger {
	const struct sweep_options *options;
	struct link *link;
	struct swinger_unit unit;
	struct swinger_eeprom eeprom;
	struct swinger_report report;
	long threshold; /* the counts of current that start a sweep */
	long sweeps;
	double rested_s; /* when the next may start */
	bool takes_commands, complained;
};

static double deadline_s(const struct swinger *swinger)
{
	return clock_now_s() + swinger->options->timeout_s;
}

/* Note what a line tells of the tracer itself. */
static void learn(struct swinger *swinger, const struct swinger_line *line)
{
	struct swinger_unit *const unit = &swinger->unit;
	const double *const values = line->values;

	if (line->kind == SWINGER_BANNER)
		unit->version = (long)lesser(
			SWINGER_VERSION(values[0], values[1], values[2]), 1e9);
	else if (line->kind == SWINGER_EEPROM)
		swinger_eeprom_take(&swinger->eeprom, line);
	else if (line->kind == SWINGER_CAPACITY && values[1] > 0)
		unit->point_limit = values[1];
	else if (line->kind == SWINGER_HAS_PROBE)
		unit->probe_count = (size_t)values[0];
	unit->has_pyranometer |= line->kind == SWINGER_HAS_PYRANOMETER;
	swinger->complained |= line->kind == SWINGER_ERROR ||
			       line->kind == SWINGER_NOT_PROCESSED;
}

/* Read up to a line of either kind; SWINGER_OTHER if none comes. */
static enum swinger_kind await(struct swinger *swinger, enum swinger_kind one,
			       enum swinger_kind other, double until_s)
{
	for (const char *text; (text = link_read(swinger->link, until_s));) {
		const struct swinger_line line = swinger_parse(text);

		learn(swinger, &line);
		if (line.kind == one || line.kind == other)
			return line.kind;
	}
	return SWINGER_OTHER;
}

/* Whether an answer came. Old firmware says "processed" even after an error,
 * so `complained` tells how it went. */
static bool command(struct swinger *swinger, const char *line, double until_s)
{
	swinger->complained = false;
	link_expect(swinger->link);
	return link_write(swinger->link, line, until_s) &&
	       await(swinger, SWINGER_PROCESSED, SWINGER_NOT_PROCESSED,
		     until_s);
}

static bool send_setting(struct swinger *swinger, const char *name, long value,
			 double until_s)
{
	char line[35]; /* old firmware overruns its buffer beyond this */

	snprintf(line, sizeof line, "Config: %s %d\n", name, (int)value);
	return command(swinger, line, until_s);
}

static bool configure(struct swinger *swinger, const char *name, long value)
{
	if (!send_setting(swinger, name, value, deadline_s(swinger)))
		link_explain(swinger->link, "the answer to a setting",
			     RESET_ADVICE);
	else if (swinger->complained)
		diag_at(swinger->link->path, 0,
			"the tracer refused its setting %s; leave out "
			"--samples and --min-isc",
			name);
	else
		return true;
	return false;
}

static bool read_calibration(struct swinger *swinger)
{
	const char *const path = swinger->link->path;
	const long version = swinger->unit.version;
	const bool has_eeprom = !version || version >= SWINGER_VERSION(1, 1, 0);

	if (has_eeprom &&
	    !command(swinger, "Config: DUMP_EEPROM\n", deadline_s(swinger))) {
		link_explain(swinger->link, "the calibration", RESET_ADVICE);
		return false;
	}
	if ((has_eeprom && swinger->complained) ||
	    !swinger_eeprom_is_whole(&swinger->eeprom)) {
		diag_at(path, 0,
			"the calibration arrived damaged; check the cable, and "
			"try again");
		return false;
	}
	if (!swinger_calibrate(&swinger->unit, &swinger->eeprom)) {
		diag_at(path, 0,
			"the calibration holds impossible values; write it "
			"anew with the IV Swinger 2 application");
		return false;
	}
	if (swinger->eeprom.count == 0)
		diag_at(path, 0,
			"this tracer is uncalibrated, so readings may be some "
			"percent off; calibrate it with the IV Swinger 2 "
			"application");
	return true;
}

static bool tune(struct swinger *swinger)
{
	const struct sweep_options *const options = swinger->options;
	const double step_a = swinger_amperes_per_count(&swinger->unit) *
			      fabs(options->current.gain);

	if (options->samples) {
		swinger->unit.point_limit = (double)options->samples;
		if (!configure(swinger, "MAX_IV_POINTS", options->samples))
			return false;
	}
	if (isnan(options->min_isc_a))
		return true;
	swinger->threshold = lround(
		clamp(options->min_isc_a / step_a, 1, SWINGER_FULL_SCALE));
	return configure(swinger, "MIN_ISC_ADC", swinger->threshold);
}

static bool greet(struct swinger *swinger)
{
	enum swinger_kind prompt = SWINGER_OTHER;

	link_reset(swinger->link);
	if (!await(swinger, SWINGER_READY, SWINGER_READY,
		   deadline_s(swinger))) {
		link_explain(swinger->link, "the greeting of an IV Swinger 2",
			     RESET_ADVICE);
		return false;
	}
	if (!read_calibration(swinger) || !tune(swinger))
		return false;
	if (link_write(swinger->link, "Ready\n", deadline_s(swinger)))
		prompt = await(swinger, SWINGER_PROMPT, SWINGER_OLD_PROMPT,
			       deadline_s(swinger));
	if (!prompt)
		link_explain(swinger->link, "the end of the handshake",
			     RESET_ADVICE);
	swinger->takes_commands = prompt == SWINGER_PROMPT;
	return prompt != SWINGER_OTHER;
}

static void *open_swinger(const struct sweep_options *options,
			  struct link *link, enum status *status)
{
	if (options->samples && (options->samples < POINTS_LEAST ||
				 options->samples > DEFAULT_POINTS)) {
		diag("--samples %ld: an IV Swinger 2 keeps from %d to %d",
		     options->samples, POINTS_LEAST, DEFAULT_POINTS);
		*status = STATUS_USAGE;
		return NULL;
	}

	struct swinger *const swinger = calloc(1, sizeof *swinger);

	if (!swinger) {
		diag("out of memory");
		return NULL;
	}
	swinger->options = options;
	swinger->link = link;
	swinger->threshold = DEFAULT_THRESHOLD;
	swinger->unit.point_limit = DEFAULT_POINTS;
	if (greet(swinger))
		return swinger;
	free(swinger);
	return NULL;
}

/* Let the tracer cool, and undo the creep of its threshold, to which every
 * sweep adds the noise floor. False if it has restarted meanwhile. */
static bool prepare_again(struct swinger *swinger)
{
	if (await(swinger, SWINGER_BANNER, SWINGER_BANNER,
		  clock_now_s() + DRAIN_S))
		return false;
	/* If this goes unanswered, the sweep itself will tell what is wrong. */
	if (swinger->takes_commands)
		send_setting(swinger, "MIN_ISC_ADC", swinger->threshold,
			     clock_now_s() + SETTING_S);
	return !await(swinger, SWINGER_BANNER, SWINGER_BANNER,
		      swinger->rested_s);
}

static enum outcome complain_of_restart(const struct swinger *swinger)
{
	diag_at(swinger->link->path, 0,
		"the tracer restarted; check its cable and power");
	return OUTCOME_LOST;
}

static enum outcome collect(struct swinger *swinger)
{
	struct link *const link = swinger->link;
	double until_s = deadline_s(swinger);
	bool answered = false, handshaking = false;

	swinger_report_begin(&swinger->report);
	link_drop_unfinished(link);
	link_expect(link);
	link->sweep_start_s = clock_now_s();
	swinger->rested_s = link->sweep_start_s + REST_S;
	link_write(link, "Go\n", until_s);
	for (const char *text; (text = link_read(link, until_s));) {
		const struct swinger_line line = swinger_parse(text);

		/* Count from its echo, by when it has certainly started. */
		if (!answered)
			swinger->rested_s = clock_now_s() + REST_S;
		answered = true;
		handshaking = line.kind == SWINGER_READY;
		if (line.kind == SWINGER_COMPLETE)
			return OUTCOME_GOOD;
		if (line.kind == SWINGER_BANNER)
			return complain_of_restart(swinger);
		if (swinger_report_take(&swinger->report, &line))
			until_s = deadline_s(swinger);
	}
	link_explain(link, "the end of the sweep", RESET_ADVICE);
	return handshaking || link_can_reset(link) ? OUTCOME_LOST
						   : OUTCOME_FAILED;
}

static enum outcome judge(struct swinger *swinger, struct sweep *sweep)
{
	const char *const path = swinger->link->path;

	switch (swinger_convert(&swinger->unit, &swinger->report,
				swinger->options, sweep)) {
	case SWINGER_MEASURED:
		return flaws_report(path, sweep);
	case SWINGER_NO_MODULE:
		diag_at(path, 0,
			"no module is connected: the voltage is zero; check "
			"the leads and their polarity");
		return OUTCOME_FAILED;
	case SWINGER_NO_CURRENT:
		diag_at(path, 0,
			"no steady Isc above %.2g A: the light is too dim or "
			"unsteady; wait for sun, or lower --min-isc",
			(double)swinger->threshold *
				swinger_amperes_per_count(&swinger->unit) *
				fabs(swinger->options->current.gain));
		/* On old firmware only a reset undoes the creep. */
		return !swinger->takes_commands && link_can_reset(swinger->link)
			       ? OUTCOME_LOST
			       : OUTCOME_FAILED;
	case SWINGER_DAMAGED:
		diag_at(path, 0,
			"the sweep arrived damaged, and is dropped; check the "
			"cable, and keep it away from the inverter");
		return OUTCOME_FAILED;
	default:
		diag("out of memory");
		return OUTCOME_FATAL;
	}
}

static enum outcome sweep_swinger(void *device, long string,
				  struct sweep *sweep)
{
	struct swinger *const swinger = device;

	(void)string;
	if (swinger->sweeps++ > 0 && !prepare_again(swinger))
		return complain_of_restart(swinger);

	const enum outcome outcome = collect(swinger);

	if (outcome == OUTCOME_GOOD)
		return judge(swinger, sweep);
	/* A fresh connection would know nothing of this sweep's heat. */
	if (!swinger->link->gone)
		interrupt_sleep_until(swinger->rested_s);
	return outcome;
}

const struct driver ivswinger2_driver = { "ivswinger2", 57600, open_swinger,
					  sweep_swinger, free };
