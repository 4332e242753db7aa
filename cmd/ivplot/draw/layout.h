/* Giving each part of a figure its place, so that none covers another. */
#ifndef IVPLOT_LAYOUT_H
#define IVPLOT_LAYOUT_H

#include "figure.h"

/* Divide the axes, place the panels and the legend within figure->area, and
 * turn all other words into captions. Without a panel, it does nothing. */
void figure_lay_out(struct figure *figure);

/* Write wrapped words from *y down, and move *y past them. The caption gives
 * their left edge and their look. */
void figure_add_paragraph(struct figure *figure, struct caption caption,
			  double width, size_t most_lines, double *y);

/* The title, the subtitle and the badge; moves area.top past them. */
void figure_lay_out_heading(struct figure *figure);

#endif
