/* Exit statuses, and messages on standard error as "ivNAME: FILE:LINE: text".
 */
#ifndef IV_DIAG_H
#define IV_DIAG_H

#include <stdbool.h>

#include "io/reporter.h"
#include "io/text.h"

enum status {
	STATUS_OK,
	STATUS_FAILED, /* some input, device or write; the rest was done */
	STATUS_USAGE,
	STATUS_VERDICT, /* of --check */
};

/* options_parse() does this; the name must outlive every message. */
void diag_set_program(const char *name);

/* Word messages as "cause; what to do". Control characters are replaced. */
void diag(const char *format, ...) PRINTF_LIKE(1, 2);
void diag_at(const char *file, long line, const char *format, ...)
	PRINTF_LIKE(3, 4);

/* Add a whole message line to a text, and print such lines later. */
void diag_compose(struct text *lines, const char *file, long line,
		  const char *message);
void diag_print(const struct text *lines);

/* A reporter that prints at once, and sets *failed on an error. */
struct reporter diag_reporter(bool *failed);

/* A line of progress, if standard error is a terminal. It first shows after
 * half a second and changes ten times a second at most; messages erase it. */
void progress_show(const char *format, ...) PRINTF_LIKE(1, 2);
void progress_erase(void);

#endif
