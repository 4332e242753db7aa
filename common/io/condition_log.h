/* A separate table of conditions, joined to sweeps by file name, by sweep
 * label, or else by the nearest timestamp. */
#ifndef IV_CONDITION_LOG_H
#define IV_CONDITION_LOG_H

#include "io/read/dates.h"
#include "io/reporter.h"
#include "io/sweep.h"

struct condition_log;

/* NULL after an error. A timestamp matches within `gap_s`. */
struct condition_log *condition_log_read(const char *path,
					 enum date_order order, double gap_s,
					 const struct reporter *reporter);

/* Give the sweep the values of its row, or a flag if it has none. */
void condition_log_join(struct condition_log *log, struct sweep *sweep,
			const struct reporter *reporter);

void condition_log_release(struct condition_log *log);

#endif
