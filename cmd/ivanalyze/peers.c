#include "peers.h"

#include <stdlib.h>
#include <string.h>

#include "num/array.h"

enum { EACH_END = 200 };

bool peers_add(struct peers *peers, double power_w, const char *name)
{
	struct peer *extremes = peers->extremes;

	if (peers->count == 2 * EACH_END &&
	    power_w >= extremes[EACH_END - 1].power_w &&
	    power_w <= extremes[EACH_END].power_w) {
		tally_add(&peers->middle_w, power_w);
		return true;
	}
	extremes = array_reserve(extremes, &peers->capacity, peers->count + 1,
				 sizeof *extremes);
	if (!extremes)
		return false;
	peers->extremes = extremes;

	struct peer peer = { .power_w = power_w };
	size_t at = peers->count++;

	text_add(&peer.name, name);
	for (; at > 0 && extremes[at - 1].power_w > power_w; at--)
		extremes[at] = extremes[at - 1];
	extremes[at] = peer;
	if (peers->count > 2 * EACH_END) {
		tally_add(&peers->middle_w, extremes[EACH_END].power_w);
		text_release(&extremes[EACH_END].name);
		memmove(&extremes[EACH_END], &extremes[EACH_END + 1],
			EACH_END * sizeof *extremes);
		peers->count--;
	}
	return !peer.name.failed;
}

/* The median; of very many, the mean without the extremes. NAN below three,
 * since of two neither can be told to be the odd one. */
static double peers_centre_w(const struct peers *peers)
{
	if (peers->middle_w.count)
		return peers->middle_w.mean;
	if (peers->count < 3)
		return NAN;
	return (peers->extremes[(peers->count - 1) / 2].power_w +
		peers->extremes[peers->count / 2].power_w) /
	       2;
}

void text_add_outliers(struct text *text, const struct peers *peers,
		       double tolerance)
{
	const double centre_w = peers_centre_w(peers);
	bool may_be_more = false;

	for (size_t k = 0; k < peers->count; k++) {
		const double deviation =
			peers->extremes[k].power_w / centre_w - 1;

		if (!(fabs(deviation) > tolerance))
			continue;
		text_printf(text, "%s%s (%+.1f %%)", text->length ? ";" : "",
			    text_string(&peers->extremes[k].name),
			    100 * deviation);
		may_be_more |= k == EACH_END - 1 || k == EACH_END;
	}
	if (may_be_more && peers->middle_w.count)
		text_add(text, ";and more");
}

void peers_release(struct peers *peers)
{
	for (size_t k = 0; k < peers->count; k++)
		text_release(&peers->extremes[k].name);
	free(peers->extremes);
}
