/* Inputs with known values, and reading a figure back from its script. */
#ifndef TEST_PLOTS_H
#define TEST_PLOTS_H

#include "support/run.h"
#include "support/truth.h"

#define DATASHEET                                                              \
	"--isc 9.6927 --voc 39.4489 --imp 9.13 --vmp 32.05 --cells 60 "

/* The least and the greatest of a data block's two columns. */
struct block {
	size_t count;
	double least_x, most_x, least_y, most_y;
};

/* The test module at 25 C, in the scratch directory. `shaded` is the share of
 * the light on its last substring. Returns its true key points. */
struct key_points write_module(const char *name, double irradiance_wm2,
			       double shaded);

/* A name such as "$panel1_1". The block must be there. */
struct block script_block(const char *script, const char *name);

/* An end, 0 or 1, of the first range of an axis such as "y". */
double script_range(const char *script, const char *axis, int end);

size_t occurrences(const char *text, const char *part);

#endif
