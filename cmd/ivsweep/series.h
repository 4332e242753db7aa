/* A run of sweeps: when each is taken, and what follows a failure. */
#ifndef IV_SERIES_H
#define IV_SERIES_H

#include "options.h"

enum status series_run(const struct sweep_options *options);

#endif
