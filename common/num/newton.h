/* The root of a falling function, for when a good guess is at hand. */
#ifndef IV_NEWTON_H
#define IV_NEWTON_H

struct tangent {
	double value, slope;
};

typedef struct tangent tangent_function(double x, void *context);

/* Newton's method, made safe by bisection. The root needs no bracket: `reach`
 * limits the first step and doubles as needed. The function may be infinite
 * away from the root. Its last call is at the x that is returned. */
double newton_falling_root(tangent_function *f, void *context, double guess,
			   double reach, double tolerance);

#endif
