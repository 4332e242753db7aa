#include "cli/input.h"

#include <math.h>
#include <stdlib.h>
#include <unistd.h>

#include "io/read/cell.h"
#include "io/read/record.h"

#define AT(member) offsetof(struct input_options, member)

const struct option_spec input_options[] = {
	{ "irradiance", OPTION_QUANTITY, AT(irradiance_wm2), "G",
	  "of every sweep, in W/m2", .unit = UNIT_IRRADIANCE, .positive = true,
	  .most = 5e6 },
	{ "cell-temp", OPTION_QUANTITY, AT(cell_temp_c), "T",
	  "of every sweep, in degrees C", .unit = UNIT_CELSIUS, .least = -200,
	  .most = 200 },
	{ 0 },
};

struct input {
	const struct input_options *options;
	size_t opened;
	const char *path;
	struct source source;
	struct cursor cursor;
	struct record header, row;
	struct text cell;
	long sweeps;
};

bool input_is_missing(const struct input_options *options)
{
	return !options->files.count && isatty(STDIN_FILENO);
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
	return input;
}

void input_survey(struct input *input, struct columns *columns)
{
	columns->has_extra |= input->options->files.count > 1;
}

static struct span named(const struct input *input, const char *name,
			 const char *other)
{
	for (size_t k = 0; k < input->header.count; k++)
		if (strcmp(input->header.cells[k].bytes, name) == 0 ||
		    strcmp(input->header.cells[k].bytes, other) == 0)
			return record_cell(&input->row, k);
	return span_of("");
}

static double number(struct span cell)
{
	double value;

	return cell_number(cell, MARK_UNKNOWN, &value) ? value : NAN;
}

static void begin(struct input *input, struct sweep *sweep)
{
	text_set(&sweep->file, input->path);
	text_printf(&sweep->label, "%ld", ++input->sweeps);
	sweep->line = input->cursor.line;
	for (size_t k = 0; k < input->header.count; k++) {
		const char *const name = input->header.cells[k].bytes;
		const char *value;

		cell_text(&input->cell, record_cell(&input->row, k));
		value = text_string(&input->cell);
		if (strcmp(name, "sweep") == 0)
			text_set(&sweep->label, value);
		else if (strcmp(name, "flags") == 0)
			sweep_add_flags(sweep, value);
		else if (strcmp(name, COLUMN_EXTRA) == 0)
			tags_add_extra(&sweep->tags, value);
		else if (!strstr("voltage_V current_A I time_s samples "
				 "extrapolated",
				 name))
			tags_set(&sweep->tags, name, value);
	}
}

static bool read_sweep(struct input *input, struct sweep *sweep,
		       const struct reporter *reporter)
{
	struct cursor start = input->cursor;
	struct span line;

	for (; source_line(&input->source, &input->cursor, &line);
	     start = input->cursor) {
		source_forget(&input->source, start.offset);
		record_split(&input->row, line, ',');

		const struct sample sample = {
			number(named(input, "voltage_V", "V")),
			number(named(input, "current_A", "I")),
			number(named(input, "time_s", "t"))
		};
		const struct span label = named(input, "sweep", "sweep");
		const bool is_row = !isnan(sample.voltage_v + sample.current_a);

		if (sweep->curve.count &&
		    (!is_row ||
		     (label.size &&
		      !span_equals(label, span_of_text(&sweep->label))))) {
			input->cursor = start;
			break;
		}
		if (!is_row) {
			record_split(&input->header, line, ',');
			continue;
		}
		if (!sweep->curve.count)
			begin(input, sweep);
		if (!curve_append(&sweep->curve, sample) ||
		    (double)sweep->curve.count ==
			    number(named(input, "samples", "samples")))
			break;
	}
	if (!sweep->curve.count)
		source_report(&input->source, input->path, reporter);
	return sweep->curve.count > 0;
}

bool input_next(struct input *input, struct sweep *sweep,
		const struct reporter *reporter)
{
	const struct input_options *const options = input->options;
	const struct string_list *const files = &options->files;

	sweep_clear(sweep);
	while (!input->path || !read_sweep(input, sweep, reporter)) {
		input->path = NULL;
		if (input->opened >= (files->count ? files->count : 1))
			return false;
		input->path = files->count ? files->items[input->opened] : "-";
		input->opened++;
		input->sweeps = 0;
		input->cursor = (struct cursor){ 0 };
		source_open(&input->source, input->path);
	}
	if (!isnan(options->irradiance_wm2))
		tags_set_number(&sweep->tags, TAG_IRRADIANCE,
				options->irradiance_wm2);
	if (!isnan(options->cell_temp_c))
		tags_set_number(&sweep->tags, TAG_CELL_TEMP,
				options->cell_temp_c);
	return true;
}

bool input_would_wait(struct input *input)
{
	return input->source.live;
}

void input_close(struct input *input)
{
	source_release(&input->source);
	record_release(&input->header);
	record_release(&input->row);
	text_release(&input->cell);
	free(input);
}
