#include "io/condition_log.h"

#include <math.h>
#include <stdlib.h>

#include "io/read/cell.h"
#include "io/read/log_rows.h"
#include "io/stream.h"
#include "io/timestamp.h"

/* The rows are sorted by their key, and by time within it. */
struct condition_log {
	struct log_rows rows;
	const char *path;
	double gap_s;
	bool noted_zone;
};

/* A file's name without its directory and extension, which logs often omit. */
static struct span stem_of(const char *path)
{
	const char *name = path;

	for (const char *at = path; *at; at++)
		if (*at == '/' || *at == '\\')
			name = at + 1;

	const char *const dot = strrchr(name, '.');

	return dot && is_ascii_letter(dot[1])
		       ? (struct span){ name, (size_t)(dot - name) }
		       : span_of(name);
}

static int compare_keys(const struct log_row *one, const struct log_row *other)
{
	const struct span a = stem_of(one->file), b = stem_of(other->file);
	const int order =
		memcmp(a.bytes, b.bytes, a.size < b.size ? a.size : b.size);

	if (order || a.size != b.size)
		return order ? order : a.size < b.size ? -1 : 1;
	return strcmp(one->sweep, other->sweep);
}

static int compare_times(double one, double other)
{
	if (isnan(one) || isnan(other))
		return (int)!isnan(one) - (int)!isnan(other);
	return (one > other) - (one < other);
}

static int compare_rows(const void *first, const void *second)
{
	const struct log_row *const one = first, *const other = second;
	int order = compare_keys(one, other);

	if (!order)
		order = compare_times(one->time_s, other->time_s);
	return order ? order
		     : (one->line > other->line) - (one->line < other->line);
}

struct condition_log *condition_log_read(const char *path,
					 enum date_order order, double gap_s,
					 const struct reporter *reporter)
{
	struct condition_log *const log = calloc(1, sizeof *log);

	if (!log)
		report(reporter, SEVERITY_ERROR, path, 0, "out of memory");
	if (!log || !log_rows_read(&log->rows, path, order, reporter)) {
		condition_log_release(log);
		return NULL;
	}
	log->path = path;
	log->gap_s = gap_s;
	if (log->rows.count)
		qsort(log->rows.items, log->rows.count, sizeof *log->rows.items,
		      compare_rows);
	return log;
}

/* The first row that is not before the wanted one. */
static size_t search(const struct log_rows *rows, const struct log_row *wanted,
		     bool by_clock)
{
	size_t low = 0, high = rows->count;

	while (low < high) {
		const size_t middle = low + (high - low) / 2;
		const struct log_row *const row = &rows->items[middle];
		int order = compare_keys(row, wanted);

		if (!order)
			order = compare_times(by_clock ? row->clock_s
						       : row->time_s,
					      wanted->time_s);
		if (order < 0)
			low = middle + 1;
		else
			high = middle;
	}
	return low;
}

/* How well two paths with one stem agree: the length of their common end, or
 * -1 if neither is the end of the other. */
static long agreement(const char *logged, const char *path)
{
	const struct span a = stem_of(logged), b = stem_of(path);
	const char *const extension = a.bytes + a.size;
	size_t left = (size_t)(a.bytes - logged),
	       right = (size_t)(b.bytes - path);
	long length = 1;

	if (*extension && strcmp(extension, b.bytes + b.size) != 0)
		return -1;
	for (; left && right; left--, right--, length++) {
		const char mine = logged[left - 1], theirs = path[right - 1];

		if (mine != theirs && !(mine == '\\' && theirs == '/'))
			return mine == '.' || theirs == '.' ? length : -1;
	}
	return (left ? strchr("/\\", logged[left - 1]) != NULL
		     : !right || path[right - 1] == '/')
		       ? length
		       : -1;
}

static bool same_values(const struct log_rows *rows, const struct log_row *one,
			const struct log_row *other)
{
	size_t at = 0;

	for (size_t k = 0; k < rows->names.count; k++) {
		if (strcmp(one->values + at, other->values + at) != 0)
			return false;
		at += strlen(one->values + at) + 1;
	}
	return true;
}

/* Of the rows with this key, the one whose path agrees best and then the
 * nearest in time. None, if that leaves rows which differ. */
static const struct log_row *find_by_key(const struct log_rows *rows,
					 struct log_row wanted, bool by_clock)
{
	const double time_s = wanted.time_s;
	const struct log_row *best = NULL;
	double best_gap_s = INFINITY;
	long best_length = 0;
	bool tied = false;

	wanted.time_s = NAN;
	for (size_t k = search(rows, &wanted, false);
	     k < rows->count && compare_keys(&rows->items[k], &wanted) == 0;
	     k++) {
		const struct log_row *const row = &rows->items[k];
		const long length = agreement(row->file, wanted.file);
		const double gap_s = fmin(
			fabs((by_clock ? row->clock_s : row->time_s) - time_s),
			INFINITY);

		if (length > best_length ||
		    (length == best_length && gap_s < best_gap_s)) {
			best = row;
			best_length = length;
			best_gap_s = gap_s;
			tied = false;
		} else if (best && length == best_length &&
			   gap_s == best_gap_s) {
			tied |= !same_values(rows, best, row);
		}
	}
	return tied ? NULL : best;
}

static const struct log_row *find_nearest(const struct condition_log *log,
					  const struct log_row *wanted,
					  bool by_clock)
{
	const struct log_rows *const rows = &log->rows;
	const size_t after = search(rows, wanted, by_clock);
	const struct log_row *best = NULL;
	double best_gap_s = nextafter(log->gap_s, INFINITY);

	for (size_t k = after - (after > 0); k <= after && k < rows->count;
	     k++) {
		const struct log_row *const row = &rows->items[k];
		const double gap_s =
			fabs((by_clock ? row->clock_s : row->time_s) -
			     wanted->time_s);

		if (gap_s < best_gap_s) {
			best = row;
			best_gap_s = gap_s;
		}
	}
	return best;
}

static const struct log_row *find_row(struct condition_log *log,
				      const struct sweep *sweep,
				      const struct reporter *reporter)
{
	const struct log_rows *const rows = &log->rows;
	const char *const origin = tags_get(&sweep->tags, TAG_FILE);
	const char *const tagged = tags_get(&sweep->tags, TAG_TIMESTAMP);
	const char *const timestamp = tagged ? tagged : "";
	const bool by_clock = timestamp_has_zone(timestamp) != rows->has_zone;
	struct log_row wanted = { .file = "", .sweep = "" };

	wanted.time_s = by_clock ? timestamp_clock_s(timestamp)
				 : timestamp_parse(timestamp);
	if (rows->has_file)
		wanted.file =
			origin && *origin ? origin : text_string(&sweep->file);
	if (rows->has_sweep)
		wanted.sweep = text_string(&sweep->label);
	if (rows->has_file || rows->has_sweep) {
		const struct log_row *const row =
			find_by_key(rows, wanted, by_clock);

		wanted.sweep = "";
		return row || !rows->has_file
			       ? row
			       : find_by_key(rows, wanted, by_clock);
	}
	if (!strchr(timestamp, ':'))
		return NULL;
	if (by_clock && reporter && !log->noted_zone) {
		log->noted_zone = true;
		report(reporter, SEVERITY_NOTE, log->path, 0,
		       "only the %s a time zone, so both clocks are taken to "
		       "show "
		       "the same time; check that they did",
		       rows->has_zone ? "conditions have" : "sweeps have");
	}
	return find_nearest(log, &wanted, by_clock);
}

void condition_log_join(struct condition_log *log, struct sweep *sweep,
			const struct reporter *reporter)
{
	const struct log_rows *const rows = &log->rows;
	const struct log_row *const row = find_row(log, sweep, reporter);
	const char *const timestamp = tags_get(&sweep->tags, TAG_TIMESTAMP);
	const char *value = row ? row->values : "";

	if (rows->has_time && !(timestamp && *timestamp))
		tags_set(&sweep->tags, TAG_TIMESTAMP,
			 row ? row->timestamp : "");
	for (size_t k = 0; k < rows->names.count; k++) {
		const char *const name = tag_name(&rows->names, k);

		if (*value || !tags_get(&sweep->tags, name))
			tags_set(&sweep->tags, name, value);
		if (row)
			value += strlen(value) + 1;
	}
	if (!row) {
		flags_set(&sweep->flags, FLAG_CONDITIONS_UNMATCHED);
		return;
	}
	flags_clear(&sweep->flags, FLAG_CONDITIONS_UNMATCHED);
	if (rows->units_assumed)
		flags_set(&sweep->flags, FLAG_CONDITION_UNITS_ASSUMED);
}

void condition_log_release(struct condition_log *log)
{
	if (log)
		log_rows_release(&log->rows);
	free(log);
}
