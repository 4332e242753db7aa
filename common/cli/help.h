/* What a program says about itself, from its option tables. */
#ifndef IV_HELP_H
#define IV_HELP_H

#include "cli/options.h"

enum request { REQUEST_HELP, REQUEST_VERSION, REQUEST_OPTION_LIST };

/* The options of every program, in the order of enum request. */
extern const struct option_spec request_options[];

/* Write the answer on standard output, and return the exit status. */
enum status help_answer(const struct program *program, enum request request);

#endif
