#include <stdlib.h>

#include "num/least_squares.h"
#include "num/omega.h"
#include "num/random.h"
#include "num/root.h"
#include "num/stats.h"
#include "support/run.h"

Test(numerics, wright_omega_solves_its_equation)
{
	assert_close(wright_omega(0), 0.5671432904097838, 1e-15);
	for (int k = -3000; k < 3000; k++) {
		double w = pow(10, k / 200.0);

		assert_close(wright_omega(w + log(w)), w, 2e-14);
	}
}

static double cosine(double x, const void *context)
{
	(void)context;
	return cos(x);
}

Test(numerics, roots_and_minima_are_found_within_a_bracket)
{
	assert_close(root_find(cosine, NULL, 0, 3, 0), M_PI / 2, 1e-15);
	cr_assert(isnan(root_find(cosine, NULL, 0, 1, 0)));
	assert_close(minimum_find(cosine, NULL, 1, 4, 1e-9), M_PI, 1e-7);
}

static int compare(const void *a, const void *b)
{
	return (*(const double *)a > *(const double *)b) -
	       (*(const double *)a < *(const double *)b);
}

Test(numerics, the_median_is_that_of_the_sorted_values)
{
	struct random random = random_seeded(2);
	double values[100];

	for (size_t count = 1; count <= 100; count++) {
		for (size_t k = 0; k < count; k++)
			values[k] = round(random_normal(&random) *
					  (count % 2 ? 2 : 1e3));

		double found = median(values, count);

		qsort(values, count, sizeof *values, compare);
		cr_assert_eq(found,
			     (values[(count - 1) / 2] + values[count / 2]) / 2);
	}
}

Test(numerics, student_and_normal_match_their_tables)
{
	struct random random = random_seeded(3);
	struct tally tally = { 0 };

	assert_close(student_t95(5), 2.5706, 2e-4);
	assert_close(student_t95(30), 2.0423, 1e-4);
	while (tally.count < 100000)
		tally_add(&tally, random_normal(&random));
	assert_within(tally.mean, 0, 0.01);
	assert_within(tally_deviation(&tally), 1, 0.01);
}

static void rosenbrock(const double *p, const void *context,
		       struct normal_equations *equations)
{
	(void)context;
	normal_add(equations, (const double[]){ -20 * p[0], 10 },
		   -10 * (p[1] - p[0] * p[0]), 1);
	normal_add(equations, (const double[]){ 1, 0 }, 1 - p[0], 1);
}

Test(numerics, least_squares_follows_a_valley_and_stops_at_a_bound)
{
	struct least_squares problem = { 2,
					 { -9, -9 },
					 { 9, 9 },
					 rosenbrock,
					 .tolerance = 1e-12,
					 .negligible = 1e-24,
					 .max_steps = 200 };
	struct normal_equations optimum;
	double p[] = { -1.2, 1 };

	cr_assert(least_squares_minimise(&problem, p, &optimum));
	assert_close(p[1], 1, 1e-9);
	problem.upper[0] = 0.5;
	cr_assert(least_squares_minimise(&problem, p, &optimum));
	cr_assert_eq(p[0], 0.5);
	assert_close(p[1], 0.25, 1e-6);
}
