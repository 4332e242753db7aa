#include "series.h"

#include <math.h>
#include <time.h>

#include "cli/clock.h"
#include "driver.h"
#include "interrupt.h"
#include "io/timestamp.h"
#include "logbook.h"
#include "num/stats.h"
#include "string_set.h"

#define TAG_STRING "string"

/* Keeps a fault that shows at once from flooding an endless run. */
#define RETRY_PAUSE_S 1.0

struct series {
	const struct sweep_options *options;
	struct link link;
	void *device; /* NULL while not connected */
	struct logbook logbook;
	struct sweep sweep;
	long taken, failed;
	double due_s; /* when the round is to start */
	enum status status;
};

static enum status connect_tracer(struct series *series)
{
	const struct sweep_options *const options = series->options;
	enum status status = STATUS_FAILED;

	if (!options->simulate &&
	    !link_open(&series->link, options->port, options->baud))
		return status;
	series->device = options->driver->open(options, &series->link, &status);
	if (series->device)
		return STATUS_OK;
	link_close(&series->link);
	return status;
}

static void disconnect_tracer(struct series *series)
{
	if (series->device)
		series->options->driver->close(series->device);
	series->device = NULL;
	link_close(&series->link);
}

/* UTC, to the millisecond, of a time of clock_now_s(). */
static void set_timestamp(struct tags *tags, double time_s)
{
	struct timespec now = { 0 };
	char stamp[TIMESTAMP_SIZE];

	clock_gettime(CLOCK_REALTIME, &now);
	timestamp_format(stamp, (double)now.tv_sec +
					1e-9 * (double)now.tv_nsec -
					(clock_now_s() - time_s));
	tags_set(tags, TAG_TIMESTAMP, stamp);
}

static void add_labels(struct series *series, long string)
{
	const struct sweep_options *const options = series->options;
	struct tags *const tags = &series->sweep.tags;

	/* A seeded simulation must repeat byte for byte. */
	if (!options->simulate)
		set_timestamp(tags, series->link.sweep_start_s);
	else if (!isnan(options->interval_s))
		set_timestamp(tags, clock_now_s());
	if (!tags_get(tags, TAG_SOURCE))
		tags_set(tags, TAG_SOURCE, options->driver->name);
	tags_merge(tags, &options->tags);
	if (string)
		tags_set_number(tags, TAG_STRING, (double)string);
}

static void show_progress(const struct series *series, const char *activity)
{
	const struct sweep_options *const options = series->options;
	const long each =
		options->strings ? string_set_count(options->strings) : 1;

	if (options->endless)
		progress_show("%s sweep %ld, %ld failed", activity,
			      series->taken + 1, series->failed);
	else
		progress_show("%s sweep %ld of %ld, %ld failed", activity,
			      series->taken + 1, each * options->count,
			      series->failed);
}

static enum outcome measure(struct series *series, long string)
{
	sweep_clear(&series->sweep);
	if (series->device || connect_tracer(series) == STATUS_OK)
		return series->options->driver->sweep(series->device, string,
						      &series->sweep);
	/* Only a timed log has a later chance worth waiting for. */
	return series->options->interval_s > 0 ? OUTCOME_LOST : OUTCOME_FATAL;
}

/* False when the series has to end. */
static bool take_sweep(struct series *series, long string)
{
	show_progress(series, "taking");

	const enum outcome outcome = measure(series, string);

	series->taken++;
	if (outcome != OUTCOME_GOOD) {
		series->failed++;
		series->status = STATUS_FAILED;
	}
	if (outcome == OUTCOME_LOST || series->link.gone)
		disconnect_tracer(series);
	if (series->sweep.curve.count) {
		add_labels(series, string);
		if (!logbook_write(&series->logbook, &series->sweep))
			return false;
	} else if (series->options->endless && outcome != OUTCOME_FATAL) {
		interrupt_sleep_until(clock_now_s() + RETRY_PAUSE_S);
	}
	return outcome != OUTCOME_FATAL && !interrupt_pending();
}

static bool take_round(struct series *series)
{
	const char *const strings = series->options->strings;

	if (!strings)
		return take_sweep(series, 0);
	for (long string = 0; (string = string_set_next(strings, string));)
		if (!take_sweep(series, string))
			return false;
	return true;
}

/* Rounds keep to a grid, so that they do not drift. After one that overran,
 * the grid starts anew rather than catch up in a burst. */
static bool await_round(struct series *series)
{
	if (isnan(series->options->interval_s))
		return true;
	series->due_s = greater(series->due_s + series->options->interval_s,
				clock_now_s());
	while (clock_now_s() < series->due_s) {
		show_progress(series, "waiting for");
		if (!interrupt_sleep_until(lesser(
			    series->due_s, clock_now_s() + INTERRUPT_SLICE_S)))
			return false;
	}
	return true;
}

static void take_rounds(struct series *series)
{
	const struct sweep_options *const options = series->options;

	series->due_s = clock_now_s();
	for (long round = 1; take_round(series); round++)
		if (round == options->count || !await_round(series))
			break;
	if (series->failed && series->taken > 1 && !interrupt_pending())
		diag("%ld of %ld sweeps failed or are flagged", series->failed,
		     series->taken);
}

enum status series_run(const struct sweep_options *options)
{
	struct series series = { .options = options, .status = STATUS_FAILED };

	/* Find out that a file is unusable before the tracer is touched. */
	if (!logbook_open(&series.logbook, options->output, !options->simulate))
		return STATUS_FAILED;
	if (trace_open(&series.link.trace, options->trace))
		series.status = connect_tracer(&series);
	if (series.device)
		take_rounds(&series);
	disconnect_tracer(&series);
	if (!trace_close(&series.link.trace))
		series.status = STATUS_FAILED;
	sweep_release(&series.sweep);
	return logbook_close(&series.logbook, series.status);
}
