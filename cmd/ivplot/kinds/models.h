/* The fitted and the expected curve, and what is left between them and the
 * samples. Nothing is drawn unless the overlay has_models. */
#ifndef IVPLOT_MODELS_H
#define IVPLOT_MODELS_H

#include "overlay.h"

/* Across the figure's horizontal axis, which must be set. */
void draw_models(const struct overlay *overlay, struct panel *panel,
		 enum side side, bool as_power);

/* Add a panel for the samples that are shown between these currents, against
 * the fit or else the expected curve; unless there is neither. */
void draw_residuals(const struct overlay *overlay, struct extent shown_a);

#endif
