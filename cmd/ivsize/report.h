/* The design for one generator, for people to read. */
#ifndef IVSIZE_REPORT_H
#define IVSIZE_REPORT_H

#include "figures.h"

/* Several methods stand side by side. */
void size_report(struct text *out, const struct sweep *origin,
		 const struct sized *sized, size_t count);

#endif
