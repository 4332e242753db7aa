/* Runs of rows that differ only in their samples, as nearly all rows do. The
 * constant start and end of such a row are compared with the row before, which
 * is many times faster than splitting them; libcsv gets the cells between. */
#include <math.h>

#include "io/number.h"
#include "io/read/limits.h"
#include "io/read/state.h"

/* The cells of one row, as libcsv hands them over. */
struct middle {
	const struct column *column, *end;
	double values[ROLE_TIME + 1];
	bool alike;
};

static bool is_sampled(const struct column *column)
{
	return column->role >= ROLE_VOLTAGE && column->role <= ROLE_TIME;
}

static bool is_steady(const struct column *column)
{
	return column->role >= ROLE_CARRIED && !column->varies;
}

/* Where cell `index` starts; NOWHERE if a quote comes first. */
static size_t cell_start(struct span line, char separator, size_t index)
{
	size_t at = 0;

	for (; index > 0 && at < line.size; at++) {
		if (line.bytes[at] == '"')
			return NOWHERE;
		index -= line.bytes[at] == separator;
	}
	return index ? NOWHERE : at;
}

/* Take the row that has just been read as the pattern, if it can be one. */
static bool set_pattern(struct reader *reader)
{
	const struct layout *const layout = &reader->layout;
	const struct span line = reader->plain_line;
	struct pattern *const pattern = &reader->pattern;
	const size_t count = reader->row.count;

	if (!line.size || layout->trace_count != 1 ||
	    layout->separator == ' ' || count > layout->count)
		return false;
	pattern->first = NOWHERE;
	for (size_t k = 0; k < count; k++) {
		if (is_followed(&layout->columns[k]) &&
		    layout->columns[k].varies)
			return false;
		if (is_steady(&layout->columns[k]))
			continue;
		if (pattern->first == NOWHERE)
			pattern->first = k;
		pattern->end = k + 1;
	}

	const size_t start =
		cell_start(line, layout->separator, pattern->first);
	const size_t after =
		pattern->end == count
			? line.size + 1
			: cell_start(line, layout->separator, pattern->end);

	if (start == NOWHERE || after == NOWHERE)
		return false;
	pattern->head_size = start;
	pattern->tail_size = line.size + 1 - after;
	text_clear(&pattern->line);
	text_add_bytes(&pattern->line, line.bytes, line.size);
	return !pattern->line.failed;
}

static void take_cell(void *bytes, size_t size, void *context)
{
	struct middle *const middle = context;
	const struct column *const column = middle->column;
	const struct span cell = { bytes, size };

	if (column == middle->end) {
		middle->alike = false;
		return;
	}
	middle->column++;
	if (!is_sampled(column)) {
		middle->alike &=
			!size ||
			(!memchr(bytes, '"', size) &&
			 !(is_steady(column) && carry_differs(column, cell)));
		return;
	}

	double *const value = &middle->values[column->role];

	if (column->mark == MARK_COMMA || !size ||
	    number_scan(bytes, size, value) != size)
		middle->alike &= size && cell_number(cell, column->mark, value);
}

static bool read_alike(struct reader *reader, struct span line,
		       struct sample *sample)
{
	struct pattern *const pattern = &reader->pattern;
	const size_t head = pattern->head_size, tail = pattern->tail_size;
	struct middle middle = { reader->layout.columns + pattern->first,
				 reader->layout.columns + pattern->end,
				 { NAN, NAN, NAN, NAN },
				 true };

	if (line.size <= head + tail ||
	    (head ? memcmp(line.bytes, pattern->line.bytes, head) != 0
		  : is_ascii_letter(*line.bytes) || *line.bytes == '#') ||
	    (tail && memcmp(line.bytes + line.size - tail,
			    pattern->line.bytes + pattern->line.length - tail,
			    tail) != 0))
		return false;

	/* The separator or line end after the last cell makes libcsv give it.
	 */
	const size_t size = line.size - head - tail + 1;

	csv_parse(&pattern->parser, line.bytes + head, size, take_cell, NULL,
		  &middle);
	*sample = (struct sample){ middle.values[ROLE_VOLTAGE],
				   middle.values[ROLE_CURRENT],
				   middle.values[ROLE_TIME] };
	return middle.alike && middle.column == middle.end &&
	       fabs(sample->voltage_v) + fabs(sample->current_a) <
		       LARGEST_READING;
}

static void reset_parser(struct pattern *pattern, char separator)
{
	if (!pattern->has_parser)
		csv_init(&pattern->parser, 0);
	pattern->has_parser = true;
	csv_fini(&pattern->parser, NULL, NULL, NULL);
	csv_set_delim(&pattern->parser, (unsigned char)separator);
	/* No cell starts with this; rows with quotes are split in full. */
	csv_set_quote(&pattern->parser, '\r');
}

void gather_alike(struct reader *reader)
{
	struct group *const group = &reader->group;
	struct curve *const curve = &reader->layout.traces[0].curve;
	const size_t most =
		group->expected &&
				group->expected - group->skipped < MAX_SAMPLES
			? group->expected - group->skipped
			: MAX_SAMPLES;
	struct cursor next = reader->cursor;
	struct sample sample;
	struct span line;

	if (!set_pattern(reader))
		return;
	reset_parser(&reader->pattern, reader->layout.separator);
	while (group->rows < most &&
	       source_line(&reader->source, &next, &line) &&
	       read_alike(reader, line, &sample) &&
	       !(sample.time_s < curve->samples[curve->count - 1].time_s) &&
	       curve_append(curve, sample)) {
		group_follow(group, group->rows++, sample.voltage_v);
		reader->cursor = next;
		source_forget(&reader->source, next.offset);
	}
}

void pattern_release(struct pattern *pattern)
{
	if (pattern->has_parser)
		csv_free(&pattern->parser);
	text_release(&pattern->line);
}
