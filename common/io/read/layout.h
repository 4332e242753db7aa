/* How one table is laid out: its columns, and the curves that they make. */
#ifndef IV_READ_LAYOUT_H
#define IV_READ_LAYOUT_H

#include "io/read/heading.h"
#include "io/read/record.h"
#include "io/reader.h"

#define NOWHERE SIZE_MAX

enum { SAMPLE_ROWS = 12 };

enum syntax { SYNTAX_DELIMITED, SYNTAX_LABELLED, SYNTAX_JSON };

enum shape {
	SHAPE_ROWS,    /* a sample a row, of one curve or several */
	SHAPE_STACKED, /* a line of voltages, then one of currents */
	/* A curve a row: */
	SHAPE_LISTS,   /* in a cell of voltages and one of currents */
	SHAPE_PAIRS,   /* in one cell */
	SHAPE_COUNTED, /* in the cells after the number of points */
	SHAPE_ACROSS,  /* in columns V1, V2, ... I1, I2, ... */
};

enum role {
	ROLE_NONE,
	ROLE_VOLTAGE,
	ROLE_CURRENT,
	ROLE_TIME,
	ROLE_POINTS,
	/* Watched from row to row: */
	ROLE_CARRIED,
	ROLE_CONDITION,
	ROLE_DATE,
	ROLE_LABEL,
	ROLE_SAMPLES,
	ROLE_FLAGS,
	ROLE_EXTRA,
};

/* Whether a change in a column ends the sweep. */
enum boundary { ENDS_NEVER, ENDS_IF_RESTARTED, ENDS_ALWAYS };

/* Why a table was not understood. */
enum problem {
	PROBLEM_NONE,
	PROBLEM_UNNAMED,
	PROBLEM_OTHER_TABLE, /* of conditions, say */
	PROBLEM_RESULTS,
	PROBLEM_SEVERAL_VOLTAGES,
	PROBLEM_NO_SUCH_COLUMN,
	PROBLEM_SAME_COLUMN,
	PROBLEM_NEEDS_SCALE,
	PROBLEM_WIDTH,
	PROBLEM_INTERLEAVED,
	PROBLEM_DECIMAL_MARK,
	PROBLEM_TOO_WIDE,
};

/* What a column showed in the first rows. */
struct glimpse {
	double values[SAMPLE_ROWS]; /* a hash for text, NAN for nothing */
	unsigned numbers, texts, lists;
	unsigned marks; /* enum decimal_mark */
	bool fractional, paired;
	bool open_comma, open_point; /* 1,234 and 1.234 */
	bool hundreds;		     /* 987, which may go with 1,234 */
	struct file_unit unit;	     /* written in the cells */
};

/* A condition's values over a sweep, summed for a straight line. */
struct trend {
	double value;
	size_t since_row;
	double count, sum_x, sum_xx, sum_y, sum_xy;
};

struct column {
	struct text name, unit_name; /* the unit, if on a line of its own */
	struct text tag;	     /* under which it is carried */
	struct heading heading;
	struct glimpse glimpse;
	enum decimal_mark mark;
	enum role role;
	enum boundary boundary;
	size_t trace; /* the one that it describes, or NOWHERE for all */

	/* In the sweep being read: */
	struct text cell;
	bool varies;
	struct trend trend;
};

struct trace {
	size_t voltage, current, time; /* columns */
	struct text label;
	struct curve curve; /* in the columns' units */
	struct sample next; /* from the row in hand */
};

/* All zeroes is an empty layout. Entries past the counts keep their memory. */
struct layout {
	enum syntax syntax;
	enum shape shape;
	char separator;
	enum decimal_mark mark;
	long header_line; /* 0 if there is none */

	struct column *columns;
	size_t count, capacity;
	size_t named; /* how many of them the header covers */
	struct trace *traces;
	size_t trace_count, trace_capacity;

	size_t rows; /* glimpsed */
	size_t least_cells, widest;
	size_t label, samples, points; /* columns, or NOWHERE */
	bool has_lists; /* of voltages or currents, so lone numbers are none */
	bool assumed;	/* a channel was taken by its position */
	bool ours;	/* written by one of our programs */
	bool one_line;	/* holds all the labelled values of a row */
	bool failed;	/* out of memory */

	enum problem problem;
	const char *culprit; /* the name that the problem is about */
};

/* Start over with no columns, and then show it the first rows. */
void layout_clear(struct layout *layout, enum syntax syntax, char separator);
void layout_glimpse(struct layout *layout, const struct record *row);

/* Name the columns. Either record may be NULL. */
void layout_name(struct layout *layout, const struct record *names,
		 const struct record *units);

/* Find the curves, then the use of every other column. False with a problem.
 * `may_assume` lets a channel without a name be taken by its position. */
bool layout_find_channels(struct layout *layout,
			  const struct read_settings *settings,
			  bool may_assume);
bool layout_find_roles(struct layout *layout,
		       const struct read_settings *settings);

/* `any_given`: the user has named one of the two. */
void layout_assume_channels(struct layout *layout, bool any_given);

/* The first column from this one on that has the role, or NOWHERE. */
size_t layout_next_with(const struct layout *layout, size_t from,
			enum role role);

/* Settle the decimal marks; false with a problem. */
bool layout_find_marks(struct layout *layout, enum decimal_mark given);

bool layout_add_trace(struct layout *layout, size_t voltage, size_t current);

/* The column with this name or number, or NOWHERE with a problem. */
size_t layout_find_column(struct layout *layout, const char *wanted);

static inline bool layout_refuse(struct layout *layout, enum problem problem,
				 const char *culprit)
{
	layout->problem = problem;
	layout->culprit = culprit;
	return false;
}

void layout_release(struct layout *layout);

bool column_is_numeric(const struct column *column);
bool column_is_free(const struct column *column); /* numbers of no known use */
bool column_is_constant(const struct layout *layout,
			const struct column *column);
bool column_counts_rows(const struct layout *layout,
			const struct column *column);

/* A cell's number in the column's unit, even if it names another. */
bool column_number(const struct column *column, struct span cell,
		   double *value);

#endif
