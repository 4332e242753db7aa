#include "ivtrace_session.h"

#include <math.h>
#include <string.h>
#include <unistd.h>

#include "../interrupt.h"
#include "cli/clock.h"
#include "num/array.h"
#include "num/stats.h"

#define SILENCE_ADVICE "check --port, --baud and the tracer's power"

enum {
	TRIES = 3,
	WAITS_MOST = 3,	 /* of a device's patience, in one request */
	OTHER_MOST = 64, /* lines of an answer that are not samples */
};

enum exchange { EXCHANGE_ANSWERED, EXCHANGE_DAMAGED, EXCHANGE_SILENT };

/* A line of the answer renews the deadline, but not for ever. */
static enum exchange listen_for(struct session *session, double quiet_s)
{
	const double start_s = greater(clock_now_s(), session->deaf_until_s);
	const double patience_s = WAITS_MOST * session->device.patience_s;
	double until_s = start_s + quiet_s;
	size_t others = 0;

	for (const char *line; (line = link_read(session->link, until_s));) {
		const enum wire_progress progress =
			wire_answer_take(&session->answer, line);

		if (progress != WIRE_IGNORED)
			session->deaf_until_s = 0;
		if (progress == WIRE_ENDED)
			return session->answer.damaged ? EXCHANGE_DAMAGED
						       : EXCHANGE_ANSWERED;
		if ((progress == WIRE_BUSY &&
		     clock_now_s() < start_s + patience_s) ||
		    (progress == WIRE_SAMPLE &&
		     (double)session->answer.curve.count <=
			     session->device.samples) ||
		    (progress == WIRE_OTHER && ++others <= OTHER_MOST))
			until_s = clock_now_s() + quiet_s;
	}
	return EXCHANGE_SILENT;
}

static enum exchange exchange(struct session *session, const char *request,
			      double quiet_s)
{
	struct text line = { 0 };

	wire_answer_begin(&session->answer,
			  session->answer.id % WIRE_ID_MOST + 1);
	wire_add_request(&line, session->answer.id, request);
	link_drop_unfinished(session->link);

	const bool sent = link_write(session->link, text_string(&line),
				     clock_now_s() + quiet_s);

	text_release(&line);
	return sent ? listen_for(session, quiet_s) : EXCHANGE_SILENT;
}

/* For the requests that do no harm twice. The tries share the time-out. */
static enum exchange insist(struct session *session, const char *request)
{
	enum exchange result = EXCHANGE_SILENT;

	link_expect(session->link);
	for (int k = 0; k < TRIES && result != EXCHANGE_ANSWERED; k++)
		result = exchange(session, request, session->timeout_s / TRIES);
	return result;
}

static void explain_error(const struct session *session, const char *word)
{
	static const struct {
		const char *code, *meaning;
	} errors[] = {
		{ "over_voltage", "the voltage is over the tracer's rating; "
				  "measure fewer modules in series" },
		{ "over_current", "the current is over the tracer's rating; "
				  "measure fewer strings in parallel" },
		{ "reversed", "the polarity is reversed; swap the leads" },
		{ "interlock",
		  "the load did not pull the voltage below the "
		  "interlock; check the load resistor, and that no "
		  "battery or inverter is connected" },
		{ "not_empty", "the capacitors did not discharge; check the "
			       "bleed resistor" },
		{ "precharge", "the pre-charge fell short; check its supply" },
		{ "sequence", "the tracer had restarted, or had given up "
			      "waiting; check its cable and power" },
	};
	const struct wire_answer *const answer = &session->answer;
	const double voltage_v =
		known_or(answer->voltage_v, answer->capacitor_v);
	const char *meaning = "the tracer refused; see ivtrace-protocol(7)";
	struct text reading = { 0 };

	for (size_t k = 0; k < COUNT_OF(errors); k++)
		if (strcmp(answer->error, errors[k].code) == 0)
			meaning = errors[k].meaning;
	if (!isnan(voltage_v))
		text_printf(&reading, " at %.4g V", voltage_v);
	else if (!isnan(answer->current_a))
		text_printf(&reading, " at %.4g A", answer->current_a);
	diag_at(text_string(&session->place), 0, "%s failed (%s%s): %s", word,
		answer->error, text_string(&reading), meaning);
	text_release(&reading);
}

/* Whether the request succeeded; if not, say why. */
static bool check(const struct session *session, enum exchange result,
		  const char *request)
{
	struct text word = { 0 }, awaited = { 0 };

	if (result == EXCHANGE_ANSWERED && !*session->answer.error)
		return true;
	text_add_bytes(&word, request, strcspn(request, " "));
	text_printf(&awaited, "the answer to %s", text_string(&word));
	if (result == EXCHANGE_SILENT)
		link_explain(session->link, text_string(&awaited),
			     SILENCE_ADVICE);
	else if (result == EXCHANGE_DAMAGED)
		diag_at(text_string(&session->place), 0,
			"%s arrived damaged; check the cable, or use a lower "
			"--baud",
			text_string(&awaited));
	else
		explain_error(session, text_string(&word));
	text_release(&word);
	text_release(&awaited);
	return false;
}

bool session_open(struct session *session, struct link *link, double timeout_s)
{
	/* Answers to an earlier run may still be on their way. */
	*session = (struct session){ .link = link,
				     .timeout_s = timeout_s,
				     .answer.id = getpid() };
	text_set(&session->place, link->path);

	const enum exchange result = insist(session, "HELLO");
	const struct wire_description *const told =
		&session->answer.description;

	if (!isnan(told->protocol) && told->protocol != WIRE_PROTOCOL) {
		diag_at(link->path, 0,
			"the tracer speaks protocol %g, and this ivsweep only "
			"%d; use a newer ivsweep",
			told->protocol, WIRE_PROTOCOL);
		return false;
	}
	if (!check(session, result, "HELLO"))
		return false;
	if (isnan(told->protocol) || !wire_description_is_usable(told)) {
		diag_at(link->path, 0,
			"the tracer's answer to HELLO lacks a value, or has an "
			"impossible one; compare a --trace with "
			"ivtrace-protocol(7)");
		return false;
	}
	session->device = *told;
	tags_merge(&session->channels, &session->answer.channels);
	return true;
}

void session_release(struct session *session)
{
	wire_answer_release(&session->answer);
	tags_release(&session->channels);
	text_release(&session->place);
}

bool session_step(struct session *session, const char *format, ...)
{
	struct text request = { 0 };
	va_list arguments;

	va_start(arguments, format);
	text_vprintf(&request, format, arguments);
	va_end(arguments);
	link_expect(session->link);

	const char *const words = text_string(&request);
	const bool done = check(
		session, exchange(session, words, session->timeout_s), words);

	text_release(&request);
	return done;
}

bool session_fetch(struct session *session)
{
	return check(session, insist(session, "FETCH"), "FETCH");
}

enum outcome session_make_safe(struct session *session)
{
	session->link->despite_signal = true;

	const enum exchange result = insist(session, "SAFE");

	session->link->despite_signal = false;
	if (result == EXCHANGE_ANSWERED && !*session->answer.error &&
	    fabs(session->answer.capacitor_v) <= session->device.empty_v)
		return OUTCOME_GOOD;
	if (*session->answer.error)
		explain_error(session, "SAFE");
	diag_at(session->link->path, 0,
		"the discharge is not confirmed; treat the capacitors as "
		"charged until you have measured them");
	return result == EXCHANGE_ANSWERED ? OUTCOME_FATAL : OUTCOME_LOST;
}
