#include "io/columns.h"

#include <string.h>

void columns_add(struct columns *columns, const char *name)
{
	if (strcmp(name, COLUMN_EXTRA) == 0)
		tags_set(&columns->names, name, "input_" COLUMN_EXTRA);
	else if (!tags_get(&columns->names, name))
		tags_append(&columns->names, name, name);
}

void columns_add_sweep(struct columns *columns, const struct sweep *sweep)
{
	for (size_t k = 0; k < sweep->tags.count; k++)
		columns_add(columns, tag_name(&sweep->tags, k));
	columns->timed |= curve_is_timed(&sweep->curve);
}

void columns_avoid(struct columns *columns, const char *header)
{
	struct text name = { 0 }, heading = { 0 };

	while (*(header += strspn(header, ",\n"))) {
		const size_t length = strcspn(header, ",\n");

		text_clear(&name);
		text_add_bytes(&name, header, length);
		header += length;
		if (!tags_get(&columns->names, text_string(&name)))
			continue;
		text_clear(&heading);
		text_printf(&heading, "input_%s", text_string(&name));
		while (tags_get(&columns->names, text_string(&heading)) &&
		       !heading.failed)
			text_add_char(&heading, '_');
		tags_set(&columns->names, text_string(&name),
			 text_string(&heading));
	}
	columns->names.failed |= name.failed || heading.failed;
	text_release(&name);
	text_release(&heading);
}

void row_carried(struct row *row, const struct columns *columns,
		 const struct tags *tags)
{
	for (size_t k = 0; k < columns->names.count; k++)
		row_tag(row, tag_value(&columns->names, k),
			tags_get(tags, tag_name(&columns->names, k)));
}

static void add_protected(struct text *list, const char *string)
{
	for (; *string; string++) {
		if (strchr("=;\\", *string))
			text_add_char(list, '\\');
		text_add_char(list, *string);
	}
}

void row_extra(struct row *row, const struct columns *columns,
	       const struct tags *tags)
{
	struct text list = { 0 };

	if (!columns->has_extra)
		return;
	for (size_t k = 0; k < tags->count; k++) {
		if (!*tag_value(tags, k) ||
		    tags_get(&columns->names, tag_name(tags, k)))
			continue;
		if (list.length)
			text_add_char(&list, ';');
		add_protected(&list, tag_name(tags, k));
		text_add_char(&list, '=');
		add_protected(&list, tag_value(tags, k));
	}
	row_text(row, COLUMN_EXTRA, text_string(&list));
	row->out->failed |= list.failed;
	text_release(&list);
}

/* Read up to an unprotected '=' or ';', and return where that is. */
static const char *read_protected(struct text *part, const char *at)
{
	text_clear(part);
	for (; *at && *at != '=' && *at != ';'; at++) {
		if (*at == '\\' && at[1])
			at++;
		text_add_char(part, *at);
	}
	return at;
}

bool tags_add_extra(struct tags *tags, const char *list)
{
	struct tags found = { 0 };
	struct text name = { 0 }, value = { 0 };
	bool valid = true;

	while (valid && *list) {
		list = read_protected(&name, list);
		valid = *list == '=' && name.length;
		if (!valid)
			break;
		list = read_protected(&value, list + 1);
		valid = *list != '=';
		list += *list == ';';
		tags_set(&found, text_string(&name), text_string(&value));
	}
	if (valid)
		tags_merge(tags, &found);
	tags->failed |= found.failed || name.failed || value.failed;
	tags_release(&found);
	text_release(&name);
	text_release(&value);
	return valid;
}

void columns_release(struct columns *columns)
{
	tags_release(&columns->names);
}
