/* The report for a terminal: the few numbers that matter, then warnings. */
#ifndef IVANALYZE_SCREEN_H
#define IVANALYZE_SCREEN_H

#include "rows.h"

void write_screen(struct text *out, const struct subject *subject);

/* Each flag with its advice, as the report ends. */
void write_warnings(struct text *out, const struct flags *flags);

#endif
