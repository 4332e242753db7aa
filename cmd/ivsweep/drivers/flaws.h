/* The flags that spoil a measurement, whichever tracer took it. */
#ifndef IV_FLAWS_H
#define IV_FLAWS_H

#include "../driver.h"

/* Tell of each such flag that the sweep has; OUTCOME_GOOD if it has none. */
enum outcome flaws_report(const char *place, const struct sweep *sweep);

#endif
