#include "io/sweep.h"

#include <math.h>
#include <string.h>

static bool list_has(const char *list, const char *item, size_t length)
{
	while (*list) {
		const size_t size = strcspn(list, ";");

		if (size == length && memcmp(list, item, length) == 0)
			return true;
		list += size + (list[size] == ';');
	}
	return false;
}

static void add_flag(struct sweep *sweep, const char *name, size_t length)
{
	const enum flag flag = flag_named(name, length);
	struct text *const foreign = &sweep->foreign_flags;

	if (flag != FLAG_COUNT) {
		flags_set(&sweep->flags, flag);
	} else if (!list_has(text_string(foreign), name, length)) {
		if (foreign->length)
			text_add_char(foreign, ';');
		text_add_bytes(foreign, name, length);
	}
}

void sweep_add_flags(struct sweep *sweep, const char *list)
{
	while (*(list += strspn(list, "; "))) {
		const size_t length = strcspn(list, ";");

		add_flag(sweep, list, length);
		list += length;
	}
}

void text_add_flags(struct text *text, const struct flags *flags)
{
	const size_t start = text->length;

	for (enum flag flag = 0; flag < FLAG_COUNT; flag++) {
		if (!flags_has(flags, flag))
			continue;
		if (text->length > start)
			text_add_char(text, ';');
		text_add(text, flag_name(flag));
	}
}

void text_add_sweep_flags(struct text *text, const struct sweep *sweep)
{
	const size_t start = text->length;

	text_add_flags(text, &sweep->flags);
	if (text->length > start && sweep->foreign_flags.length)
		text_add_char(text, ';');
	text_add(text, text_string(&sweep->foreign_flags));
}

struct conditions sweep_conditions(const struct sweep *sweep)
{
	return (struct conditions){ tags_number(&sweep->tags, TAG_IRRADIANCE),
				    tags_number(&sweep->tags, TAG_CELL_TEMP) };
}

bool sweep_is_simulated(const struct sweep *sweep)
{
	const char *const source = tags_get(&sweep->tags, TAG_SOURCE);

	return source && strcmp(source, SOURCE_SIMULATED) == 0;
}

bool sweep_is_translated(const struct sweep *sweep)
{
	return !isnan(tags_number(&sweep->tags, TAG_MEASURED_IRRADIANCE));
}

bool sweep_failed(const struct sweep *sweep)
{
	return sweep->file.failed || sweep->label.failed ||
	       sweep->tags.failed || sweep->foreign_flags.failed;
}

bool sweep_copy(struct sweep *copy, const struct sweep *original)
{
	sweep_clear(copy);
	text_set(&copy->file, text_string(&original->file));
	text_set(&copy->label, text_string(&original->label));
	text_set(&copy->foreign_flags, text_string(&original->foreign_flags));
	tags_merge(&copy->tags, &original->tags);
	copy->line = original->line;
	copy->flags = original->flags;
	return curve_copy(&copy->curve, &original->curve) &&
	       !sweep_failed(copy);
}

void sweep_clear(struct sweep *sweep)
{
	sweep->curve.count = 0;
	sweep->line = 0;
	sweep->flags = (struct flags){ 0 };
	text_clear(&sweep->file);
	text_clear(&sweep->label);
	text_clear(&sweep->foreign_flags);
	tags_clear(&sweep->tags);
}

void sweep_release(struct sweep *sweep)
{
	curve_release(&sweep->curve);
	text_release(&sweep->file);
	text_release(&sweep->label);
	text_release(&sweep->foreign_flags);
	tags_release(&sweep->tags);
}
