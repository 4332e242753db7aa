/* What the text around a table says about its curves: conditions, area, date,
 * the instrument's current limit and what was measured. */
#ifndef IV_READ_FACTS_H
#define IV_READ_FACTS_H

#include "io/read/dates.h"
#include "io/read/heading.h"
#include "io/read/record.h"
#include "io/sweep.h"

/* One value, or one for each of several curves side by side. */
struct fact {
	struct heading heading;
	double *numbers; /* as written, in the heading's unit */
	size_t count, capacity;
	unsigned passage; /* in which it was found */
};

/* All zeroes is an empty set. */
struct facts {
	struct fact items[MEANS_VOC + 1];
	struct moment moment;
	struct text date_text;
	struct tags names; /* of the module, the sample and the place */
	unsigned passage, moment_passage;

	struct text line, joined;
	struct record above, below;
};

/* How the table is written, which its preamble may share. */
struct habits {
	char separator;
	enum decimal_mark mark;
	enum date_order *date_order;
};

/* Read the lines from a cursor up to an offset. What they say replaces what
 * an earlier passage said. */
void facts_read(struct facts *facts, struct source *source, struct cursor from,
		uint64_t end, struct habits habits);

/* Set the tags that the sweep does not have a value for yet. */
void facts_apply(const struct facts *facts, struct sweep *sweep, size_t index,
		 size_t count);

/* Set the timestamp, or keep the text of a date that is not certain. */
void sweep_set_moment(struct sweep *sweep, const struct moment *moment,
		      const char *as_written);

void facts_clear(struct facts *facts);
void facts_release(struct facts *facts);

#endif
