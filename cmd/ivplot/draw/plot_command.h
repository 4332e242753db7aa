/* The part of a script that draws series: inks, data and `plot` itself. */
#ifndef IVPLOT_PLOT_COMMAND_H
#define IVPLOT_PLOT_COMMAND_H

#include "figure.h"

/* Name the colours, so that a user can change each in one place. */
void plot_define_inks(struct text *out);

void plot_add_ink(struct text *out, const struct canvas *canvas, enum ink ink);
void plot_add_place(struct text *out, const struct canvas *canvas, double x,
		    double y);

/* For a figure that is laid out: all its data, and then each panel's command.
 * The first panel draws the legend. */
void plot_add_data(struct text *out, const struct figure *figure);
void plot_add_command(struct text *out, const struct figure *figure,
		      size_t panel_index);

#endif
