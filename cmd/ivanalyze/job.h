/* A run of ivanalyze: every sweep through the findings to the chosen output. */
#ifndef IVANALYZE_JOB_H
#define IVANALYZE_JOB_H

#include "cli/output.h"
#include "settings.h"

enum status analyze_run(const struct analyze_settings *settings,
			struct output *output);

#endif
