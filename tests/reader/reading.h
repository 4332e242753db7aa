/* Writing one known curve in many forms, and reading it back in this process.
 */
#ifndef TEST_READING_H
#define TEST_READING_H

#include "io/reader.h"
#include "support/run.h"

enum { POINTS = 30, MOST_SWEEPS = 8 };

/* An ideal diode with Isc 8 A and Voc 38 V, at evenly spaced voltages. */
double known_voltage_v(size_t index);
double known_current_a(size_t index);

/* Fill in a pattern. What stands between < and > is repeated for each point,
 * with $v, $i and $p for V, A and W, $V and $I for mV and mA, $n for -A, $h for
 * half the current and $k for the index. "<|...>" writes decimal commas, and
 * "<~...>" leaves the last character off. "$>" is a plain >. */
const char *filled(const char *pattern);

struct reading {
	struct sweep sweeps[MOST_SWEEPS];
	size_t count, errors;
	const char *messages; /* each as "LINE: text\n" */
};

/* The settings may be NULL. */
struct reading read_path(const char *path,
			 const struct read_settings *settings);
struct reading read_pattern(const char *pattern,
			    const struct read_settings *settings);

/* The same, asserting so many sweeps and no error. */
struct reading read_well(const char *pattern, size_t count);

/* The sweep is the known curve, with its current times `share`. */
void assert_known(const struct sweep *sweep, double share, const char *what);

const char *flags_of(const struct sweep *sweep);
const char *tag_of(const struct sweep *sweep, const char *name);

#endif
