#include "io/spelling.h"

#include <ctype.h>
#include <stdbool.h>
#include <string.h>

enum { LONGEST = 127 };

static bool same(char a, char b)
{
	return tolower((unsigned char)a) == tolower((unsigned char)b);
}

static size_t least(size_t a, size_t b)
{
	return a < b ? a : b;
}

size_t spelling_distance(const char *one, const char *other)
{
	const size_t rows = strnlen(one, LONGEST);
	const size_t columns = strnlen(other, LONGEST);
	size_t costs[3][LONGEST + 1] = { { 0 } };

	for (size_t c = 0; c <= columns; c++)
		costs[0][c] = c;
	for (size_t r = 1; r <= rows; r++) {
		size_t *const now = costs[r % 3];
		const size_t *const last = costs[(r + 2) % 3];
		const size_t *const before = costs[(r + 1) % 3];

		now[0] = r;
		for (size_t c = 1; c <= columns; c++) {
			now[c] = least(least(last[c], now[c - 1]) + 1,
				       last[c - 1] +
					       !same(one[r - 1], other[c - 1]));
			if (r > 1 && c > 1 && same(one[r - 1], other[c - 2]) &&
			    same(one[r - 2], other[c - 1]))
				now[c] = least(now[c], before[c - 2] + 1);
		}
	}
	return costs[rows % 3][columns];
}
