/* The sweeps of one file or pipe after another, in whatever layout each has.
 *
 * In read/: source and record make lines and cells; finder looks for a table
 * and header for its names; channels and roles say what each column is for;
 * rows, packed and stacked gather the samples; finish makes a sweep of them. */
#ifndef IV_READER_H
#define IV_READER_H

#include "io/read/dates.h"
#include "io/read/units.h"
#include "io/reporter.h"
#include "io/sweep.h"

/* What the user has said about the voltage, the current or the time. */
struct channel_settings {
	const char *column;    /* a name, or a number from 1; or NULL */
	struct file_unit unit; /* no dimension if not given */
	double scale;	       /* 0 if not given */
};

/* All zeroes leaves everything to the reader. */
struct read_settings {
	struct channel_settings voltage, current, time;
	const char *group_column;
	double area_m2; /* 0 if not given */
	enum date_order date_order;
	enum decimal_mark mark;
	bool keep_sign, explain;
};

struct reader;

/* NULL when memory runs out. The settings must outlive the reader. */
struct reader *reader_create(const struct read_settings *settings);

/* Turn to a file; "-" is standard input. One that was only `found` in a
 * directory may turn out to be no curve file, and that is then no error. */
void reader_open(struct reader *reader, const char *path, bool found);

/* Replace *sweep by the file's next one; false at its end. A sweep that
 * states its number of samples is given without reading past it. */
bool reader_next(struct reader *reader, struct sweep *sweep,
		 const struct reporter *reporter);

/* Whether the next sweep, if like the last, can be had without waiting. */
bool reader_is_ready(struct reader *reader);

/* How much of the file has been looked at. */
uint64_t reader_bytes_seen(const struct reader *reader);

void reader_destroy(struct reader *reader);

#endif
