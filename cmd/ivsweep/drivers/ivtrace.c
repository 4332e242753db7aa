/* A capacitor tracer that speaks ivtrace-protocol(7). The device guards each
 * step itself; the host checks again, and chooses the capacitor. */
#include <math.h>
#include <stdlib.h>

#include "../interrupt.h"
#include "../string_set.h"
#include "cli/clock.h"
#include "flaws.h"
#include "ivtrace_plan.h"
#include "ivtrace_session.h"
#include "num/stats.h"
#include "pv/timing.h"

#define VOC_LEAST_V 0.1	   /* below that of any lit cell */
#define CHARGED_SHARE 0.95 /* of Voc */
enum { ATTEMPTS_MOST = 4, JUDGED_SAMPLES_LEAST = 5 };

struct tracer {
	const struct sweep_options *options;
	struct session session;
	double voc_v;
	double pace_sf; /* of the charge; NAN unless a sweep did not fit */
	struct sweep_plan plan;
};

static const char *place(const struct tracer *tracer)
{
	return text_string(&tracer->session.place);
}

/* An unknown value passes. */
static bool within_rating(const struct tracer *tracer, double voc_v,
			  double isc_a)
{
	const struct wire_description *const device = &tracer->session.device;

	if (voc_v > device->rated_v)
		diag_at(place(tracer), 0,
			"a Voc of %.4g V is over the tracer's rating of %g V; "
			"measure fewer modules in series",
			voc_v, device->rated_v);
	else if (isc_a > device->rated_a)
		diag_at(place(tracer), 0,
			"an Isc of %.4g A is over the tracer's rating of %g A; "
			"measure fewer strings in parallel",
			isc_a, device->rated_a);
	else
		return true;
	return false;
}

static enum status check_options(const struct tracer *tracer)
{
	const struct sweep_options *const options = tracer->options;
	const struct wire_description *const device = &tracer->session.device;
	struct generator generator;
	const enum status status =
		generator_resolve(&options->generator, &generator);

	if (status != STATUS_OK)
		return status;
	if (options->strings &&
	    (double)string_set_last(options->strings) > device->strings) {
		diag("--strings %s: the tracer has only %g", options->strings,
		     device->strings);
		return STATUS_USAGE;
	}
	if (!plan_is_possible(device, options))
		return STATUS_USAGE;
	return within_rating(
		       tracer,
		       generator.datasheet.voc_v * (double)generator.series,
		       generator.datasheet.isc_a * (double)generator.parallel)
		       ? STATUS_OK
		       : STATUS_FAILED;
}

static void close_tracer(void *device)
{
	struct tracer *const tracer = device;

	session_release(&tracer->session);
	free(tracer);
}

static void *open_tracer(const struct sweep_options *options, struct link *link,
			 enum status *status)
{
	struct tracer *const tracer = calloc(1, sizeof *tracer);

	if (!tracer) {
		diag("out of memory");
		return NULL;
	}
	tracer->options = options;
	if (session_open(&tracer->session, link, options->timeout_s))
		*status = check_options(tracer);
	if (*status == STATUS_OK)
		return tracer;
	close_tracer(tracer);
	return NULL;
}

static bool read_voc(struct tracer *tracer)
{
	if (!session_step(&tracer->session, "VOC"))
		return false;
	tracer->voc_v = tracer->session.answer.voltage_v;
	if (tracer->voc_v >= VOC_LEAST_V)
		return within_rating(tracer, tracer->voc_v, NAN);
	diag_at(place(tracer), 0,
		"no generator is connected: Voc is %.2g V; check the leads, "
		"their polarity and the fuse",
		tracer->voc_v);
	return false;
}

static bool probe_and_plan(struct tracer *tracer)
{
	struct session *const session = &tracer->session;

	if (!session_step(session, "PROBE"))
		return false;

	const double isc_a = session->answer.current_a;

	if (!(isc_a > 0)) {
		diag_at(place(tracer), 0,
			"no current flows; wait for light, and check the fuse");
		return false;
	}
	if (!within_rating(tracer, NAN, isc_a))
		return false;
	if (plan_make(&tracer->plan, &session->device, tracer->options,
		      known_or(tracer->pace_sf,
			       plan_pace_sf(&session->device, isc_a,
					    tracer->voc_v))))
		return true;
	diag("out of memory");
	return false;
}

static bool preload(struct tracer *tracer)
{
	struct session *const session = &tracer->session;

	if (!session_step(session, "PRELOAD"))
		return false;
	if (fabs(session->answer.voltage_v) <= session->device.interlock_v)
		return true;
	diag_at(place(tracer), 0,
		"the load leaves %.4g V, over the interlock of %g V, yet the "
		"tracer would go on; have its firmware checked",
		session->answer.voltage_v, session->device.interlock_v);
	return false;
}

static bool arm(struct tracer *tracer)
{
	struct session *const session = &tracer->session;
	struct text counts = { 0 };

	for (size_t k = 0; k < session->device.group_count; k++)
		text_printf(&counts, "%s%ld", k ? "," : "",
			    tracer->plan.counts[k]);

	const bool armed =
		preload(tracer) && session_step(session, "SHORT") &&
		session_step(session, "BANK counts=%s", text_string(&counts)) &&
		session_step(session, "PRECHARGE");

	text_release(&counts);
	return armed;
}

static bool charge(struct tracer *tracer)
{
	struct session *const session = &tracer->session;
	const struct sweep_plan *const plan = &tracer->plan;

	session->link->sweep_start_s = clock_now_s();
	session->deaf_until_s = clock_now_s() + plan_window_s(plan);
	if (!session_step(session, "SWEEP samples=%ld period_us=%ld",
			  plan->samples, plan->period_us) ||
	    !session_fetch(session))
		return false;
	if (session->answer.curve.count == (size_t)plan->samples)
		return true;
	diag_at(place(tracer), 0,
		"the tracer sent %zu samples instead of %ld; compare a --trace "
		"with ivtrace-protocol(7)",
		session->answer.curve.count, plan->samples);
	return false;
}

static void flag_clipping(const struct wire_description *device,
			  struct sweep *sweep)
{
	for (size_t k = 0; k < sweep->curve.count; k++) {
		const struct sample *const sample = &sweep->curve.samples[k];

		if (sample->voltage_v >= device->range_v)
			flags_set(&sweep->flags, FLAG_VOLTAGE_CLIPPED);
		if (sample->current_a >= device->range_a)
			flags_set(&sweep->flags, FLAG_CURRENT_CLIPPED);
	}
}

/* A stub of a curve, or a record that starts at Voc, is more than the analysis
 * can judge; but we know Voc. Returns the factor on the capacitor, or NAN. */
static double judge_roughly(struct sweep *sweep, double voc_v)
{
	const struct curve *const curve = &sweep->curve;
	const double reached =
		curve->samples[curve->count - 1].voltage_v / voc_v;

	if (reached < CHARGED_SHARE) {
		flags_set(&sweep->flags, FLAG_CAPACITOR_TOO_LARGE);
		return greater(reached, 0.05) / 2;
	}
	if (curve->count < JUDGED_SAMPLES_LEAST ||
	    curve->samples[1].voltage_v < CHARGED_SHARE * voc_v)
		return NAN;
	flags_set(&sweep->flags, FLAG_CAPACITOR_TOO_SMALL);
	return (double)curve->count / 2;
}

/* Flag a capacitor of the wrong size, and note the pace that it has shown. */
static void judge_capacitor(struct tracer *tracer, struct sweep *sweep)
{
	const double used_f = tracer->plan.capacitance_f;
	struct timing timing = { .better_f = NAN };
	struct analysis analysis = { 0 };

	if (analyse(&analysis, &sweep->curve, tracer->voc_v, &sweep->flags))
		timing = timing_assess(&analysis, used_f, tracer->voc_v);
	analysis_release(&analysis);
	flags_merge(&sweep->flags, &timing.flags);

	/* Those farads are measured, and the bank's may be far from nominal. */
	const double factor =
		timing.better_f > 0
			? timing.better_f / known_or(timing.load_f, used_f)
			: judge_roughly(sweep, tracer->voc_v);

	tracer->pace_sf = plan_window_s(&tracer->plan) / (factor * used_f);
}

static bool keep_sweep(struct tracer *tracer, struct sweep *sweep)
{
	const struct session *const session = &tracer->session;
	const struct tags *const channels = &session->channels;

	sweep_clear(sweep);
	if (!curve_copy(&sweep->curve, &session->answer.curve)) {
		diag("out of memory");
		return false;
	}
	for (size_t k = 0; k < channels->count; k++) {
		const char *const name = tag_name(channels, k);
		const double value =
			tags_number(&session->answer.channels, name);

		tags_set_number(&sweep->tags, name, value);
		if (isnan(value))
			flags_set(&sweep->flags, FLAG_SENSOR_FAULT);
	}
	tags_set_number(&sweep->tags, TAG_VOC_PRE, tracer->voc_v);
	tags_set_number(&sweep->tags, TAG_CAPACITANCE,
			tracer->plan.capacitance_f);
	if (session->device.simulated != 0)
		tags_set(&sweep->tags, TAG_SOURCE, SOURCE_SIMULATED);
	flag_clipping(&session->device, sweep);
	judge_capacitor(tracer, sweep);
	return true;
}

/* Whether the charge fitted its window badly, and another plan is open. */
static bool can_do_better(const struct tracer *tracer)
{
	struct sweep_plan next;

	return isfinite(tracer->pace_sf) &&
	       plan_make(&next, &tracer->session.device, tracer->options,
			 tracer->pace_sf) &&
	       (next.capacitance_f != tracer->plan.capacitance_f ||
		next.period_us != tracer->plan.period_us);
}

/* Whatever happens on the way, this ends by asking for the safe state. */
static enum outcome attempt(struct tracer *tracer, long string,
			    struct sweep *sweep)
{
	const bool measured =
		session_step(&tracer->session, "SELECT string=%ld", string) &&
		read_voc(tracer) && probe_and_plan(tracer) && arm(tracer) &&
		charge(tracer) && keep_sweep(tracer, sweep);
	const enum outcome safety = session_make_safe(&tracer->session);

	if (safety != OUTCOME_GOOD)
		return safety;
	return measured ? OUTCOME_GOOD : OUTCOME_FAILED;
}

static enum outcome sweep_tracer(void *device, long string, struct sweep *sweep)
{
	struct tracer *const tracer = device;
	enum outcome outcome;
	int attempts = 0;

	text_set(&tracer->session.place, tracer->session.link->path);
	if (string)
		text_printf(&tracer->session.place, ": string %ld", string);
	tracer->pace_sf = NAN;
	do
		outcome = attempt(tracer, string ? string : 1, sweep);
	while (outcome == OUTCOME_GOOD && ++attempts < ATTEMPTS_MOST &&
	       !interrupt_pending() && can_do_better(tracer));

	const enum outcome flaws = flaws_report(place(tracer), sweep);

	return outcome == OUTCOME_GOOD ? flaws : outcome;
}

const struct driver ivtrace_driver = { "ivtrace", 115200, open_tracer,
				       sweep_tracer, close_tracer };
