/* How library code tells its caller about a problem without printing it. */
#ifndef IV_REPORTER_H
#define IV_REPORTER_H

#include "io/text.h"

enum severity {
	SEVERITY_NOTE,	/* the work was done all the same */
	SEVERITY_ERROR, /* some of it was not: the exit status becomes 1 */
};

struct reporter {
	/* `file` may be NULL and `line` 0 where there is none. */
	void (*deliver)(void *context, enum severity severity, const char *file,
			long line, const char *message);
	void *context;
};

/* Word the message as "cause; what to do". A NULL reporter drops it. */
void report(const struct reporter *reporter, enum severity severity,
	    const char *file, long line, const char *format, ...)
	PRINTF_LIKE(5, 6);

#endif
