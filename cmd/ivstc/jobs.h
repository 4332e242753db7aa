/* The kinds of run. Each reads all the input and writes its results. */
#ifndef IVSTC_JOBS_H
#define IVSTC_JOBS_H

#include "cli/output.h"
#include "setup.h"

/* Sweep by sweep: to a curve, or with procedure power to a row. */
enum status stc_translate_each(const struct stc_setup *setup,
			       struct output *output);

/* Procedure 3: two or three curves to one. */
enum status stc_interpolate(const struct stc_setup *setup,
			    struct output *output);

/* --derive: the whole set to a row of coefficients. */
enum status stc_derive(const struct stc_setup *setup, struct output *output);

#endif
