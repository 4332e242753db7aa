/* Roots and minima of a function of one variable, within a bracket. */
#ifndef IV_ROOT_H
#define IV_ROOT_H

typedef double scalar_function(double x, const void *context);

/* A root between a and b, or NAN if the function has the same sign at both. */
double root_find(scalar_function *f, const void *context, double a, double b,
		 double tolerance);

/* Where a function with a single dip between a and b is lowest. */
double minimum_find(scalar_function *f, const void *context, double a, double b,
		    double tolerance);

#endif
