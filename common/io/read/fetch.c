/* The next row of the table in hand. */
#include <math.h>

#include "io/number.h"
#include "io/read/limits.h"
#include "io/read/lists.h"
#include "io/read/state.h"

enum reading { READING_GOOD, READING_MISSING, READING_BAD };

static enum reading read_slowly(const struct column *column, struct span cell,
				double *value)
{
	if (column_number(column, cell, value) &&
	    fabs(*value) < LARGEST_READING)
		return READING_GOOD;
	*value = NAN;
	return cell_is_missing(cell) ? READING_MISSING : READING_BAD;
}

static inline enum reading read_cell(const struct layout *layout,
				     const struct record *row, size_t index,
				     double *value)
{
	const struct column *const column = &layout->columns[index];
	const struct span cell = record_cell(row, index);

	if (column->mark != MARK_COMMA && cell.size &&
	    number_scan(cell.bytes, cell.size, value) == cell.size &&
	    fabs(*value) < LARGEST_READING)
		return READING_GOOD;
	return read_slowly(column, cell, value);
}

double row_number_at(const struct reader *reader, size_t index)
{
	double value;

	return cell_number(record_cell(&reader->row, index),
			   reader->layout.mark, &value) &&
			       fabs(value) < LARGEST_READING
		       ? value
		       : NAN;
}

/* A further cell means that the others may have shifted. A remark after a
 * table of nothing but numbers cannot. */
static bool is_too_wide(const struct layout *layout, const struct record *row)
{
	const size_t width = record_width(row);

	if (width <= layout->count || layout->shape == SHAPE_COUNTED)
		return false;
	for (size_t k = 0; k < width; k++)
		if (k < layout->count ? layout->columns[k].glimpse.texts > 0
				      : is_ascii_digit(*row->cells[k].bytes) ||
						cell_is_number(row->cells[k]))
			return true;
	return false;
}

bool is_summary_label(struct span cell)
{
	struct words words;

	if (!is_ascii_letter(*cell.bytes))
		return false;
	words_split(&words, cell);
	return word_in(
		words.items[0].letters,
		"total totals sum summe mean average avg mittelwert min max");
}

static const char *check_form(const struct layout *layout,
			      const struct record *row)
{
	if (row->overflowed)
		return "has more cells than the limit";
	if (row->open_quote)
		return "has a quote that is not closed";
	if (row->count > layout->count && is_too_wide(layout, row))
		return "has more cells than the table has columns";
	if (row->count < layout->least_cells && layout->trace_count == 1 &&
	    layout->shape == SHAPE_ROWS &&
	    (layout->ours || layout->columns[row->count].glimpse.numbers))
		return "has too few cells";
	/* A footer such as "Mean,12.3,4.5" under a column of times. */
	if (layout->columns[0].glimpse.numbers &&
	    !layout->columns[0].glimpse.texts &&
	    layout->columns[0].boundary != ENDS_ALWAYS && row->count &&
	    (is_ascii_letter(*row->cells[0].bytes) ||
	     *row->cells[0].bytes == '#') &&
	    !cell_is_missing(row->cells[0]) && layout->shape == SHAPE_ROWS &&
	    !column_is_constant(layout, &layout->columns[0]) && !layout->ours)
		return "starts with text where a number belongs";
	if (layout->columns[0].boundary != ENDS_ALWAYS && !layout->ours &&
	    layout->shape == SHAPE_ROWS &&
	    (layout->columns[0].role == ROLE_DATE ||
	     !column_is_constant(layout, &layout->columns[0])) &&
	    is_summary_label(record_cell(row, 0)))
		return "is a summary among the samples";
	return NULL;
}

static enum row_status read_samples(struct layout *layout,
				    const struct record *row,
				    const char **cause)
{
	size_t good = 0;

	for (size_t k = 0; k < layout->trace_count; k++) {
		struct trace *const trace = &layout->traces[k];
		struct sample *const next = &trace->next;
		const enum reading voltage = read_cell(
			layout, row, trace->voltage, &next->voltage_v);
		const enum reading current = read_cell(
			layout, row, trace->current, &next->current_a);

		next->time_s = NAN;
		if (trace->time != NOWHERE &&
		    read_cell(layout, row, trace->time, &next->time_s) ==
			    READING_BAD) {
			next->voltage_v = NAN;
			*cause = "has no number for the time";
			continue;
		}
		if (voltage == READING_GOOD && current == READING_GOOD)
			good++;
		else if (voltage == READING_BAD ||
			 (voltage == READING_MISSING &&
			  current == READING_GOOD))
			*cause = "has no number for the voltage";
		else if (current == READING_BAD ||
			 (voltage == READING_GOOD && layout->trace_count == 1))
			*cause = "has no number for the current";
	}
	return good ? ROW_GOOD : *cause ? ROW_BAD : ROW_EMPTY;
}

static enum row_status check_packed(const struct layout *layout,
				    const struct record *row,
				    const char **cause)
{
	const struct span cell = record_cell(row, layout->traces[0].voltage);
	struct list list = list_open(cell, layout->shape == SHAPE_PAIRS);
	double value;

	if (list_take(&list, &value) && !isnan(value))
		return ROW_GOOD;
	*cause = "holds no curve";
	return record_filled(row) ? ROW_BAD : ROW_EMPTY;
}

enum row_status judge_row(struct reader *reader, const struct record *row,
			  const char **cause)
{
	struct layout *const layout = &reader->layout;

	*cause = check_form(layout, row);
	if (*cause)
		return record_filled(row) ? ROW_BAD : ROW_EMPTY;
	return layout->shape == SHAPE_ROWS ? read_samples(layout, row, cause)
					   : check_packed(layout, row, cause);
}

static enum row_status read_in_full(struct reader *reader, struct cursor start,
				    struct span line)
{
	const bool comment = line_is_comment(line);
	const long number = reader->cursor.line;
	const char *cause;

	if (line_is_blank(line))
		return ROW_EMPTY;
	record_read(&reader->row, &reader->source, &reader->cursor, line,
		    reader->layout.separator);

	const enum row_status status = judge_row(reader, &reader->row, &cause);

	if (status != ROW_GOOD)
		return status == ROW_BAD
			       ? judge_text(reader, start, comment, cause)
			       : status;
	if (reader->cursor.line == number)
		reader->plain_line = line;
	reader->row_damage = cause;
	return ROW_GOOD;
}

static enum row_status fetch_delimited(struct reader *reader)
{
	struct gap *const gap = &reader->gap;
	struct span line;

	for (;;) {
		const struct cursor start = reader->cursor;

		if (!gap->seen ||
		    start.offset - gap->start.offset > MAX_PREAMBLE_BYTES)
			gap->start = start;
		source_forget(&reader->source, gap->start.offset);
		if (!source_line(&reader->source, &reader->cursor, &line))
			return ROW_END;
		reader->row_line = reader->cursor.line;
		reader->row_offset = start.offset;

		const enum row_status status =
			read_in_full(reader, start, line);

		if (status != ROW_EMPTY)
			return status;
		gap->seen = true;
	}
}

static enum row_status fetch_json(struct reader *reader)
{
	struct json *const json = &reader->json;
	const char *cause;

	if (!json_next(json, &reader->source))
		return ROW_END;
	reader->cursor.offset = json->offset;
	if (!records_equal(&json->names, &reader->names) ||
	    (json->after_array && reader->group.rows)) {
		json_repeat(json);
		return ROW_END;
	}
	reader->row_line = json->line;
	record_copy(&reader->row, &json->values);
	if (judge_row(reader, &reader->row, &cause) == ROW_GOOD)
		return ROW_GOOD;
	report_bad_row(reader, json->line, cause ? cause : "has no numbers");
	return ROW_BAD;
}

enum row_status fetch_row(struct reader *reader)
{
	reader->plain_line.size = 0;
	reader->row_damage = NULL;
	if (reader->layout.syntax == SYNTAX_DELIMITED)
		return fetch_delimited(reader);
	return reader->layout.syntax == SYNTAX_JSON ? fetch_json(reader)
						    : labelled_next(reader);
}
