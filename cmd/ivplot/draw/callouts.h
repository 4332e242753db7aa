/* Finding a free place for the words beside a marked point. */
#ifndef IVPLOT_CALLOUTS_H
#define IVPLOT_CALLOUTS_H

#include "figure.h"

/* Turn the callouts of a panel that has its box into captions. One that would
 * leave the box or cover another, wherever it stood, is left out. */
void callouts_place(struct figure *figure, const struct panel *panel);

#endif
