#include "key_table.h"

#include <stdlib.h>
#include <string.h>

#include "cli/peek.h"
#include "num/stats.h"

enum field {
	FIELD_ISC,
	FIELD_VOC,
	FIELD_IMP,
	FIELD_VMP,
	FIELD_PMP,
	FIELD_IRRADIANCE,
	FIELD_CELL_TEMP,
	FIELD_MODULE_TEMP,
	FIELD_SWEEP,
	FIELD_FLAGS,
	FIELD_EXTRA,
	FIELD_COUNT
};

/* The first name is ours. table_find() allows for punctuation and units. */
static const char *const names[FIELD_COUNT][5] = {
	{ "isc_A" },
	{ "voc_V", "v_oc" },
	{ "imp_A", "impp_A" },
	{ "vmp_V", "vmpp_V" },
	{ "pmp_W", "pmpp_W", "pmax_W" },
	{ TAG_IRRADIANCE, "irradiance_W_m2", "G_Wm2" },
	{ TAG_CELL_TEMP, "cell_temperature_C", "temperature_C", "temp_C" },
	{ TAG_MODULE_TEMP, "module_temperature_C" },
	{ "sweep" },
	{ "flags" },
	{ COLUMN_EXTRA },
};

struct key_table {
	struct table *table;
	int columns[FIELD_COUNT];
	int first_point; /* the columns before it are carried */
};

static const char *const expected[] = { "pmp_W", "vmp_V", NULL };

static void find_columns(struct key_table *keys)
{
	keys->first_point = table_width(keys->table);
	for (enum field field = 0; field < FIELD_COUNT; field++) {
		int column = NO_COLUMN;

		for (size_t k = 0; names[field][k] && column == NO_COLUMN; k++)
			column = table_find(keys->table, names[field][k]);
		keys->columns[field] = column;
		if (field <= FIELD_PMP && column != NO_COLUMN &&
		    column < keys->first_point)
			keys->first_point = column;
	}
}

static bool has(const struct key_table *keys, enum field field)
{
	return keys->columns[field] != NO_COLUMN;
}

static bool has_power(const struct key_table *keys)
{
	return has(keys, FIELD_PMP) ||
	       (has(keys, FIELD_IMP) && has(keys, FIELD_VMP));
}

static bool has_our_name(const struct key_table *keys, enum field field)
{
	return strcmp(table_name(keys->table, keys->columns[field]),
		      names[field][0]) == 0;
}

/* Tracers print key points above or beside their curves too, but not with these
 * columns or in our spelling. */
static int holds_keys(struct table *table, const void *context)
{
	struct key_table keys = { .table = table };

	(void)context;
	find_columns(&keys);
	return has_power(&keys) &&
	       (has(&keys, FIELD_IRRADIANCE) || has(&keys, FIELD_FLAGS) ||
		has_our_name(&keys, FIELD_PMP) ||
		has_our_name(&keys, FIELD_VMP)) &&
	       table_find(table, "voltage_V") == NO_COLUMN &&
	       table_find(table, "V") == NO_COLUMN;
}

bool key_tables_offered(const struct input_options *input)
{
	const struct string_list *const files = &input->files;
	const struct peek peek = { expected, true, NULL, holds_keys };

	if (input->files_from || input->conditions)
		return false;
	for (size_t k = 0; k < files->count || k == 0; k++)
		if (!peek_at(files->count ? files->items[k] : "-", &peek))
			return false;
	return true;
}

struct key_points key_table_take(struct tags *tags)
{
	double v[FIELD_PMP + 1];

	for (enum field field = 0; field <= FIELD_PMP; field++) {
		v[field] = tags_number(tags, names[field][0]);
		tags_remove(tags, names[field][0]);
	}
	return (struct key_points){
		v[FIELD_ISC], v[FIELD_VOC], v[FIELD_IMP], v[FIELD_VMP],
		known_or(v[FIELD_PMP], v[FIELD_IMP] * v[FIELD_VMP])
	};
}

static bool is_field(const struct key_table *keys, int column)
{
	for (enum field field = 0; field < FIELD_COUNT; field++)
		if (keys->columns[field] == column)
			return true;
	return false;
}

static void read_numbers(struct key_table *keys, struct batch_item *item)
{
	struct sweep *const sweep = &item->sweep;

	for (enum field field = 0; field <= FIELD_MODULE_TEMP; field++) {
		const int column = keys->columns[field];
		const double value = table_quantity(keys->table, column);

		if (column != NO_COLUMN)
			tags_set_number(&sweep->tags, names[field][0], value);
		if (isnan(value) && *table_text(keys->table, column))
			report(&item->reporter, SEVERITY_NOTE,
			       text_string(&sweep->file), sweep->line,
			       "%s \"%s\" is not a number, and counts as "
			       "unknown; correct it",
			       table_name(keys->table, column),
			       table_text(keys->table, column));
	}
}

static void read_row(struct key_table *keys, const struct input_options *input,
		     long number, struct batch_item *item)
{
	struct sweep *const sweep = &item->sweep;
	struct table *const table = keys->table;
	struct tags *const tags = &sweep->tags;

	sweep->line = table_line(table);
	text_add(&sweep->label, table_text(table, keys->columns[FIELD_SWEEP]));
	if (!sweep->label.length)
		text_printf(&sweep->label, "%ld", number);
	for (int column = 0; column < keys->first_point; column++)
		if (!is_field(keys, column) && *table_name(table, column))
			tags_set(tags, table_name(table, column),
				 table_text(table, column));
	tags_add_extra(tags, table_text(table, keys->columns[FIELD_EXTRA]));
	sweep_add_flags(sweep, table_text(table, keys->columns[FIELD_FLAGS]));
	read_numbers(keys, item);
	if (sweep_is_translated(sweep))
		return;
	if (!isnan(input->irradiance_wm2))
		tags_set_number(tags, TAG_IRRADIANCE, input->irradiance_wm2);
	if (!isnan(input->cell_temp_c))
		tags_set_number(tags, TAG_CELL_TEMP, input->cell_temp_c);
}

/* batch_run(), for rows. They are too little work to share among threads. */
struct row_run {
	const struct batch_job *job;
	const struct input_options *input;
	struct output *output;
	void *worker;
	struct batch_item item;
	struct columns columns;
	bool has_begun, failed;
};

static void begin_run(struct row_run *run)
{
	columns_add_sweep(&run->columns, &run->item.sweep);
	key_table_take(&run->columns.names);
	if (run->job->begin)
		run->job->begin(run->job->context, &run->item.sweep,
				&run->columns, run->item.out);
	run->has_begun = true;
}

static void run_rows(struct row_run *run, struct key_table *keys,
		     const char *path)
{
	const struct batch_job *const job = run->job;
	struct batch_item *const item = &run->item;
	long count = 0;

	while (!run->output->error && table_next(keys->table)) {
		sweep_clear(&item->sweep);
		text_set(&item->sweep.file, path);
		read_row(keys, run->input, ++count, item);
		if (!run->has_begun)
			begin_run(run);
		if (!job->work(job->context, run->worker, item) ||
		    sweep_failed(&item->sweep))
			report(&item->reporter, SEVERITY_ERROR, path,
			       item->sweep.line, "out of memory");
		job->collect(job->context, item);
		output_write(run->output, item->out);
	}
	if (count == 0 && !run->output->error)
		report(&item->reporter, SEVERITY_ERROR, path, 0,
		       "there is a header but no row; add the key points");
}

static void run_file(struct row_run *run, const char *path)
{
	struct key_table keys = { .table = table_open(path, expected,
						      &run->item.reporter) };

	if (!keys.table)
		return;
	find_columns(&keys);
	if (has_power(&keys))
		run_rows(run, &keys, path);
	else
		report(&run->item.reporter, SEVERITY_ERROR, path, 0,
		       "no column holds the power; name one pmp_W, or two "
		       "imp_A and vmp_V");
	table_close(keys.table);
}

static enum status run_tables(const struct batch_job *job,
			      const struct input_options *input,
			      struct output *output)
{
	const struct string_list *const files = &input->files;
	struct text out = { 0 };
	struct row_run run = { job,
			       input,
			       output,
			       calloc(1, job->worker_size),
			       { .out = &out,
				 .result = calloc(1, job->result_size) },
			       .columns.has_extra = true };

	run.item.reporter = diag_reporter(&run.failed);
	if (run.worker && run.item.result) {
		for (size_t k = 0; k < files->count || k == 0; k++)
			run_file(&run, files->count ? files->items[k] : "-");
		if (job->end && run.has_begun)
			job->end(job->context, &out);
		output_write(output, &out);
		job->release_worker(run.worker);
	} else {
		report(&run.item.reporter, SEVERITY_ERROR, NULL, 0,
		       "out of memory");
	}
	free(run.worker);
	free(run.item.result);
	sweep_release(&run.item.sweep);
	columns_release(&run.columns);
	text_release(&out);
	return run.failed ? STATUS_FAILED : STATUS_OK;
}

enum status stc_run_job(const struct batch_job *job,
			const struct stc_setup *setup, struct output *output)
{
	const struct stc_options *const options = setup->options;

	return setup->reads_points
		       ? run_tables(job, &options->input, output)
		       : batch_run(job, &options->input, options->jobs, output);
}
