/* The columns that ivsweep itself fills. */
#ifndef IV_RESERVED_H
#define IV_RESERVED_H

#include <stdbool.h>

/* Whether neither --tag nor a tracer's channel may have this name. */
bool column_is_reserved(const char *name);

#endif
