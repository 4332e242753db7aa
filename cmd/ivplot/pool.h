/* Memory for many small things that end together. Half a figure is of no use,
 * and no file is open while one is made: so running out ends the program. */
#ifndef IVPLOT_POOL_H
#define IVPLOT_POOL_H

#include "io/text.h"

/* All zeroes is an empty pool. */
struct pool {
	void **blocks;
	size_t count, capacity;
};

_Noreturn void exit_for_memory(void);

static inline void need_memory(bool granted)
{
	if (!granted)
		exit_for_memory();
}

void *pool_array(struct pool *pool, size_t count, size_t size); /* zeroed */
const char *pool_printf(struct pool *pool, const char *format, ...)
	PRINTF_LIKE(2, 3);

/* Take over a text's bytes, and leave it empty. */
const char *pool_adopt(struct pool *pool, struct text *text);

/* "245.1 W", or "-" if unknown. */
const char *pool_quantity(struct pool *pool, double value, const char *unit);

/* Both with the joint between them, or the one that is neither NULL nor "". */
const char *pool_join(struct pool *pool, const char *first, const char *joint,
		      const char *second);

void pool_release(struct pool *pool);

#endif
