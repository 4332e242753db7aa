/* The columns that are constant over a sweep, as named text, in order. */
#ifndef IV_TAGS_H
#define IV_TAGS_H

#include <stdbool.h>
#include <stddef.h>

#include "io/text.h"

struct tag {
	struct text name, value;
};

/* All zeroes is an empty set. Entries past `count` keep their memory for
 * reuse; running out of it is recorded in `failed`. */
struct tags {
	struct tag *items;
	size_t count, capacity;
	bool failed;
};

/* NULL if there is no such tag. The text lasts until that tag changes. */
const char *tags_get(const struct tags *tags, const char *name);

/* NAN if the tag is missing or is not a number. */
double tags_number(const struct tags *tags, const char *name);

/* Add a tag or replace its value. An empty value, or NAN, means unknown but
 * keeps the column. */
void tags_set(struct tags *tags, const char *name, const char *value);
void tags_set_number(struct tags *tags, const char *name, double value);

/* As tags_set(), without the search, for a name that is known to be new. */
void tags_append(struct tags *tags, const char *name, const char *value);

void tags_remove(struct tags *tags, const char *name);
void tags_merge(struct tags *tags, const struct tags *more); /* more wins */
void tags_clear(struct tags *tags);
void tags_release(struct tags *tags);

static inline const char *tag_name(const struct tags *tags, size_t index)
{
	return text_string(&tags->items[index].name);
}

static inline const char *tag_value(const struct tags *tags, size_t index)
{
	return text_string(&tags->items[index].value);
}

#endif
