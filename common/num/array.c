#include "num/array.h"

#include <stdint.h>
#include <stdlib.h>

void *array_reserve(void *items, size_t *capacity, size_t needed,
		    size_t item_size)
{
	size_t grown = *capacity < 8 ? 16 : 2 * *capacity;

	if (items && needed <= *capacity)
		return items;
	if (grown < needed)
		grown = needed;
	if (grown > SIZE_MAX / 2 / item_size)
		return NULL;
	items = realloc(items, grown * item_size);
	if (items)
		*capacity = grown;
	return items;
}
