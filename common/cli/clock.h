/* Time for deadlines and progress, which never jumps with the calendar. */
#ifndef IV_CLOCK_H
#define IV_CLOCK_H

double clock_now_s(void);

#endif
