/* The tables of ivanalyze(1): a row for a sweep, and a row for a peak. */
#ifndef IVANALYZE_ROWS_H
#define IVANALYZE_ROWS_H

#include "findings.h"
#include "io/columns.h"

/* What a row is made from. For a header, the values may be all zeroes. */
struct subject {
	const struct analyze_settings *settings;
	const struct columns *columns;
	const struct sweep *sweep;
	const struct findings *findings;
};

void write_sweep_row(struct row row, const struct subject *subject);

/* A sweep with no peak still gets one row, for its flags. */
void write_peak_rows(struct row row, const struct subject *subject);

#endif
