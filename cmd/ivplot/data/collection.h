/* All that a run has read: sweeps, or the rows of tables. */
#ifndef IVPLOT_COLLECTION_H
#define IVPLOT_COLLECTION_H

#include "sheet.h"
#include "trace.h"

#define COLUMN_FILE "file"
#define COLUMN_SWEEP "sweep"
#define COLUMN_FLAGS "flags"

/* All zeroes is an empty one. */
struct collection {
	struct sheet sheet;
	struct trace *traces; /* one for each row, if sweeps were read */
	size_t trace_count, capacity;
	struct pool pool;
};

/* Each reads what it can, and returns the status after any messages. */
enum status collect_sweeps(struct collection *collection,
			   const struct plot_options *options);
enum status collect_rows(struct collection *collection,
			 const struct plot_options *options);

/* The badge for the rows that come from a simulation, or NULL. */
const char *collection_badge(const struct collection *collection);

void collection_release(struct collection *collection);

#endif
