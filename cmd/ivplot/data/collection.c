#include "collection.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "io/columns.h"
#include "io/number.h"
#include "io/row.h"
#include "io/table.h"
#include "io/timestamp.h"
#include "num/array.h"
#include "sheet_dates.h"

static void put_words(struct sheet *sheet, const char *name, const char *words)
{
	double number;

	if (!number_parse(words, strlen(words), &number))
		number = NAN;
	sheet_put(sheet, sheet_claim(sheet, name), words, number);
}

static void put_tags(struct sheet *sheet, const struct tags *tags)
{
	for (size_t k = 0; k < tags->count; k++)
		put_words(sheet, tag_name(tags, k), tag_value(tags, k));
}

/* The words are cleared for the next. */
static void put_result(struct sheet *sheet, const char *name,
		       struct text *words, double value)
{
	struct sheet_column *const column = sheet_claim(sheet, name);

	need_memory(!words->failed);
	column->is_result = true;
	sheet_put(sheet, column, text_string(words), value);
	text_clear(words);
}

static void put_results(struct sheet *sheet, const struct trace *trace)
{
	const struct key_points *const points = &trace->points;
	const struct {
		const char *name;
		double value;
	} results[] = {
		{ "isc_A", points->isc_a },
		{ "voc_V", points->voc_v },
		{ "imp_A", points->imp_a },
		{ "vmp_V", points->vmp_v },
		{ "pmp_W", points->pmp_w },
		{ "ff", fill_factor(points) },
		{ "steps", trace->has_curve ? (double)trace->steps : NAN },
		{ "peaks",
		  trace->peak_count ? (double)trace->peak_count : NAN },
		{ "efficiency", trace->efficiency },
		{ "performance_factor", trace->diagnosis.performance_factor },
	};
	struct text words = { 0 };

	for (size_t k = 0; k < COUNT_OF(results); k++) {
		text_add_number(&words, results[k].value, RESULT_DIGITS);
		put_result(sheet, results[k].name, &words, results[k].value);
	}
	text_add_diagnosis(&words, &trace->diagnosis);
	put_result(sheet, "diagnosis", &words, NAN);
	text_add_sweep_flags(&words, &trace->sweep);
	put_result(sheet, COLUMN_FLAGS, &words, NAN);
	text_release(&words);
}

static void add_sweep(struct collection *collection, struct sweep *sweep,
		      struct trace_room *room,
		      const struct plot_options *options)
{
	struct sheet *const sheet = &collection->sheet;

	collection->traces = array_reserve(
		collection->traces, &collection->capacity,
		collection->trace_count + 1, sizeof *collection->traces);
	need_memory(collection->traces);

	struct trace *const trace =
		&collection->traces[collection->trace_count++];

	trace_make(trace, &collection->pool, sweep, room, options);
	sheet->rows++;
	sheet_put(sheet, sheet_claim(sheet, COLUMN_FILE), trace_file(trace),
		  NAN);
	put_words(sheet, COLUMN_SWEEP, text_string(&trace->sweep.label));
	put_results(sheet, trace);
	put_tags(sheet, &trace->sweep.tags);
}

enum status collect_sweeps(struct collection *collection,
			   const struct plot_options *options)
{
	enum status status = STATUS_OK;
	bool failed = false;
	const struct reporter reporter = diag_reporter(&failed);
	struct input *const input = input_open(&options->input, &status);
	struct trace_room *const room =
		pool_array(&collection->pool, 1, sizeof *room);
	struct sweep sweep = { 0 };

	if (!input)
		return status;
	while (input_next(input, &sweep, &reporter)) {
		if (options->kind == KIND_TIME && !curve_is_timed(&sweep.curve))
			report(&reporter, SEVERITY_ERROR,
			       text_string(&sweep.file), sweep.line,
			       "sweep %s has no time_s to draw against; use "
			       "--kind iv",
			       text_string(&sweep.label));
		else
			add_sweep(collection, &sweep, room, options);
		progress_show("%zu sweeps read", collection->trace_count);
	}
	progress_erase();
	sheet_read_dates(&collection->sheet, options->input.date_order);
	sweep_release(&sweep);
	trace_room_release(room);
	input_close(input);
	return failed ? STATUS_FAILED : STATUS_OK;
}

/* What a spreadsheet's user adds: a row of units, a remark or a total. */
static bool is_annotation(struct table *table)
{
	if (table_is_total(table))
		return true;
	for (int k = 0; k < table_width(table); k++)
		if (!isnan(table_quantity(table, k)) ||
		    !isnan(timestamp_parse(table_text(table, k))))
			return false;
	return !*table_text(table, table_find(table, COLUMN_FLAGS));
}

static void add_row(struct sheet *sheet, struct table *table,
		    struct tags *extra)
{
	sheet->rows++;
	tags_clear(extra);
	for (int k = 0; k < table_width(table); k++) {
		const char *const name = table_name(table, k);
		const char *const words = table_text(table, k);

		if (strcmp(name, COLUMN_EXTRA) == 0 &&
		    tags_add_extra(extra, words))
			continue;
		sheet_put(sheet, sheet_claim(sheet, name), words,
			  column_unit(name, NULL) &&
					  isnan(table_number(table, k))
				  ? table_quantity(table, k)
				  : table_number(table, k));
	}
	put_tags(sheet, extra);
}

enum status collect_rows(struct collection *collection,
			 const struct plot_options *options)
{
	const struct string_list *const files = &options->input.files;
	const char *const expected[] = { "pmp_W", "isc_A",
					 options->y_columns.count
						 ? options->y_columns.items[0]
						 : NULL,
					 NULL };
	bool failed = false;
	const struct reporter reporter = diag_reporter(&failed);
	struct tags extra = { 0 };

	for (size_t k = 0; k == 0 || k < files->count; k++) {
		const char *const path = files->count ? files->items[k] : "-";
		struct table *const table =
			table_open(path, expected, &reporter);

		while (table && table_next(table)) {
			if (is_annotation(table))
				diag_at(path, table_line(table),
					"the row is not that of a sweep, and "
					"is passed over; remove it");
			else
				add_row(&collection->sheet, table, &extra);
		}
		table_close(table);
	}
	tags_release(&extra);
	sheet_read_dates(&collection->sheet, options->input.date_order);
	return failed ? STATUS_FAILED : STATUS_OK;
}

const char *collection_badge(const struct collection *collection)
{
	const struct sheet *const sheet = &collection->sheet;
	const struct sheet_column *const source = sheet_find(sheet, TAG_SOURCE);
	size_t simulated = 0;

	for (size_t row = 0; row < sheet->rows; row++)
		simulated += strcasecmp(sheet_words(source, row),
					SOURCE_SIMULATED) == 0;
	return simulation_badge(simulated, sheet->rows);
}

void collection_release(struct collection *collection)
{
	for (size_t k = 0; k < collection->trace_count; k++)
		sweep_release(&collection->traces[k].sweep);
	free(collection->traces);
	sheet_release(&collection->sheet);
	pool_release(&collection->pool);
}
