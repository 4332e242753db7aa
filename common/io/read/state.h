/* The reader's state, and the steps that work on it. */
#ifndef IV_READ_STATE_H
#define IV_READ_STATE_H

#include <math.h>

#include "io/read/facts.h"
#include "io/read/json.h"
#include "io/read/layout.h"

/* The rows that make the sweep, or the sweeps side by side, being read. */
struct group {
	long line;
	size_t rows, skipped, expected;
	size_t delivered;   /* traces */
	bool ready;	    /* it is complete */
	struct sweep marks; /* its flags, and any label or tags of an adapter */
	struct heading voltage, current; /* where no column holds them */

	/* The path of the voltage so far. */
	double first_v, last_v, before_last_v, travel_v;
};

/* The lines between two rows. */
struct gap {
	struct cursor start;
	uint64_t end;  /* how far they have been looked at */
	bool seen;     /* there are some before the row in hand */
	bool harmless; /* its text is no damaged row */
};

/* A table that was not understood, kept in case no other is. */
struct refusal {
	enum problem problem;
	size_t rows;
	long line;
	struct text message;
};

/* A row that those after it may repeat but for the cells from first to end. */
struct pattern {
	struct text line;
	size_t first, end;
	size_t head_size, tail_size; /* the bytes before and after those */
	struct csv_parser parser;
	bool has_parser;
};

struct reader {
	const struct read_settings *settings;
	const struct reporter *reporter; /* of the call in progress */
	struct text path;
	bool found, in_table, ended;
	long sweeps, tables, errors;
	bool first_was_unnamed, gave_up, noted_date;
	enum date_order date_order;

	struct source source;
	struct cursor cursor;
	uint64_t search_offset; /* where the last table was looked for */
	uint64_t sweep_start, sweep_bytes;
	struct json json;
	bool is_json;

	struct layout layout;
	struct facts facts, footer;
	struct group group;
	struct gap gap;
	struct refusal refusal;

	struct record row, names, units, other;
	long row_line;
	uint64_t row_offset, first_row_offset;
	const char *row_damage; /* to some of the curves side by side */
	bool row_pending;	/* it starts the next sweep */
	struct text scratch;

	struct span plain_line; /* the row in hand, if it is one line */
	struct pattern pattern;

	/* The first line of a pair of SHAPE_STACKED, as voltages. */
	struct curve shared;
	struct heading shared_heading;
	long shared_line, shared_uses;

	int arrangement; /* of SHAPE_COUNTED, once a row has shown it */
};

enum row_status { ROW_GOOD, ROW_EMPTY, ROW_BAD, ROW_END };

/* finder.c: set the layout, and move the cursor to the table's first row. */
bool find_table(struct reader *reader);

/* settle.c: give the other columns their roles, once the channels are known. */
bool settle_table(struct reader *reader, struct cursor rows_start);

/* False if its rows do not follow it at once, or do not match it. */
bool try_our_header(struct reader *reader, struct cursor start, char separator);
bool find_in_json(struct reader *reader);

/* probe.c: the separator with which a line is a row of numbers, or 0. The row
 * is left in reader->other. Any row is a list to the wrong separator, so lists
 * count only with the separators_in() the header. */
char probe_row(struct reader *reader, struct span line, unsigned of_header);
unsigned separators_in(struct span line);
bool record_is_row(const struct record *record);
bool line_is_blank(struct span line);
bool line_is_comment(struct span line);

/* The separator of a header with voltage_V and current_A in it, or 0. */
char probe_our_header(struct reader *reader, struct span line);

/* Whether it is the header that ivanalyze or ivsize writes. */
bool probe_our_results(struct span line);

/* Whether the line names a voltage and a current, with any separator. */
bool probe_header(struct reader *reader, struct span line);

/* Show the layout the rows from a cursor on. */
void probe_rows(struct reader *reader, struct cursor cursor, size_t most);

/* names.c: false if the line's names cannot be matched to the columns. */
bool split_names(struct reader *reader, struct cursor at, struct record *names);
struct span without_comment_mark(struct span line);

/* header.c: the lines of text above a run of rows, nearest first. */
enum { LINES_ABOVE = 6 };

struct above {
	struct cursor lines[LINES_ABOVE];
	size_t count;
	struct cursor labels; /* "Label1: Voltage" and the like */
	bool has_labels;
	bool has_own_rows;   /* the nearest line had other rows under it */
	unsigned separators; /* in any of the lines */
};

/* Name the layout's columns and find its channels. *rows_start is moved up to
 * the end of the header, if there is one. */
bool find_header(struct reader *reader, const struct above *above,
		 struct cursor *rows_start);
bool line_labels_column(struct span line);

/* labelled.c: a row such as "V: 1.2, I: 3.4", on one line or several. */
bool labelled_starts_table(struct reader *reader, struct cursor cursor);
enum row_status labelled_next(struct reader *reader);

/* fetch.c: put the next row in reader->row; never ROW_EMPTY. */
enum row_status fetch_row(struct reader *reader);

bool is_summary_label(struct span cell); /* such as "Total" */
double row_number_at(const struct reader *reader, size_t index); /* or NAN */

/* Fill each trace's `next` from a row of SHAPE_ROWS, or check one of another
 * shape. With ROW_BAD, *cause says why. */
enum row_status judge_row(struct reader *reader, const struct record *row,
			  const char **cause);

/* gaps.c: what a line that is no row means; ROW_EMPTY to pass over it. */
enum row_status judge_text(struct reader *reader, struct cursor start,
			   bool comment, const char *cause);

/* rows.c, packed.c, stacked.c: fill the traces; false at the table's end. */
bool gather_rows(struct reader *reader);
bool gather_packed(struct reader *reader);
bool gather_stacked(struct reader *reader);

/* alike.c: add the rows that differ from the last only in their samples. */
void gather_alike(struct reader *reader);
void pattern_release(struct pattern *pattern);

/* Whether the voltage is back where the sweep began. */
bool group_restarts(const struct group *group, double voltage_v);

static inline void group_follow(struct group *group, size_t row,
				double voltage_v)
{
	if (row == 0) {
		group->first_v = group->last_v = voltage_v;
		group->travel_v = 0;
	}
	group->travel_v += fabs(voltage_v - group->last_v);
	group->before_last_v = group->last_v;
	group->last_v = voltage_v;
}

enum stacking { NOT_STACKED, STACKED_UNNAMED, STACKED_NAMED };

enum stacking stacked_probe(struct reader *reader, struct cursor cursor,
			    char separator);
bool stacked_begin(struct reader *reader, char separator);

/* carry.c: the columns that are watched from row to row. */
void carry_begin(struct reader *reader);
void carry_update(struct reader *reader);
void carry_finish(struct reader *reader, size_t trace, struct sweep *sweep);

/* Whether every value of a column counts, and not just the first. */
static inline bool is_followed(const struct column *column)
{
	return column->role == ROLE_CONDITION || column->role == ROLE_FLAGS;
}

static inline bool carry_differs(const struct column *column, struct span cell)
{
	return cell.size && (!column->varies || is_followed(column)) &&
	       (cell.size != column->cell.length ||
		memcmp(cell.bytes, column->cell.bytes, cell.size) != 0);
}

/* finish.c: make a sweep of a trace, whose curve it takes. */
void finish_sweep(struct reader *reader, size_t index, struct sweep *sweep);

/* messages.c */
void reader_fail(struct reader *reader, long line, const char *format, ...)
	PRINTF_LIKE(3, 4);
void report_bad_row(struct reader *reader, long line, const char *cause);
void report_too_many_samples(struct reader *reader);
void note_refusal(struct reader *reader, long line, size_t rows);
void report_end(struct reader *reader);
void explain_table(struct reader *reader);
void explain_sweep(struct reader *reader, const struct sweep *sweep);

struct habits reader_habits(struct reader *reader);

#endif
