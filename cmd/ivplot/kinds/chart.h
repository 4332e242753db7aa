/* The capacitance chart, from the rows of ivsize --chart. */
#ifndef IVPLOT_CHART_H
#define IVPLOT_CHART_H

#include "../data/sheet.h"
#include "../draw/figure.h"

/* False after a message, if the rows are not those of a chart. */
bool draw_chart(struct figure *figure, const struct sheet *sheet);

#endif
