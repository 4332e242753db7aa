#include "cli/input.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cli/input_settings.h"
#include "io/condition_log.h"
#include "io/walk.h"

enum { SURVEY_FILES = 200, SURVEY_BYTES = 16 << 20 };

struct input {
	const struct input_options *options;
	struct read_settings settings;
	struct walk *walk;
	struct reader *reader;
	struct condition_log *log;
	bool log_had_errors, has_opened;
	size_t live_names; /* pipes on the command line, not yet opened */
	bool has_told;	   /* a sweep was given, or an error must have been */
};

bool input_is_missing(const struct input_options *options)
{
	return !options->files.count && !options->files_from &&
	       isatty(STDIN_FILENO);
}

static size_t count_live(const struct string_list *files)
{
	size_t count = 0;
	struct stat status;

	for (size_t k = 1; k < files->count; k++)
		count += strcmp(files->items[k], "-") == 0 ||
			 (stat(files->items[k], &status) == 0 &&
			  !S_ISREG(status.st_mode) && !S_ISDIR(status.st_mode));
	return count;
}

static bool start(struct input *input)
{
	static const char *const standard_input[] = { "-" };
	const struct input_options *const options = input->options;
	const struct reporter reporter = diag_reporter(&input->log_had_errors);

	if (options->files.count || options->files_from)
		input->walk =
			walk_open(options->files.items, options->files.count,
				  options->files_from);
	else
		input->walk = walk_open(standard_input, 1, NULL);
	input->reader = input->walk ? reader_create(&input->settings) : NULL;
	if (!input->reader) {
		diag_at(options->files_from, 0, "cannot read: %s",
			strerror(errno));
		return false;
	}
	input->live_names = count_live(&options->files);
	if (!options->conditions)
		return true;
	walk_exclude(input->walk, options->conditions);
	input->log = condition_log_read(options->conditions,
					input->settings.date_order,
					options->conditions_gap_s, &reporter);
	return input->log != NULL;
}

struct input *input_open(const struct input_options *options,
			 enum status *status)
{
	struct input *const input = calloc(1, sizeof *input);

	if (!input) {
		diag("out of memory");
		*status = STATUS_FAILED;
		return NULL;
	}
	input->options = options;
	if (!input_settings(options, &input->settings))
		*status = STATUS_USAGE;
	else if (!start(input))
		*status = STATUS_FAILED;
	else
		return input;
	input_close(input);
	return NULL;
}

static void set_conditions(struct input *input, struct sweep *sweep,
			   const struct reporter *reporter)
{
	const struct input_options *const options = input->options;

	/* Its conditions are the target's, whatever they were when measured. */
	if (sweep_is_translated(sweep))
		return;
	if (input->log)
		condition_log_join(input->log, sweep, reporter);
	if (!isnan(options->irradiance_wm2))
		tags_set_number(&sweep->tags, TAG_IRRADIANCE,
				options->irradiance_wm2);
	if (!isnan(options->cell_temp_c))
		tags_set_number(&sweep->tags, TAG_CELL_TEMP,
				options->cell_temp_c);
	if (!isnan(options->irradiance_wm2 + options->cell_temp_c))
		flags_clear(&sweep->flags, FLAG_CONDITION_UNITS_ASSUMED);
}

void input_survey(struct input *input, struct columns *columns)
{
	const struct walk_entry *entry;
	struct sweep sweep = { 0 };
	struct reader *const scout = reader_create(&input->settings);
	uint64_t bytes = 0;

	for (size_t k = 0; scout && k < SURVEY_FILES && bytes < SURVEY_BYTES &&
			   (entry = walk_peek(input->walk, k));
	     k++) {
		if (!entry->regular)
			continue;
		reader_open(scout, entry->path, entry->found);
		if (reader_next(scout, &sweep, NULL)) {
			set_conditions(input, &sweep, NULL);
			columns_add_sweep(columns, &sweep);
		}
		bytes += reader_bytes_seen(scout);
	}
	reader_destroy(scout);
	sweep_release(&sweep);
}

static bool open_next(struct input *input, const struct reporter *reporter)
{
	const struct walk_entry *const entry = walk_peek(input->walk, 0);

	if (!entry)
		return false;
	if (entry->error)
		report(reporter, SEVERITY_ERROR, entry->path, 0,
		       "cannot read: %s", strerror(entry->error));
	else
		reader_open(input->reader, entry->path, entry->found);
	if (!entry->regular && !entry->error && input->has_opened &&
	    input->live_names)
		input->live_names--;
	input->has_opened = true;
	input->has_told |= !entry->found;
	walk_advance(input->walk);
	return true;
}

bool input_next(struct input *input, struct sweep *sweep,
		const struct reporter *reporter)
{
	if (input->log_had_errors)
		report(reporter, SEVERITY_ERROR, input->options->conditions, 0,
		       "the other rows are used");
	input->log_had_errors = false;
	while (!reader_next(input->reader, sweep, reporter)) {
		if (open_next(input, reporter))
			continue;
		if (!input->has_told)
			report(reporter, SEVERITY_ERROR, NULL, 0,
			       "no curves found; name a file to see why it is "
			       "not read as one");
		input->has_told = true;
		return false;
	}
	input->has_told = true;
	set_conditions(input, sweep, reporter);
	return true;
}

bool input_would_wait(struct input *input)
{
	return input->live_names || !reader_is_ready(input->reader);
}

void input_close(struct input *input)
{
	if (!input)
		return;
	condition_log_release(input->log);
	reader_destroy(input->reader);
	walk_close(input->walk);
	free(input);
}
