/* Helpers for fixed and growing arrays. */
#ifndef IV_ARRAY_H
#define IV_ARRAY_H

#include <stddef.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

/* The array with room for `needed` items, perhaps moved, and *capacity
 * updated. NULL when memory runs out; the old array is then still valid. */
void *array_reserve(void *items, size_t *capacity, size_t needed,
		    size_t item_size);

#endif
