/* Finding the few among many like strings that stand out, in bounded memory. */
#ifndef IVANALYZE_PEERS_H
#define IVANALYZE_PEERS_H

#include "io/text.h"
#include "num/stats.h"

struct peer {
	double power_w;
	struct text name;
};

/* All zeroes is an empty set. It keeps the lowest and the highest by name. */
struct peers {
	struct peer *extremes; /* by rising power */
	size_t count, capacity;
	struct tally middle_w; /* those in between */
};

/* False if memory runs out. */
bool peers_add(struct peers *peers, double power_w, const char *name);

/* Add "NAME (-12.3 %);..." for those that are off by more than the tolerance.
 */
void text_add_outliers(struct text *text, const struct peers *peers,
		       double tolerance);

void peers_release(struct peers *peers);

#endif
