/* Users' text as a gnuplot string or as HTML, with no meaning but its own. */
#ifndef IVPLOT_QUOTE_H
#define IVPLOT_QUOTE_H

#include "canvas.h"

/* Words to be drawn, as one line of valid UTF-8. */
void quote_words(struct text *script, enum medium medium, const char *words);

/* The same for a tick, whose words gnuplot takes as a format. */
void quote_tick(struct text *script, enum medium medium, const char *words);

/* The name of a file, which is never taken for a command or a home. */
void quote_path(struct text *script, const char *path);

/* Fit for an element or an attribute. */
void quote_html(struct text *page, const char *words);

#endif
