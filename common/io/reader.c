#include "io/reader.h"

#include <stdlib.h>

#include "io/read/sidefiles.h"
#include "io/read/state.h"

enum { SWEEPS_EXPLAINED = 10 };

struct reader *reader_create(const struct read_settings *settings)
{
	struct reader *const reader = calloc(1, sizeof *reader);

	if (reader) {
		reader->settings = settings;
		reader->ended = true;
	}
	return reader;
}

struct habits reader_habits(struct reader *reader)
{
	return (struct habits){ reader->layout.separator, reader->layout.mark,
				&reader->date_order };
}

void reader_open(struct reader *reader, const char *path, bool found)
{
	text_set(&reader->path, path);
	reader->found = found;
	reader->in_table = reader->ended = reader->gave_up = false;
	reader->group.ready = reader->is_json = reader->noted_date = false;
	reader->sweeps = reader->tables = reader->errors = 0;
	reader->sweep_start = reader->sweep_bytes = 0;
	reader->date_order = reader->settings->date_order;
	reader->cursor = (struct cursor){ 0 };
	reader->refusal.problem = PROBLEM_NONE;
	reader->refusal.rows = 0;
	facts_clear(&reader->facts);
	facts_clear(&reader->footer);
	read_run_info(&reader->facts, path);
	source_open(&reader->source, path);
}

/* A table that ended at its first line would be found again and again. */
static void ensure_progress(struct reader *reader)
{
	struct span line;

	if (reader->cursor.offset <= reader->search_offset &&
	    source_line(&reader->source, &reader->cursor, &line))
		report_bad_row(reader, reader->cursor.line, "fits no table");
}

static bool enter_table(struct reader *reader)
{

	if (!reader->tables)
		reader->is_json = json_open(&reader->json, &reader->source,
					    reader->settings);
	else if (!reader->is_json)
		ensure_progress(reader);
	reader->search_offset = reader->cursor.offset;
	reader->gap.end = 0;
	if (!find_table(reader))
		return false;
	reader->tables++;
	reader->first_row_offset = reader->gap.end;
	reader->in_table = true;
	reader->row_pending = reader->gap.seen = false;
	reader->gap.harmless = true;
	reader->arrangement = 0;

	if (reader->settings->explain && reader->sweeps < SWEEPS_EXPLAINED)
		explain_table(reader);
	return true;
}

static bool gather(struct reader *reader)
{
	struct layout *const layout = &reader->layout;
	struct group *const group = &reader->group;

	sweep_clear(&group->marks);
	*group = (struct group){ .marks = group->marks,
				 .voltage.unit = NO_UNIT,
				 .current.unit = NO_UNIT };
	for (size_t k = 0; k < layout->trace_count; k++)
		layout->traces[k].curve.count = 0;
	if (layout->shape == SHAPE_ROWS)
		group->ready = gather_rows(reader);
	else if (layout->shape == SHAPE_STACKED)
		group->ready = gather_stacked(reader);
	else
		group->ready = gather_packed(reader);
	reader->sweep_bytes = reader->cursor.offset - reader->sweep_start;
	reader->sweep_start = reader->cursor.offset;
	return group->ready;
}

/* Move on to the next trace of the group that has samples. */
static bool has_trace(struct reader *reader)
{
	const struct layout *const layout = &reader->layout;
	struct group *const group = &reader->group;

	while (group->ready && group->delivered < layout->trace_count &&
	       !layout->traces[group->delivered].curve.count)
		group->delivered++;
	group->ready = group->ready && group->delivered < layout->trace_count;
	return group->ready;
}

static void remark(struct reader *reader, const struct sweep *sweep)
{
	const char *const date = tags_get(&sweep->tags, TAG_DATE_TEXT);

	if (reader->settings->explain && reader->sweeps <= SWEEPS_EXPLAINED)
		explain_sweep(reader, sweep);
	if (!flags_has(&sweep->flags, FLAG_AMBIGUOUS_DATE) ||
	    reader->noted_date || reader->layout.ours || !date)
		return;
	reader->noted_date = true;
	report(reader->reporter, SEVERITY_NOTE, text_string(&reader->path), 0,
	       "the date \"%s\" can be read in more than one order, so the "
	       "timestamp is left empty; give --date-order dmy, mdy or ymd",
	       date);
}

bool reader_next(struct reader *reader, struct sweep *sweep,
		 const struct reporter *reporter)
{
	reader->reporter = reporter;
	sweep_clear(sweep);
	while (!has_trace(reader)) {
		if (reader->ended)
			return false;
		if (reader->in_table) {
			gather(reader);
		} else if (!enter_table(reader)) {
			report_end(reader);
			source_close(&reader->source);
			reader->ended = true;
		}
	}
	finish_sweep(reader, reader->group.delivered++, sweep);
	if (sweep_failed(sweep))
		reader_fail(reader, sweep->line, "out of memory");
	remark(reader, sweep);
	return true;
}

bool reader_is_ready(struct reader *reader)
{
	if (reader->ended || has_trace(reader) || !reader->source.live)
		return true;
	return reader->sweep_bytes &&
	       source_is_ready(
		       &reader->source, reader->cursor.offset,
		       (size_t)(reader->sweep_bytes + reader->sweep_bytes / 2));
}

uint64_t reader_bytes_seen(const struct reader *reader)
{
	return reader->source.window_offset + reader->source.window.length;
}

void reader_destroy(struct reader *reader)
{
	if (!reader)
		return;
	text_release(&reader->path);
	source_release(&reader->source);
	json_release(&reader->json);
	layout_release(&reader->layout);
	facts_release(&reader->facts);
	facts_release(&reader->footer);
	sweep_release(&reader->group.marks);
	text_release(&reader->refusal.message);
	record_release(&reader->row);
	record_release(&reader->names);
	record_release(&reader->units);
	record_release(&reader->other);
	text_release(&reader->scratch);
	pattern_release(&reader->pattern);
	curve_release(&reader->shared);
	free(reader);
}
