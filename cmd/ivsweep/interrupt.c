#include "interrupt.h"

#include <math.h>
#include <poll.h>
#include <signal.h>
#include <unistd.h>

#include "cli/clock.h"
#include "num/array.h"
#include "num/stats.h"

enum { GRACE_S = 5, LAST_WORDS_S = 3 };

/* A handler can reach nothing but variables at file scope. */
static volatile sig_atomic_t noted, overdue;

static void handle(int number, void (*handler)(int))
{
	struct sigaction action = { .sa_flags = SA_RESTART };

	action.sa_handler = handler;
	sigemptyset(&action.sa_mask);
	sigaction(number, &action, NULL);
}

static void run_out(int number)
{
	(void)number;
	if (overdue)
		interrupt_pass_on();
	overdue = 1;
	alarm(LAST_WORDS_S);
}

static void note(int number)
{
	if (noted)
		return;
	noted = number;
	handle(SIGALRM, run_out);
	alarm(GRACE_S);
}

void interrupt_catch(void)
{
	static const int numbers[] = { SIGINT, SIGTERM, SIGHUP, SIGQUIT };
	struct sigaction before;

	for (size_t k = 0; k < COUNT_OF(numbers); k++)
		if (sigaction(numbers[k], NULL, &before) == 0 &&
		    before.sa_handler != SIG_IGN)
			handle(numbers[k], note);
	signal(SIGPIPE, SIG_IGN);
	signal(SIGXFSZ, SIG_IGN);
}

bool interrupt_pending(void)
{
	return noted != 0;
}

bool interrupt_overdue(void)
{
	return overdue != 0;
}

bool interrupt_sleep_until(double time_s)
{
	while (!noted) {
		const double left_s = time_s - clock_now_s();

		if (!(left_s > 0))
			return true;
		poll(NULL, 0,
		     (int)ceil(1e3 * lesser(left_s, INTERRUPT_SLICE_S)));
	}
	return false;
}

void interrupt_pass_on(void)
{
	if (!noted)
		return;
	signal(noted, SIG_DFL);
	raise(noted);
}
