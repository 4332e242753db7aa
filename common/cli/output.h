/* Standard output, with every failure to write it accounted for. */
#ifndef IV_OUTPUT_H
#define IV_OUTPUT_H

#include <stdbool.h>

#include "cli/diag.h"
#include "cli/options.h"
#include "io/row.h"
#include "io/text.h"

struct output {
	bool terminal;
	int error; /* the errno of the first failure */
};

struct output output_open(void);

/* Write a text and clear it. To a terminal, control characters other than the
 * newline are replaced. False once anything has failed: stop working then. */
bool output_write(struct output *output, struct text *text);
bool output_flush(struct output *output);

/* The status with which to exit. A closed pipe is no failure. */
enum status output_close(struct output *output, enum status status);

/* --format, into an int that is an enum format or OPTION_UNSET. */
extern const struct option_spec format_options[];

/* What was chosen, else a table on a terminal and CSV elsewhere. */
enum format output_format(const struct output *output, int chosen);

#endif
