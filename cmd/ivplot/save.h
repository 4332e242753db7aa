/* Writing a file so that it is either whole or as it was. */
#ifndef IVPLOT_SAVE_H
#define IVPLOT_SAVE_H

#include "io/text.h"

/* A link is followed, and a file keeps its permissions. No temporary file is
 * left, even on a signal. False after a message. */
bool save_whole(const char *path, const struct text *content);

#endif
