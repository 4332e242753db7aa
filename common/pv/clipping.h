/* Telling from the samples alone that a channel stood at its limit. */
#ifndef IV_CLIPPING_H
#define IV_CLIPPING_H

#include "pv/analysis.h"

enum clipping { CLIPPING_NONE, CLIPPING_POSSIBLE, CLIPPING_PLAIN };

/* For an analysis that has a curve. */
enum clipping current_clipping(const struct analysis *analysis);
bool voltage_looks_clipped(const struct analysis *analysis);

#endif
