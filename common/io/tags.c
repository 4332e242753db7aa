#include "io/tags.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "io/number.h"
#include "num/array.h"

static struct tag *find(const struct tags *tags, const char *name)
{
	const size_t length = strlen(name);

	for (size_t k = 0; k < tags->count; k++)
		if (tags->items[k].name.length == length &&
		    memcmp(tag_name(tags, k), name, length) == 0)
			return &tags->items[k];
	return NULL;
}

const char *tags_get(const struct tags *tags, const char *name)
{
	const struct tag *const tag = find(tags, name);

	return tag ? text_string(&tag->value) : NULL;
}

double tags_number(const struct tags *tags, const char *name)
{
	const struct tag *const tag = find(tags, name);
	double value;

	return tag && number_parse(tag->value.bytes, tag->value.length, &value)
		       ? value
		       : NAN;
}

void tags_append(struct tags *tags, const char *name, const char *value)
{
	const size_t ready = tags->capacity;
	struct tag *const items = array_reserve(tags->items, &tags->capacity,
						tags->count + 1, sizeof *items);

	if (!items) {
		tags->failed = true;
		return;
	}
	for (size_t k = ready; k < tags->capacity; k++)
		items[k] = (struct tag){ 0 };
	tags->items = items;

	struct tag *const tag = &items[tags->count++];

	text_set(&tag->name, name);
	text_set(&tag->value, value);
	tags->failed |= tag->name.failed || tag->value.failed;
}

void tags_set(struct tags *tags, const char *name, const char *value)
{
	struct tag *const tag = find(tags, name);

	if (!tag) {
		tags_append(tags, name, value);
	} else if (value != tag->value.bytes) {
		text_set(&tag->value, value);
		tags->failed |= tag->value.failed;
	}
}

void tags_set_number(struct tags *tags, const char *name, double value)
{
	char number[NUMBER_SIZE];

	number_format(number, value, RESULT_DIGITS);
	tags_set(tags, name, number);
}

void tags_remove(struct tags *tags, const char *name)
{
	struct tag *const tag = find(tags, name);

	if (!tag)
		return;

	const struct tag spare = *tag;
	struct tag *const last = &tags->items[--tags->count];

	memmove(tag, tag + 1, (size_t)(last - tag) * sizeof *tag);
	*last = spare;
}

void tags_merge(struct tags *tags, const struct tags *more)
{
	for (size_t k = 0; k < more->count; k++)
		tags_set(tags, tag_name(more, k), tag_value(more, k));
}

void tags_clear(struct tags *tags)
{
	tags->count = 0;
	tags->failed = false;
}

void tags_release(struct tags *tags)
{
	for (size_t k = 0; k < tags->capacity; k++) {
		text_release(&tags->items[k].name);
		text_release(&tags->items[k].value);
	}
	free(tags->items);
	*tags = (struct tags){ 0 };
}
