/* Subset sums by meeting in the middle: each half of the bank lists its
 * distinct sums in order, and one pass over both lists finds the best pair. */
#include "pv/bank.h"

#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>

#include "num/array.h"
#include "num/stats.h"

/* Sums are whole femtofarads, so that equal ones compare equal. */
#define QUANTA_PER_FARAD 1e15
#define MOST_FARADS 2000.0

enum { MOST_LINKS = 1 << 22 };

/* A combination is a chain of links, each some units of one row. */
struct link {
	size_t row, previous; /* link 0 ends every chain */
	long units;
};

struct sum {
	int64_t quanta;
	long units;
	size_t link;
};

struct sums {
	struct sum *items;
	size_t count, capacity;
};

struct search {
	int64_t wanted;
	struct sums half[2], spare;
	struct link *links;
	size_t link_count, link_capacity;
};

static bool sums_reserve(struct sums *sums, size_t count)
{
	struct sum *const items = array_reserve(sums->items, &sums->capacity,
						count, sizeof *items);

	if (items)
		sums->items = items;
	return items != NULL;
}

static bool make_room(struct search *search, size_t sums)
{
	const size_t needed = search->link_count + sums;
	struct link *const links =
		needed > MOST_LINKS
			? NULL
			: array_reserve(search->links, &search->link_capacity,
					needed, sizeof *links);

	if (links)
		search->links = links;
	return links && sums_reserve(&search->spare, 2 * sums);
}

static bool precedes(struct sum one, struct sum other)
{
	return one.quanta != other.quanta ? one.quanta < other.quanta
					  : one.units < other.units;
}

/* Merge the sums with the same sums plus a bundle of units. Of those above the
 * wanted value, only the first can ever be the best. */
static bool offer_bundle(struct search *search, struct sums *sums, size_t row,
			 struct sum bundle)
{
	if (!make_room(search, sums->count))
		return false;

	struct sums merged = search->spare;
	int64_t last = -1;

	merged.count = 0;
	for (size_t old = 0, grown = 0;
	     grown < sums->count && last <= search->wanted;) {
		const struct sum base = sums->items[grown];
		struct sum next = { base.quanta + bundle.quanta,
				    base.units + bundle.units,
				    search->link_count };

		if (old < sums->count && !precedes(next, sums->items[old])) {
			next = sums->items[old++];
		} else {
			grown++;
			if (next.quanta != last)
				search->links[search->link_count++] =
					(struct link){ row, base.link,
						       bundle.units };
		}
		if (next.quanta != last)
			merged.items[merged.count++] = next;
		last = next.quanta;
	}
	search->spare = *sums;
	*sums = merged;
	return true;
}

/* Bundles of 1, 2, 4... units and a remainder make up every count. */
static bool offer_row(struct search *search, const struct bank_row *rows,
		      size_t row)
{
	const int64_t unit =
		llround(rows[row].capacitance_f * QUANTA_PER_FARAD);

	for (long left = rows[row].count, size = 1; left > 0; size *= 2) {
		const long units = size < left ? size : left;
		const bool second =
			search->half[1].count < search->half[0].count;

		if (!offer_bundle(search, &search->half[second], row,
				  (struct sum){ units * unit, units, 0 }))
			return false;
		left -= units;
	}
	return true;
}

struct pair {
	struct sum part[2];
	bool wrong_side;
	int64_t miss;
};

static void consider(struct pair *best, struct sum one, struct sum other,
		     int64_t wanted, enum rounding rounding)
{
	const int64_t excess = one.quanta + other.quanta - wanted;
	const long units = one.units + other.units;
	const struct pair pair = {
		{ one, other },
		(rounding == ROUND_DOWN && excess > 0) ||
			(rounding == ROUND_UP && excess < 0),
		excess < 0 ? -excess : excess,
	};

	if (units == 0 || pair.wrong_side > best->wrong_side)
		return;
	if (pair.wrong_side < best->wrong_side || pair.miss < best->miss ||
	    (pair.miss == best->miss &&
	     units < best->part[0].units + best->part[1].units))
		*best = pair;
}

static struct pair best_pair(const struct search *search,
			     enum rounding rounding)
{
	const struct sums *const low = &search->half[0];
	const struct sums *const high = &search->half[1];
	struct pair best = { .wrong_side = true, .miss = INT64_MAX };
	size_t fits = high->count - 1;

	for (size_t k = 0; k < low->count; k++) {
		while (fits > 0 &&
		       low->items[k].quanta + high->items[fits].quanta >
			       search->wanted)
			fits--;
		for (size_t j = fits; j <= fits + 1 && j < high->count; j++)
			consider(&best, low->items[k], high->items[j],
				 search->wanted, rounding);
	}
	return best;
}

static double read_choice(const struct search *search, struct pair pair,
			  long *used)
{
	for (size_t half = 0; half < 2; half++)
		for (size_t k = pair.part[half].link; k > 0;
		     k = search->links[k].previous)
			used[search->links[k].row] += search->links[k].units;
	if (pair.miss == INT64_MAX)
		return NAN;
	return (double)(pair.part[0].quanta + pair.part[1].quanta) /
	       QUANTA_PER_FARAD;
}

double bank_choose(const struct bank_row *rows, size_t row_count,
		   double wanted_f, enum rounding rounding, long *used)
{
	struct search search = {
		.wanted = llround(clamp(wanted_f, 0, MOST_FARADS) *
				  QUANTA_PER_FARAD),
		.link_count = 1,
	};
	bool listed = true;
	double chosen_f = NAN;

	for (size_t half = 0; half < 2 && listed; half++) {
		struct sums *const sums = &search.half[half];

		listed = sums_reserve(sums, 1);
		if (listed)
			sums->items[sums->count++] = (struct sum){ 0 };
	}
	for (size_t k = 0; k < row_count; k++) {
		used[k] = 0;
		listed = listed && offer_row(&search, rows, k);
	}
	if (listed)
		chosen_f = read_choice(&search, best_pair(&search, rounding),
				       used);
	free(search.half[0].items);
	free(search.half[1].items);
	free(search.spare.items);
	free(search.links);
	return chosen_f;
}
