/* Finding what a user meant to type. */
#ifndef IV_SPELLING_H
#define IV_SPELLING_H

#include <stddef.h>

/* The fewest insertions, deletions, replacements and swaps of neighbours that
 * turn one word into the other, ignoring case and all past 127 bytes. */
size_t spelling_distance(const char *one, const char *other);

#endif
