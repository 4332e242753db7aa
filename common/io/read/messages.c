/* What the reader has to say about files that it cannot read. */
#include "io/read/limits.h"
#include "io/read/sidefiles.h"
#include "io/read/state.h"

enum { COLUMNS_LISTED = 12, LONGEST_NAME_SHOWN = 40 };

#define GIVE_COLUMNS "give --voltage-column and --current-column"

void reader_fail(struct reader *reader, long line, const char *format, ...)
{
	struct text message = { 0 };
	va_list arguments;

	if (++reader->errors > MAX_ROW_MESSAGES)
		return;
	va_start(arguments, format);
	text_vprintf(&message, format, arguments);
	va_end(arguments);
	report(reader->reporter, SEVERITY_ERROR, text_string(&reader->path),
	       line, "%s", text_string(&message));
	text_release(&message);
}

void report_bad_row(struct reader *reader, long line, const char *cause)
{
	flags_set(&reader->group.marks.flags, FLAG_ROWS_SKIPPED);
	reader_fail(reader, line,
		    "the row %s, and is left out; mend or remove it", cause);
}

void report_too_many_samples(struct reader *reader)
{
	report(reader->reporter, SEVERITY_ERROR, text_string(&reader->path),
	       reader->group.line,
	       "the sweep has more samples than the limit of %d, so the rest "
	       "of "
	       "the file is not read; if it is many sweeps, give "
	       "--group-column",
	       MAX_SAMPLES);
	reader->errors++;
	reader->ended = true;
}

static void list_columns(struct text *text, const struct layout *layout)
{
	size_t listed = 0;

	if (!layout->header_line) {
		text_printf(text, "%zu columns and no header", layout->widest);
		return;
	}
	text_add(text, "the columns");
	for (size_t k = 0; k < layout->count && listed <= COLUMNS_LISTED; k++) {
		const struct column *const column = &layout->columns[k];

		if (!column->name.length && !column->glimpse.numbers)
			continue;
		text_add(text, listed++ ? ", " : " ");
		if (listed > COLUMNS_LISTED)
			text_add(text, "...");
		else
			text_printf(text, "%zu \"%.*s\"", k + 1,
				    LONGEST_NAME_SHOWN,
				    text_string(&column->name));
	}
}

static void word_column_problem(struct text *text, const struct layout *layout)
{
	const char *advice = GIVE_COLUMNS;

	if (layout->problem == PROBLEM_NO_SUCH_COLUMN) {
		text_printf(text, "there is no usable column \"%s\"",
			    layout->culprit);
		advice = "give one of their names or numbers";
	} else if (layout->problem == PROBLEM_SEVERAL_VOLTAGES) {
		text_add(text, "several columns could be the voltage");
	} else {
		text_add(text,
			 "cannot tell which columns are voltage and current");
	}
	text_add(text, ": the table has ");
	list_columns(text, layout);
	text_printf(text, "; %s", advice);
}

static void word_problem(struct text *text, const struct layout *layout)
{
	switch (layout->problem) {
	case PROBLEM_RESULTS:
		text_add(text,
			 "this is a table of results, such as ivanalyze or "
			 "ivsize writes, and holds no curves; give the sweeps "
			 "themselves, or use ivanalyze --curves");
		break;
	case PROBLEM_SAME_COLUMN:
		text_printf(text,
			    "column \"%s\" is wanted for two things; name "
			    "different columns",
			    layout->culprit);
		break;
	case PROBLEM_NEEDS_SCALE:
		text_printf(text,
			    "column \"%s\" holds raw counts or another "
			    "quantity, not the device's volts or amperes; give "
			    "--voltage-scale and --current-scale, or --shunt",
			    layout->culprit);
		break;
	case PROBLEM_WIDTH:
		text_printf(text,
			    "the rows have %zu cells separated by %s, which "
			    "does not match the header; if a comma is also the "
			    "decimal mark, save the file with semicolons, "
			    "else " GIVE_COLUMNS " as numbers",
			    layout->widest, separator_name(layout->separator));
		break;
	case PROBLEM_INTERLEAVED:
		text_printf(text,
			    "the rows of several curves take turns; sort "
			    "them by column \"%s\", as with sort -s",
			    layout->culprit);
		break;
	case PROBLEM_DECIMAL_MARK:
		text_printf(text,
			    "in column \"%s\", a number such as 1,234 may be "
			    "about one or about a thousand; give --decimal "
			    "point or --decimal comma",
			    layout->culprit);
		break;
	case PROBLEM_TOO_WIDE:
		text_printf(text,
			    "the table has more columns than the limit of %d, "
			    "or than %d to carry; write one sample a row",
			    MAX_COLUMNS, MAX_TAGS);
		break;
	default:
		word_column_problem(text, layout);
	}
}

void note_refusal(struct reader *reader, long line, size_t rows)
{
	struct refusal *const refusal = &reader->refusal;
	const struct layout *const layout = &reader->layout;
	const long place = layout->header_line ? layout->header_line : line;

	text_clear(&reader->scratch);
	word_problem(&reader->scratch, layout);
	/* Past the first table nothing else will say that a curve was lost. */
	if (reader->tables && layout->problem > PROBLEM_RESULTS &&
	    layout->header_line && layout->problem != PROBLEM_NO_SUCH_COLUMN)
		reader_fail(reader, place, "%s", text_string(&reader->scratch));
	if (rows <= refusal->rows)
		return;
	refusal->problem = layout->problem;
	refusal->rows = rows;
	refusal->line = place;
	text_set(&refusal->message, text_string(&reader->scratch));
}

/* In a directory, whether a file without curves was never meant to have any. */
static bool is_bystander(const struct reader *reader)
{
	const struct source *const source = &reader->source;
	const enum problem problem = reader->refusal.problem;
	const bool promised = is_named_as_table(text_string(&reader->path));

	if (!reader->found || source->error)
		return false;
	if (source->binary)
		return !promised && !source->binary->may_hold_curves;
	if (problem == PROBLEM_RESULTS || problem == PROBLEM_OTHER_TABLE)
		return true;
	return !promised && reader->refusal.rows < SAMPLE_ROWS &&
	       !(reader->is_json && reader->json.fault);
}

static void report_no_curve(struct reader *reader)
{
	const struct refusal *const refusal = &reader->refusal;

	if (refusal->problem &&
	    (refusal->rows > 2 || !reader->gave_up || reader->is_json))
		reader_fail(reader, refusal->line, "%s",
			    text_string(&refusal->message));
	else if (reader->gave_up)
		reader_fail(
			reader, 0,
			"no table starts within the limit of %d lines and %d "
			"MiB; remove what comes before it",
			MAX_PREAMBLE_LINES, MAX_PREAMBLE_BYTES >> 20);
	else if (reader_bytes_seen(reader) == 0)
		reader_fail(reader, 0,
			    "the input is empty; check what wrote it");
	else
		reader_fail(reader, 0,
			    "no rows of voltage and current found; see "
			    "ivtrace-csv(5) for the layouts that can be read");
}

void report_end(struct reader *reader)
{
	const char *const path = text_string(&reader->path);

	if (reader->errors > MAX_ROW_MESSAGES)
		report(reader->reporter, SEVERITY_ERROR, path, 0,
		       "%ld more rows are left out",
		       reader->errors - MAX_ROW_MESSAGES);
	if (!reader->tables && is_bystander(reader))
		report(reader->reporter, SEVERITY_NOTE, path, 0,
		       "passed over, as it holds no curve");
	else if (source_failed(&reader->source))
		source_report(&reader->source, path, reader->reporter);
	else if (reader->is_json && reader->json.fault)
		report(reader->reporter, SEVERITY_ERROR, path,
		       reader->json.fault_line,
		       "the JSON %s, so the rest is not read; mend it",
		       reader->json.fault);
	else if (!reader->sweeps && !reader->errors)
		report_no_curve(reader);
}
