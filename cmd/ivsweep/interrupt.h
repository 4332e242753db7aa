/* Signals are put off until the tracer is safe and the last sweep is whole. */
#ifndef IV_INTERRUPT_H
#define IV_INTERRUPT_H

#include <stdbool.h>

/* A signal cuts short a wait, and one that just precedes it costs this much. */
#define INTERRUPT_SLICE_S 0.1

/* Note SIGINT, SIGTERM, SIGHUP and SIGQUIT, unless they are being ignored,
 * and turn a closed pipe or a file size limit into an error of writing. */
void interrupt_catch(void);
bool interrupt_pending(void);

/* Whether the signal has waited 5 s, so that even making the tracer safe must
 * stop. After 3 s more it ends the program, whatever that is waiting for. */
bool interrupt_overdue(void);

/* Sleep until that time of clock_now_s(); false if interrupted. */
bool interrupt_sleep_until(double time_s);

/* End by the signal that was noted, if any, so that the shell sees it. */
void interrupt_pass_on(void);

#endif
