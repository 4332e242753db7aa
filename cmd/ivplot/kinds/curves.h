/* Current and power against voltage. */
#ifndef IVPLOT_CURVES_H
#define IVPLOT_CURVES_H

#include "overlay.h"

/* The kind is KIND_IV, KIND_PV or KIND_BOTH. */
void draw_curves(const struct overlay *overlay, enum plot_kind kind);

#endif
