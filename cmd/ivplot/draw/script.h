/* Figures as a gnuplot script that needs no other file. */
#ifndef IVPLOT_SCRIPT_H
#define IVPLOT_SCRIPT_H

#include "figure.h"

struct script {
	struct text text;
	size_t pages;
	const char *path; /* that the script writes; NULL for standard output */
};

/* Lay a figure out, and add it as the next page. */
void script_add_page(struct script *script, struct figure *figure);

#endif
