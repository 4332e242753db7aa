/* Voltage and current against time. */
#ifndef IVPLOT_TRANSIENT_H
#define IVPLOT_TRANSIENT_H

#include "overlay.h"

void draw_transients(const struct overlay *overlay);

#endif
