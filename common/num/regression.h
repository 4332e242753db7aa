/* Linear least squares, accumulated one observation at a time. */
#ifndef IV_REGRESSION_H
#define IV_REGRESSION_H

#include <stdbool.h>
#include <stddef.h>

/* Sums for a straight line; all zeroes is an empty one. They are taken about
 * the first point, so that a large offset costs no digits. */
struct line_sums {
	double count, x0, y0, x, y, xx, xy, yy;
};

struct line {
	double count, mean_x, mean_y, slope;
	double spread_x; /* the sum of squares of x about its mean */
	double scatter;	 /* the residuals' deviation; NAN below three points */
};

static inline void line_add(struct line_sums *sums, double x, double y)
{
	if (sums->count == 0) {
		sums->x0 = x;
		sums->y0 = y;
	}
	x -= sums->x0;
	y -= sums->y0;
	sums->count++;
	sums->x += x;
	sums->y += y;
	sums->xx += x * x;
	sums->xy += x * y;
	sums->yy += y * y;
}

/* The slope is NAN unless there are two different x. */
struct line line_solve(const struct line_sums *sums);
double line_at(const struct line *line, double x);

/* The standard error of line_at(), for a noise of 1 in y. */
double line_leverage(const struct line *line, double x);

enum { MAX_UNKNOWNS = 8 };

/* Normal equations for y = sum of coefficient[k] * term[k]. Start from
 * { .unknowns = N }. Only the lower triangle of the matrix is kept. */
struct normal_equations {
	size_t unknowns, count;
	double matrix[MAX_UNKNOWNS][MAX_UNKNOWNS];
	double right[MAX_UNKNOWNS];
	double yy;
};

/* For hot loops, where a constant number of unknowns lets this unroll. */
static inline void normal_add_sized(struct normal_equations *restrict equations,
				    size_t unknowns,
				    const double *restrict terms, double y,
				    double weight)
{
#pragma GCC unroll 8
	for (size_t row = 0; row < unknowns; row++) {
		const double weighted = weight * terms[row];

#pragma GCC unroll 8
		for (size_t column = 0; column <= row; column++)
			equations->matrix[row][column] +=
				weighted * terms[column];
		equations->right[row] += weighted * y;
	}
	equations->yy += weight * y * y;
	equations->count++;
}

void normal_add(struct normal_equations *equations, const double *terms,
		double y, double weight);

/* Add the observations of `more`, which has the same unknowns. */
void normal_merge(struct normal_equations *equations,
		  const struct normal_equations *more);

/* Make one coefficient come out as `value`, and the rest allow for it. */
void normal_fix(struct normal_equations *equations, size_t unknown,
		double value);

/* False when the observations do not determine every unknown. */
bool normal_solve(const struct normal_equations *equations,
		  double *coefficients);

/* The weighted sum of squared residuals at the solution. */
double normal_residual(const struct normal_equations *equations,
		       const double *coefficients);

/* The variance of the sum of coefficient[k] * terms[k], for observations of
 * variance 1/weight; NAN if the equations are singular. */
double normal_variance(const struct normal_equations *equations,
		       const double *terms);

/* x' M x, for the equations' matrix M. */
double normal_quadratic(const struct normal_equations *equations,
			const double *x);

#endif
