/* Each kind of fault at each step: never a hang, a wrong sample, or a switch
 * left closed. The steps run side by side, since most of it is waiting. */
#include <poll.h>
#include <signal.h>
#include <stdlib.h>

#include "fake.h"

static const char *const steps[] = { "HELLO",	"SELECT", "VOC",  "PROBE",
				     "PRELOAD", "SHORT",  "BANK", "PRECHARGE",
				     "SWEEP",	"FETCH",  "SAFE" };

enum { HELLO, FETCH = 9, SAFE, STEPS };

struct trial {
	struct fake *fake;
	struct result result;
};

static void await_safe(const struct fake *fake)
{
	for (int waited_ms = 0; fake->live && waited_ms < 20000;
	     waited_ms += 10)
		poll(NULL, 0, 10);
}

static void run_trials(struct trial trials[STEPS], enum fault fault, int signal)
{
	const char *commands = "";

	for (int k = 0; k < STEPS; k++) {
		trials[k].fake = fake_frontend(&(struct frontend_script){
			fault, steps[k], scratch_path(formatted("%d.pid", k)),
			.signal = signal });
		commands = formatted("%s try %d %s &", commands, k,
				     trials[k].fake->port);
	}
	output_of("try() { env --default-signal sh -c \"echo \\$\\$ >$1.pid; "
		  "exec "
		  "ivsweep --port $2 --driver ivtrace --timeout 1.5\" >$1.out "
		  "2>$1.err; echo $? >$1.status; }; %s wait; cat *.err >&2",
		  commands);
	for (int k = 0; k < STEPS; k++) {
		const struct result result = {
			steps[k],
			read_whole(scratch_path(formatted("%d.out", k))),
			read_whole(scratch_path(formatted("%d.err", k))),
			(int)strtol(read_whole(scratch_path(
					    formatted("%d.status", k))),
				    NULL, 10)
		};

		trials[k].result = result;
		if (fault == FAULT_DEAF || fault == FAULT_UNPLUGGED)
			await_safe(trials[k].fake);
		cr_assert_not(trials[k].fake->live, "%s", steps[k]);
		cr_assert_str_empty(trials[k].fake->complaint);
		if (result.status == 0 || *result.out) {
			cr_assert_eq(csv_rows(result.out), 200, "%s", steps[k]);
			assert_on_true_curve(result.out, 0.002);
		}
	}
}

static void assert_asked_for_safety(const struct trial *trial)
{
	const char *const heard = trial->fake->heard;

	cr_assert(strstr(heard + strlen(heard) - strlen(" SAFE*0000\n"),
			 " SAFE*"),
		  "%s", heard);
}

/* What is harmless is repeated; a step that switches fails the sweep. */
static void check_one_bad_line(enum fault fault)
{
	struct trial trials[STEPS];

	run_trials(trials, fault, 0);
	for (int k = 0; k < STEPS; k++) {
		if (k == HELLO || k >= FETCH)
			cr_assert_eq(trials[k].result.status, 0, "%s: %s",
				     steps[k], trials[k].result.err);
		else
			assert_fails(trials[k].result, 1,
				     formatted("the answer to %s", steps[k]));
		assert_asked_for_safety(&trials[k]);
	}
}

Test(ivtrace_faults, a_garbled_request)
{
	check_one_bad_line(FAULT_REQUEST_GARBLED);
}

Test(ivtrace_faults, a_garbled_answer)
{
	check_one_bad_line(FAULT_ANSWER_GARBLED);
}

Test(ivtrace_faults, a_lost_answer)
{
	check_one_bad_line(FAULT_ANSWER_LOST);
}

Test(ivtrace_faults, a_device_that_hears_nothing_makes_itself_safe)
{
	struct trial trials[STEPS];

	run_trials(trials, FAULT_DEAF, 0);
	assert_fails(trials[HELLO].result, 1, "no answer");
	for (int k = HELLO + 1; k < STEPS; k++)
		assert_fails(trials[k].result, 1,
			     "treat the capacitors as charged");
}

Test(ivtrace_faults, unplugging)
{
	struct trial trials[STEPS];
	int rescues = 0;

	run_trials(trials, FAULT_UNPLUGGED, 0);
	for (int k = 0; k < STEPS; k++) {
		assert_fails(trials[k].result, 1, trials[k].fake->port);
		assert_contains(trials[k].result.err,
				k == SAFE ? "not confirmed" : "disconnected");
		rescues += trials[k].fake->timed_out;
	}
	cr_assert_geq(rescues, 4);
	cr_assert_eq(csv_rows(trials[SAFE].result.out), 200);
}

Test(ivtrace_faults, a_restart)
{
	struct trial trials[STEPS];

	run_trials(trials, FAULT_RESTART, 0);
	for (int k = HELLO + 2; k <= FETCH; k++) {
		assert_fails(trials[k].result, 1, "had restarted");
		cr_assert_str_empty(trials[k].result.out);
	}
}

static void check_signal(int signal)
{
	struct trial trials[STEPS];

	run_trials(trials, FAULT_SIGNAL, signal);
	for (int k = 0; k < STEPS; k++) {
		cr_assert_eq(trials[k].result.status, 128 + signal, "%s",
			     steps[k]);
		cr_assert_null(strstr(trials[k].result.err, "ivsweep: "), "%s",
			       trials[k].result.err);
		if (k != HELLO)
			assert_asked_for_safety(&trials[k]);
	}
}

Test(ivtrace_faults, sigint)
{
	check_signal(SIGINT);
}

Test(ivtrace_faults, sigterm)
{
	check_signal(SIGTERM);
}

Test(ivtrace_faults, a_closed_pipe_ends_an_endless_run_safely)
{
	const struct trial trial = {
		fake_frontend(&(struct frontend_script){ 0 }), { 0 }
	};

	output_of("ivsweep --port %s --driver ivtrace --count 0 | head -1",
		  trial.fake->port);
	assert_asked_for_safety(&trial);
	cr_assert_not(trial.fake->live);
}
