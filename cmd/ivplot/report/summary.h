/* The opening of a report of several sweeps. */
#ifndef IVPLOT_SUMMARY_H
#define IVPLOT_SUMMARY_H

#include "facts.h"

enum { SUMMARY_NUMBER, SUMMARY_NAME };

/* A row for each sweep. Its last column holds the remarks. */
struct fact_table summary_table(struct pool *pool,
				const struct collection *collection);

static inline bool summary_is_words(const struct fact_table *table,
				    size_t column)
{
	return column == SUMMARY_NAME || column + 1 == table->width;
}

/* All the curves in one figure. False after a message: a usage error. */
bool summary_figure(struct figure *figure, const struct collection *collection,
		    const struct plot_options *options);

/* The figure of one sweep, without a heading. */
void sweep_figure(struct figure *figure, const struct trace *trace,
		  const struct plot_options *options);

#endif
