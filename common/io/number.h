/* Numbers to and from text: correctly rounded, fast, and free of locale. */
#ifndef IV_NUMBER_H
#define IV_NUMBER_H

#include <stdbool.h>
#include <stddef.h>

#include "io/text.h"

enum {
	NUMBER_SIZE = 32,  /* holds any number that we print */
	RESULT_DIGITS = 7, /* far finer than any tracer */
	EXACT_DIGITS = 10, /* for values that are computed with again */
};

/* Read the finite decimal number, such as -1.5e3, with which the bytes start.
 * Returns its length, or 0 if there is none. The value equals strtod()'s. */
size_t number_scan(const char *bytes, size_t size, double *value);

/* Whether the bytes are one such number and nothing else. */
bool number_parse(const char *bytes, size_t size, double *value);

/* Write what "%.*g" would, but nothing for NAN or infinity and 0 for -0.
 * Returns the length, without the NUL. */
size_t number_format(char buffer[NUMBER_SIZE], double value, int digits);

void text_add_number(struct text *text, double value, int digits);

/* For people: "16.70 mF", with trailing zeroes, or "-" if unknown. Only the
 * units V, A, W, F, s, J, Hz and Ω, and their rates, take a prefix. */
void text_add_quantity(struct text *text, double value, const char *unit,
		       int digits);

#endif
