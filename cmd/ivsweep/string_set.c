#include "string_set.h"

#include <ctype.h>
#include <stdbool.h>
#include <stdlib.h>

struct range {
	long first, last;
};

static long take_number(const char **at)
{
	char *end;

	if (!isdigit((unsigned char)**at))
		return 0;

	const long number = strtol(*at, &end, 10);

	*at = end;
	return number;
}

/* Replace *range by the one that must follow it, and pass over its comma. */
static bool take_range(const char **at, struct range *range)
{
	const long before = range->last;

	range->first = range->last = take_number(at);
	if (**at == '-') {
		++*at;
		range->last = take_number(at);
	}
	if (**at == ',' && (*at)[1])
		++*at;
	return before < range->first && range->first <= range->last &&
	       range->last <= STRING_MOST;
}

long string_set_count(const char *list)
{
	struct range range = { 0 };
	long count = 0;

	while (*list) {
		if (!take_range(&list, &range))
			return 0;
		count += range.last - range.first + 1;
	}
	return count;
}

long string_set_next(const char *list, long after)
{
	struct range range = { 0 };

	while (*list && take_range(&list, &range))
		if (after < range.last)
			return after < range.first ? range.first : after + 1;
	return 0;
}

long string_set_last(const char *list)
{
	struct range range = { 0 };

	while (*list && take_range(&list, &range))
		continue;
	return range.last;
}
