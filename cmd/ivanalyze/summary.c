#include "summary.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "io/timestamp.h"
#include "num/array.h"

#define SECONDS_PER_YEAR (365.25 * SECONDS_PER_DAY)

const char *summary_key(const struct summary *summary,
			const struct sweep *sweep)
{
	if (!*summary->column)
		return "all";
	if (strcmp(summary->column, "file") == 0)
		return text_string(&sweep->file);
	if (strcmp(summary->column, "sweep") == 0)
		return text_string(&sweep->label);
	return tags_get(&sweep->tags, summary->column);
}

/* The slot of this name, or the empty one in which it belongs (FNV-1a). */
static size_t *find_slot(const struct summary *summary, const char *name)
{
	uint32_t hash = 2166136261U;

	for (const char *at = name; *at; at++)
		hash = (hash ^ (unsigned char)*at) * 16777619U;
	for (size_t k = hash;; k++) {
		size_t *const slot = &summary->slots[k % summary->slot_count];

		if (!*slot ||
		    strcmp(text_string(&summary->groups[*slot - 1].name),
			   name) == 0)
			return slot;
	}
}

static bool make_room(struct summary *summary)
{
	struct group *const groups =
		array_reserve(summary->groups, &summary->capacity,
			      summary->count + 1, sizeof *groups);

	if (!groups)
		return false;
	summary->groups = groups;
	if (summary->slot_count > summary->capacity)
		return true;

	size_t *const slots = calloc(2 * summary->capacity, sizeof *slots);

	if (!slots)
		return false;
	free(summary->slots);
	summary->slots = slots;
	summary->slot_count = 2 * summary->capacity;
	for (size_t k = 0; k < summary->count; k++)
		*find_slot(summary, text_string(&groups[k].name)) = k + 1;
	return true;
}

static struct group *find_group(struct summary *summary, const char *name)
{
	if (!make_room(summary))
		return NULL;

	size_t *const slot = find_slot(summary, name);

	if (!*slot) {
		struct group *const group = &summary->groups[summary->count];

		*group = (struct group){ .first_year = INFINITY,
					 .last_year = -INFINITY };
		text_add(&group->name, name);
		*slot = ++summary->count;
	}
	return &summary->groups[*slot - 1];
}

static bool add_peer(struct group *group, const struct sweep *sweep,
		     double power_w)
{
	const char *const string = tags_get(&sweep->tags, "string");
	struct text name = { 0 };

	if (string && *string)
		text_printf(&name, "string %s ", string);
	else if (strcmp(text_string(&sweep->file), "-") != 0)
		text_printf(&name, "%s ", text_string(&sweep->file));
	text_printf(&name, "sweep %s", text_string(&sweep->label));
	tally_add(&group->comparable_w, power_w);

	const bool added =
		peers_add(&group->peers, power_w, text_string(&name));

	text_release(&name);
	return added;
}

static void add_to_trend(struct group *group, const struct sweep *sweep,
			 double pmp_w)
{
	const char *const timestamp = tags_get(&sweep->tags, TAG_TIMESTAMP);
	const double year =
		timestamp ? timestamp_parse(timestamp) / SECONDS_PER_YEAR : NAN;

	if (isnan(year) || !sweep_is_translated(sweep))
		return;
	line_add(&group->trend, year, pmp_w);
	group->first_year = lesser(group->first_year, year);
	group->last_year = greater(group->last_year, year);
}

bool summary_add(struct summary *summary, const struct sweep *sweep,
		 const struct key_points *points)
{
	const double values[SUM_COUNT] = { points->isc_a, points->voc_v,
					   points->imp_a, points->vmp_v,
					   points->pmp_w, fill_factor(points) };
	const double suns =
		sweep_conditions(sweep).irradiance_wm2 / STC_IRRADIANCE_WM2;
	const char *const key = summary_key(summary, sweep);

	if (summary->count == 0)
		summary->is_per_sun = !isnan(suns);

	struct group *const group = find_group(summary, key ? key : "");

	if (!group)
		return false;
	flags_merge(&group->flags, &sweep->flags);
	group->simulated += sweep_is_simulated(sweep);
	if (isnan(points->pmp_w)) {
		group->skipped++;
		return true;
	}
	for (size_t k = 0; k < SUM_COUNT; k++)
		tally_add(&group->tallies[k], values[k]);
	add_to_trend(group, sweep, points->pmp_w);
	if (summary->is_per_sun && !(suns > 0))
		return true;
	return add_peer(group, sweep,
			points->pmp_w / (summary->is_per_sun ? suns : 1));
}

void summary_release(struct summary *summary)
{
	for (size_t k = 0; k < summary->count; k++) {
		text_release(&summary->groups[k].name);
		peers_release(&summary->groups[k].peers);
	}
	free(summary->groups);
	free(summary->slots);
}
