/* --summary: the key points of many sweeps, gathered by group. */
#ifndef IVANALYZE_SUMMARY_H
#define IVANALYZE_SUMMARY_H

#include "io/row.h"
#include "io/sweep.h"
#include "num/regression.h"
#include "peers.h"

enum summed { SUM_ISC, SUM_VOC, SUM_IMP, SUM_VMP, SUM_PMP, SUM_FF, SUM_COUNT };

struct group {
	struct text name;
	struct tally tallies[SUM_COUNT];
	size_t skipped, simulated;
	struct flags flags;
	struct tally comparable_w; /* Pmp, per sun if irradiance is known */
	struct peers peers;
	struct line_sums trend; /* translated Pmp on years */
	double first_year, last_year;
};

/* Start from { .column = ... }, with "" for one group. */
struct summary {
	const char *column;
	bool is_per_sun;      /* settled by the first sweep */
	struct group *groups; /* in the order of their first sweeps */
	size_t count, capacity;
	size_t *slots; /* a hash table of group indices plus one */
	size_t slot_count;
};

/* The sweep's value in the summary's column, or NULL if it has no such. */
const char *summary_key(const struct summary *summary,
			const struct sweep *sweep);

/* False if memory runs out. */
bool summary_add(struct summary *summary, const struct sweep *sweep,
		 const struct key_points *points);

void summary_write(struct text *out, const struct summary *summary,
		   enum format format, double peer_tolerance);

void summary_release(struct summary *summary);

#endif
