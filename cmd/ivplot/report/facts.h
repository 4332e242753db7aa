/* What a report says, whatever it is written on. */
#ifndef IVPLOT_FACTS_H
#define IVPLOT_FACTS_H

#include "../data/collection.h"

enum { MOST_CELLS = 10, FACT_TABLES = 4 };

struct fact_row {
	const char *cells[MOST_CELLS]; /* NULL for an empty one */
};

/* The first row is the heading. The first column names things, and stands to
 * the left; the others stand to the right. */
struct fact_table {
	struct fact_row *rows;
	size_t count, width;
};

struct remark {
	const char *lead, *words;
};

struct remarks {
	const char *heading;
	struct remark *items;
	size_t count;
};

/* Of one sweep. A table with its heading alone is not shown. */
struct facts {
	const char *name, *badge;
	struct fact_table tables[FACT_TABLES]; /* two to the left, two right */
	struct remarks diagnosis, flags;
};

struct facts facts_gather(struct pool *pool,
			  const struct collection *collection, size_t index,
			  const struct plot_options *options);

/* The user's title, or ours. */
const char *report_title(const struct plot_options *options);

#define REPORT_CREDIT "Made with ivtrace " IVTRACE_VERSION

#endif
