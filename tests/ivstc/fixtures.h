/* Curves of the independent model, as files and as translated key points. */
#ifndef TEST_IVSTC_FIXTURES_H
#define TEST_IVSTC_FIXTURES_H

#include "pv/translate/translation.h"
#include "support/run.h"
#include "support/truth.h"

/* The test module's, and its procedure 1 constants. */
#define DATASHEET "--alpha 4.8mA/K --beta -0.129V/K"
#define ALL_FOUR DATASHEET " --rs 0.327 --kappa 1.65mohm/K"

/* 200 exact samples from 0 V to Voc. */
struct curve ramp_of(const struct true_device *device);

/* Write the curve, with these further columns, such as "a,b" and "1,2". */
void write_curve(const char *name, const struct curve *curve,
		 const char *columns, const char *values);

/* The test module in these conditions, which the file states. */
void write_exposure(const char *name, double irradiance_wm2,
		    double cell_temp_c);

struct key_points module_truth(double irradiance_wm2, double cell_temp_c);

/* ivanalyze's rows for `ivstc ARGUMENTS`. */
const char *translated(const char *arguments);

/* Isc, Voc and Pmp of the first row are within this share of the truth. */
void assert_points(const char *rows, struct key_points truth, double share);

struct given nothing_given(void);

/* The key points of a curve once the library has translated it to STC. */
struct key_points points_at_stc(enum procedure procedure,
				const struct given *given,
				const struct curve *curve,
				struct conditions conditions);

#endif
