/* --curves: the cleaned samples, as a curve stream. */
#ifndef IVANALYZE_CURVES_H
#define IVANALYZE_CURVES_H

#include "findings.h"
#include "io/stream.h"

void write_curves_header(struct text *out, struct stream stream,
			 const struct analyze_settings *settings);

/* The sweep's curve is replaced by what is written. False without memory. */
bool write_cleaned_curve(struct text *out, struct stream stream,
			 const struct analyze_settings *settings,
			 struct sweep *sweep, struct findings *findings);

#endif
