/* Means, deviations and order statistics. */
#ifndef IV_STATS_H
#define IV_STATS_H

#include <math.h>
#include <stddef.h>

/* A running mean and deviation; all zeroes is an empty one. */
struct tally {
	size_t count;
	double mean, sum_of_squares;
};

/* Count a value, unless it is NAN. */
void tally_add(struct tally *tally, double value);
double tally_mean(const struct tally *tally);	   /* NAN when empty */
double tally_deviation(const struct tally *tally); /* NAN below two values */

/* The value with the given share of the others below it, interpolated; NAN
 * for no values. Reorders them, in linear time. None may be NAN. */
double quantile(double *values, size_t count, double share);
double median(double *values, size_t count);

/* The factor on a standard error for a two-sided 95 % interval. */
double student_t95(size_t degrees_of_freedom);

/* Unlike fmin() and fmax() these are inlined, but they do not skip a NAN. */
static inline double lesser(double a, double b)
{
	return a < b ? a : b;
}

static inline double greater(double a, double b)
{
	return a > b ? a : b;
}

static inline double clamp(double value, double low, double high)
{
	return lesser(greater(value, low), high);
}

static inline double median_of_three(double a, double b, double c)
{
	return clamp(c, lesser(a, b), greater(a, b));
}

static inline double squared(double value)
{
	return value * value;
}

/* NAN stands for "unknown" throughout: the value, or else the fallback. */
static inline double known_or(double value, double fallback)
{
	return isnan(value) ? fallback : value;
}

#endif
