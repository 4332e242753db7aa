/* Columns of results against time, against their order or against another. */
#ifndef IVPLOT_TREND_H
#define IVPLOT_TREND_H

#include "../data/collection.h"

/* Anything but STATUS_OK comes after a message, and nothing is drawn. */
enum status draw_trend(struct figure *figure,
		       const struct collection *collection,
		       const struct plot_options *options);

#endif
