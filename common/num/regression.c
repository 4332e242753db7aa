#include "num/regression.h"

#include <math.h>

#include "num/stats.h"

struct line line_solve(const struct line_sums *sums)
{
	const double n = sums->count;
	const double xx = sums->xx - sums->x * sums->x / n;
	const double xy = sums->xy - sums->x * sums->y / n;
	const double yy = sums->yy - sums->y * sums->y / n;
	const double slope = xx > 0 ? xy / xx : NAN;

	return (struct line){
		.count = n,
		.mean_x = sums->x0 + sums->x / n,
		.mean_y = sums->y0 + sums->y / n,
		.slope = slope,
		.spread_x = xx,
		.scatter = n > 2 ? sqrt(greater(0, yy - slope * xy) / (n - 2))
				 : NAN,
	};
}

double line_at(const struct line *line, double x)
{
	return line->mean_y + line->slope * (x - line->mean_x);
}

double line_leverage(const struct line *line, double x)
{
	return sqrt(1 / line->count +
		    squared(x - line->mean_x) / line->spread_x);
}

void normal_add(struct normal_equations *equations, const double *terms,
		double y, double weight)
{
	normal_add_sized(equations, equations->unknowns, terms, y, weight);
}

void normal_merge(struct normal_equations *equations,
		  const struct normal_equations *more)
{
	for (size_t row = 0; row < equations->unknowns; row++) {
		for (size_t column = 0; column <= row; column++)
			equations->matrix[row][column] +=
				more->matrix[row][column];
		equations->right[row] += more->right[row];
	}
	equations->yy += more->yy;
	equations->count += more->count;
}

void normal_fix(struct normal_equations *equations, size_t unknown,
		double value)
{
	for (size_t k = 0; k < equations->unknowns; k++) {
		double *const coupling =
			k < unknown ? &equations->matrix[unknown][k]
				    : &equations->matrix[k][unknown];

		equations->right[k] -= *coupling * value;
		*coupling = 0;
	}
	equations->matrix[unknown][unknown] = 1;
	equations->right[unknown] = value;
}

/* The matrix as L L', with the reciprocals of L's diagonal in its place. */
struct cholesky {
	double lower[MAX_UNKNOWNS][MAX_UNKNOWNS];
};

static bool factorise(const struct normal_equations *equations,
		      struct cholesky *factor)
{
	for (size_t row = 0; row < equations->unknowns; row++) {
		/* cppcheck-suppress uninitvar ; it is filled before it is read
		 */
		double *const lower = factor->lower[row];

		for (size_t column = 0; column <= row; column++) {
			double sum = equations->matrix[row][column];

			for (size_t k = 0; k < column; k++)
				sum -= lower[k] * factor->lower[column][k];
			if (column < row)
				lower[column] =
					sum * factor->lower[column][column];
			else if (sum > 1e-14 * equations->matrix[row][row])
				lower[column] = 1 / sqrt(sum);
			else
				return false;
		}
	}
	return true;
}

static void substitute_forward(const struct cholesky *factor, size_t unknowns,
			       const double *right, double *solution)
{
	for (size_t row = 0; row < unknowns; row++) {
		double sum = right[row];

		for (size_t k = 0; k < row; k++)
			sum -= factor->lower[row][k] * solution[k];
		solution[row] = sum * factor->lower[row][row];
	}
}

bool normal_solve(const struct normal_equations *equations,
		  double *coefficients)
{
	const size_t unknowns = equations->unknowns;
	struct cholesky factor;

	if (!factorise(equations, &factor))
		return false;
	substitute_forward(&factor, unknowns, equations->right, coefficients);
	for (size_t row = unknowns; row-- > 0;) {
		for (size_t k = row + 1; k < unknowns; k++)
			coefficients[row] -=
				factor.lower[k][row] * coefficients[k];
		coefficients[row] *= factor.lower[row][row];
	}
	return true;
}

double normal_residual(const struct normal_equations *equations,
		       const double *coefficients)
{
	double residual = equations->yy;

	for (size_t k = 0; k < equations->unknowns; k++)
		residual -= coefficients[k] * equations->right[k];
	return greater(0, residual);
}

double normal_variance(const struct normal_equations *equations,
		       const double *terms)
{
	const size_t unknowns = equations->unknowns;
	struct cholesky factor;
	double solution[MAX_UNKNOWNS], variance = 0;

	if (!factorise(equations, &factor))
		return NAN;
	substitute_forward(&factor, unknowns, terms, solution);
	for (size_t k = 0; k < unknowns; k++)
		variance += squared(solution[k]);
	return variance;
}

double normal_quadratic(const struct normal_equations *equations,
			const double *x)
{
	double sum = 0;

	for (size_t row = 0; row < equations->unknowns; row++) {
		double half = equations->matrix[row][row] * x[row] / 2;

		for (size_t column = 0; column < row; column++)
			half += equations->matrix[row][column] * x[column];
		sum += 2 * half * x[row];
	}
	return sum;
}
