#include "pool.h"

#include <stdlib.h>

#include "cli/diag.h"
#include "io/number.h"
#include "num/array.h"

enum { SHOWN_DIGITS = 4 };

_Noreturn void exit_for_memory(void)
{
	diag("out of memory; plot fewer sweeps at a time");
	exit(STATUS_FAILED);
}

static void *keep(struct pool *pool, void *block)
{
	void **const blocks = array_reserve(pool->blocks, &pool->capacity,
					    pool->count + 1, sizeof *blocks);

	need_memory(block && blocks);
	pool->blocks = blocks;
	blocks[pool->count++] = block;
	return block;
}

void *pool_array(struct pool *pool, size_t count, size_t size)
{
	return keep(pool, calloc(count ? count : 1, size));
}

const char *pool_adopt(struct pool *pool, struct text *text)
{
	const char *const string = text->bytes ? keep(pool, text->bytes) : "";

	need_memory(!text->failed);
	*text = (struct text){ 0 };
	return string;
}

const char *pool_printf(struct pool *pool, const char *format, ...)
{
	struct text text = { 0 };
	va_list arguments;

	va_start(arguments, format);
	text_vprintf(&text, format, arguments);
	va_end(arguments);
	return pool_adopt(pool, &text);
}

const char *pool_quantity(struct pool *pool, double value, const char *unit)
{
	struct text text = { 0 };

	text_add_quantity(&text, value, unit, SHOWN_DIGITS);
	return pool_adopt(pool, &text);
}

const char *pool_join(struct pool *pool, const char *first, const char *joint,
		      const char *second)
{
	if (!first || !*first)
		return second ? second : "";
	if (!second || !*second)
		return first;
	return pool_printf(pool, "%s%s%s", first, joint, second);
}

void pool_release(struct pool *pool)
{
	for (size_t k = 0; k < pool->count; k++)
		free(pool->blocks[k]);
	free(pool->blocks);
	*pool = (struct pool){ 0 };
}
