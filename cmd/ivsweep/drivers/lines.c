/* Any tracer that prints a voltage and a current on each line. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "../interrupt.h"
#include "cli/clock.h"
#include "flaws.h"
#include "lines_wire.h"
#include "num/array.h"
#include "num/stats.h"

#define BOOT_S 2.5  /* an Arduino's boot loader would swallow the trigger */
#define DRAIN_S 0.2 /* to pass over what came before the trigger */
#define LOST_SHARE_MOST 0.1
#define END_SHARE 0.01 /* of the highest current */

enum {
	RUN_LEAST = 3, /* lines alike, which no banner has, begin a sweep */
	READINGS_MOST = 100000,
	TIMEOUTS_MOST = 60, /* the longest sweep, in units of --timeout */
};

enum ending { ENDING_PROPER, ENDING_BROKEN, ENDING_NEVER };

struct lines {
	const struct sweep_options *options;
	struct link *link;
	struct lines_layout layout;
	struct text trigger;
	struct text unclear; /* the latest such line, for a message */
	double listening_s;  /* from when it can hear the trigger */

	/* Of this sweep: its lines other than plain text. */
	struct lines_reading *readings;
	size_t count, capacity;
	size_t run;    /* of the latest lines, that are alike */
	size_t wanted; /* samples with the sweep's shape */
	uint32_t shape;
	bool begun;
};

static void close_lines(void *device)
{
	struct lines *const lines = device;

	text_release(&lines->trigger);
	text_release(&lines->unclear);
	free(lines->readings);
	free(lines);
}

static void *open_lines(const struct sweep_options *options, struct link *link,
			enum status *status)
{
	if (options->samples && options->samples < RUN_LEAST) {
		diag("--samples %ld: --driver lines needs at least %d",
		     options->samples, RUN_LEAST);
		*status = STATUS_USAGE;
		return NULL;
	}

	struct lines *const lines = malloc(sizeof *lines);

	if (!lines) {
		diag("out of memory");
		return NULL;
	}
	link_reset(link);
	*lines = (struct lines){
		.options = options,
		.link = link,
		.layout.voltage_column = (size_t)options->voltage_column,
		.layout.current_column = (size_t)options->current_column,
		.layout.voltage_scale = 1,
		.layout.current_scale = 1,
		.listening_s =
			clock_now_s() + (link_can_reset(link) ? BOOT_S : 0),
	};
	if (options->trigger)
		text_printf(&lines->trigger, "%s\n", options->trigger);
	return lines;
}

/* Old samples must not pass for new ones, but a heading still counts. */
static void pass_over(struct lines *lines, double until_s)
{
	for (const char *text; (text = link_read(lines->link, until_s));)
		lines_parse(text, &lines->layout);
	link_drop_unfinished(lines->link);
}

static bool is_wanted(const struct lines *lines,
		      const struct lines_reading *reading)
{
	return reading->kind == LINES_SAMPLE && reading->shape == lines->shape;
}

/* Whether the line belongs to the sweep proper. */
static bool add_reading(struct lines *lines, struct lines_reading reading)
{
	const bool alike =
		lines->count &&
		lines->readings[lines->count - 1].shape == reading.shape;

	lines->readings[lines->count++] = reading;
	lines->run = alike ? lines->run + 1 : 1;
	if (lines->begun) {
		lines->wanted += is_wanted(lines, &reading);
		return reading.shape == lines->shape;
	}
	if (reading.kind != LINES_SAMPLE || lines->run < RUN_LEAST)
		return false;
	lines->begun = true;
	lines->shape = reading.shape;
	lines->link->sweep_start_s = clock_now_s();
	for (size_t k = 0; k < lines->count; k++)
		lines->wanted += is_wanted(lines, &lines->readings[k]);
	return true;
}

static bool make_room(struct lines *lines)
{
	if (lines->count >= READINGS_MOST + (size_t)lines->options->samples)
		return false;

	struct lines_reading *const readings =
		array_reserve(lines->readings, &lines->capacity,
			      lines->count + 1, sizeof *readings);

	if (readings)
		lines->readings = readings;
	return readings != NULL;
}

static bool is_marker(const char *text, const char *marker)
{
	return marker &&
	       strncmp(text + strspn(text, " \t"), marker, strlen(marker)) == 0;
}

/* Whether the current has fallen to nothing, as at the end of a whole curve. */
static bool has_reached_voc(const struct lines *lines)
{
	double last_a = NAN, most_a = 0;

	for (size_t k = 0; k < lines->count; k++) {
		if (!is_wanted(lines, &lines->readings[k]))
			continue;
		last_a = fabs(scaling_apply(lines->options->current,
					    lines->readings[k].current_a));
		most_a = greater(most_a, last_a);
	}
	return last_a < END_SHARE * most_a;
}

static enum ending gather(struct lines *lines)
{
	const struct sweep_options *const options = lines->options;
	const bool by_silence = !options->end_marker && !options->samples;
	const double last_s =
		clock_now_s() + TIMEOUTS_MOST * options->timeout_s;
	double until_s = clock_now_s() + options->timeout_s;

	for (const char *text; (text = link_read(lines->link, until_s));) {
		if (is_marker(text, options->end_marker)) {
			if (lines->begun)
				return ENDING_PROPER;
			lines->count = 0; /* the tail of an earlier sweep */
			continue;
		}

		const struct lines_reading reading =
			lines_parse(text, &lines->layout);

		if (reading.kind == LINES_TEXT)
			continue;
		if (reading.kind == LINES_UNCLEAR)
			text_set(&lines->unclear, text);
		if (!make_room(lines) || clock_now_s() > last_s)
			return ENDING_NEVER;
		if (!add_reading(lines, reading))
			continue;
		if (options->samples &&
		    lines->wanted >= (size_t)options->samples)
			return ENDING_PROPER;
		until_s = clock_now_s() + (by_silence ? options->silence_s
						      : options->timeout_s);
	}
	link_drop_unfinished(lines->link);
	if (!by_silence || interrupt_pending())
		return ENDING_BROKEN;
	/* A bridge may hang up instead of falling silent. */
	return !lines->link->gone || has_reached_voc(lines) ? ENDING_PROPER
							    : ENDING_BROKEN;
}

/* Returns how many lines were lost among the samples. */
static size_t keep_samples(const struct lines *lines, struct curve *curve)
{
	const struct sweep_options *const options = lines->options;
	size_t lost = 0, since_sample = 0, damaged_since = 0;

	for (size_t k = 0; k < lines->count; k++) {
		const struct lines_reading *const reading = &lines->readings[k];
		const struct sample sample = {
			scaling_apply(options->voltage, reading->voltage_v),
			scaling_apply(options->current, reading->current_a), NAN
		};

		if (is_wanted(lines, reading) && isfinite(sample.voltage_v) &&
		    isfinite(sample.current_a) && curve_append(curve, sample)) {
			lost += since_sample;
			since_sample = damaged_since = 0;
		} else if (curve->count) {
			since_sample++;
			damaged_since += reading->kind == LINES_DAMAGED;
		}
	}
	/* A summary after the last sample may look like one or two. */
	return lost + (damaged_since >= RUN_LEAST ? damaged_since : 0);
}

static bool is_mostly_unclear(const struct lines *lines)
{
	size_t unclear = 0;

	for (size_t k = 0; k < lines->count; k++)
		unclear += lines->readings[k].kind == LINES_UNCLEAR &&
			   (!lines->begun ||
			    lines->readings[k].shape == lines->shape);
	return unclear > lines->wanted &&
	       (lines->begun || unclear >= RUN_LEAST);
}

static void explain_broken_end(const struct lines *lines)
{
	const struct sweep_options *const options = lines->options;
	const struct link *const link = lines->link;

	if (link->gone)
		link_explain(link, "the end of the sweep", "");
	else if (options->end_marker)
		diag_at(link->path, 0,
			"timed out waiting for '%s', after the line '%s'; "
			"check "
			"--end-marker, and that a newline follows it",
			options->end_marker, link->last_line);
	else
		diag_at(link->path, 0,
			"timed out after %zu of %ld samples; check --samples, "
			"or allow a longer --timeout",
			lines->wanted, options->samples);
}

static enum outcome finish(const struct lines *lines, enum ending ending,
			   struct sweep *sweep)
{
	const char *const path = lines->link->path;
	const size_t lost = keep_samples(lines, &sweep->curve);

	if (ending == ENDING_BROKEN)
		explain_broken_end(lines);
	else if (ending == ENDING_NEVER)
		diag_at(path, 0,
			"the samples never paused; give --end-marker or "
			"--samples, or a shorter --silence");
	if (ending != ENDING_PROPER)
		flags_set(&sweep->flags, FLAG_TRUNCATED);
	if (lost) {
		flags_set(&sweep->flags, FLAG_SAMPLES_LOST);
		diag_at(path, 0,
			"left out %zu damaged line%s among the samples; check "
			"the cable, or use a lower --baud",
			lost, lost == 1 ? "" : "s");
	}
	if (sweep->curve.count == 0)
		return OUTCOME_FAILED;
	if ((double)lost > LOST_SHARE_MOST * (double)sweep->curve.count)
		return OUTCOME_FAILED;
	return flaws_report(path, sweep);
}

static enum outcome sweep_lines(void *device, long string, struct sweep *sweep)
{
	struct lines *const lines = device;
	const struct sweep_options *const options = lines->options;

	(void)string;
	if (options->trigger || (lines->begun && options->interval_s > 0))
		pass_over(lines,
			  greater(clock_now_s() + DRAIN_S, lines->listening_s));
	link_expect(lines->link);
	if (options->trigger)
		link_write(lines->link, text_string(&lines->trigger),
			   clock_now_s() + options->timeout_s);
	lines->count = lines->wanted = 0;
	lines->begun = false;

	const enum ending ending = gather(lines);

	if (interrupt_pending() && ending != ENDING_PROPER)
		return OUTCOME_FAILED;
	if (is_mostly_unclear(lines)) {
		diag_at(lines->link->path, 0,
			"cannot tell the voltage and the current in lines such "
			"as '%s'; give --voltage-column and --current-column",
			text_string(&lines->unclear));
		return OUTCOME_FAILED;
	}
	if (!lines->begun) {
		link_explain(lines->link, "lines with a voltage and a current",
			     "start the tracer, or give --trigger or a longer "
			     "--timeout");
		return OUTCOME_FAILED;
	}
	return finish(lines, ending, sweep);
}

const struct driver lines_driver = { "lines", 115200, open_lines, sweep_lines,
				     close_lines };
