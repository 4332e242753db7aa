/* The report: a page a sweep, after a summary if there are several. Each of
 * these returns false after a message: a usage error. */
#ifndef IVPLOT_REPORT_H
#define IVPLOT_REPORT_H

#include "../data/collection.h"
#include "../document.h"

/* For PDF; and for SVG and PNG, which hold one sweep. */
bool report_on_pages(struct document *document,
		     const struct collection *collection);

bool report_in_html(struct document *document,
		    const struct collection *collection);
bool report_in_text(struct document *document,
		    const struct collection *collection);

/* A page of HTML that holds one figure. */
void figure_in_html(struct document *document, struct figure *figure);

#endif
