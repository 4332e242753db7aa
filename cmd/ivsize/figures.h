/* The figures of a design, by which both the rows and the report are written.
 */
#ifndef IVSIZE_FIGURES_H
#define IVSIZE_FIGURES_H

#include "io/columns.h"
#include "pv/design.h"
#include "subject.h"

struct figure {
	const char *column; /* NULL for the heading of a section */
	const char *label;  /* NULL at the end */
	size_t offset;
	bool in_brief; /* shown in the table of many generators */
};

extern const struct figure design_figures[];

/* One method's answer. */
struct sized {
	enum sizing_method method;
	bool valid;
	struct design design;
	struct text bank_units;
};

/* NAN if unknown. */
double figure_value(const struct figure *figure, const struct sized *sized);

/* A whole row; in FORMAT_TABLE, its brief form. */
void sized_row(struct row *row, const struct columns *columns,
	       const struct sweep *origin, const struct sized *sized);

#endif
