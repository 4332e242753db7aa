/* The capacitance chart: lines of equal capacitance over Voc and Isc. */
#ifndef IVSIZE_CHART_H
#define IVSIZE_CHART_H

#include "figures.h"

/* All zeroes but for the format and the time is an empty chart. */
struct size_chart {
	enum format format;
	double time_s;
	enum sizing_method method;
	double siemens_per_farad; /* Isc/Voc over C, along the lines */
	double least_v, most_v, least_a, most_a;
	struct text marks; /* their rows */
};

/* Take in a valid design for the chart's time. The first one sets the lines,
 * which are for generators of its shape. */
void size_chart_add(struct size_chart *chart, const struct sized *sized,
		    bool marked);

/* The header, the lines and the marks; nothing if no design was added. */
void size_chart_write(struct text *out, const struct size_chart *chart);

#endif
