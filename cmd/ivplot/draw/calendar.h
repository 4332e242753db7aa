/* Ticks at round times and dates. */
#ifndef IVPLOT_CALENDAR_H
#define IVPLOT_CALENDAR_H

#include "axis.h"

/* List the ticks of a date axis, and add to its title what they leave out. */
void calendar_divide(struct axis *axis, struct pool *pool, double intervals);

#endif
