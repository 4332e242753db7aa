/* The part of the layout between the heading and the legend. */
#ifndef IVPLOT_PANELS_H
#define IVPLOT_PANELS_H

#include "figure.h"

/* Fill figure->area with the panels, their axes and the colour scale. */
void panels_lay_out(struct figure *figure);

#endif
