#include "logbook_resume.h"

#include <csv.h>
#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "io/escape.h"
#include "io/number.h"
#include "io/stream.h"

#define LABEL_MOST 1e15 /* beyond it a double no longer counts by one */
#define HEADER_START "sweep,"

struct survey {
	struct logbook *logbook;
	struct tags row, header; /* the cells are the names */
	struct text cell;
	size_t label_column;	/* header.count if there is none */
	off_t size, whole_size; /* of the file, and up to its last row's end */
	char start[sizeof HEADER_START]; /* of what follows that row */
	bool row_ended;
};

static size_t place_of(const struct tags *cells, const char *name)
{
	size_t place = 0;

	while (place < cells->count &&
	       strcmp(tag_name(cells, place), name) != 0)
		place++;
	return place;
}

static bool has_cell(const struct tags *cells, const char *name)
{
	return place_of(cells, name) < cells->count;
}

static void take_cell(void *bytes, size_t size, void *context)
{
	struct survey *const survey = context;

	text_clear(&survey->cell);
	if (size)
		text_add_bytes(&survey->cell, bytes, size);
	tags_append(&survey->row, text_string(&survey->cell), "");
}

static void note_label(struct survey *survey)
{
	long *const last = &survey->logbook->last_label;
	double label;

	if (survey->label_column >= survey->header.count ||
	    survey->label_column >= survey->row.count)
		return;

	const char *const cell = tag_name(&survey->row, survey->label_column);

	if (number_parse(cell, strlen(cell), &label) && label > (double)*last &&
	    label < LABEL_MOST)
		*last = (long)label;
}

static void take_row(int terminator, void *context)
{
	struct survey *const survey = context;

	(void)terminator;
	if (has_cell(&survey->row, "voltage_V") &&
	    has_cell(&survey->row, "current_A")) {
		const struct tags spare = survey->header;

		survey->header = survey->row;
		survey->row = spare;
		survey->label_column = place_of(&survey->header, "sweep");
		/* A reader numbers the sweeps that have no label. */
		if (survey->label_column == survey->header.count)
			survey->logbook->last_label++;
	} else {
		note_label(survey);
	}
	tags_clear(&survey->row);
	survey->row_ended = true;
}

/* Line by line, so as to know where each row ends. */
static bool parse_block(struct survey *survey, struct csv_parser *parser,
			const char *block, size_t size)
{
	for (size_t done = 0; done < size;) {
		const char *const end = memchr(block + done, '\n', size - done);
		const size_t length =
			end ? (size_t)(end + 1 - block) - done : size - done;

		survey->row_ended = false;
		if (csv_parse(parser, block + done, length, take_cell, take_row,
			      survey) != length)
			return false;
		done += length;
		survey->size += (off_t)length;
		if (end && survey->row_ended)
			survey->whole_size = survey->size;
	}
	return true;
}

/* 0, or an errno. The cells of an unfinished row stay in survey->row. */
static int read_rows(struct survey *survey)
{
	const int fd = survey->logbook->fd;
	struct csv_parser parser;
	char block[1 << 16];
	ssize_t size;

	if (csv_init(&parser, CSV_REPALL_NL) != 0)
		return ENOMEM;
	while ((size = read(fd, block, sizeof block)) > 0 &&
	       parse_block(survey, &parser, block, (size_t)size))
		continue;

	const int error = size < 0 ? errno : size > 0 ? ENOMEM : 0;

	/* This leaves out a last cell whose quote is still open. */
	csv_set_opts(&parser, CSV_STRICT | CSV_STRICT_FINI);
	csv_fini(&parser, take_cell, NULL, survey);
	csv_free(&parser);
	if (!error && pread(fd, survey->start, sizeof survey->start - 1,
			    survey->whole_size) < 0)
		return errno;
	return error;
}

/* Go on under the last header, if it is one that we could have written. */
static void adopt_header(struct logbook *logbook, const struct tags *header)
{
	struct columns *const columns = &logbook->columns;
	const struct stream stream = { .columns = columns };
	struct text ours = { 0 }, theirs = { 0 };

	columns->timed = has_cell(header, "time_s");
	for (size_t k = place_of(header, "samples") + 1;
	     k < place_of(header, "flags"); k++)
		columns_add(columns, unescape_formula(tag_name(header, k)));
	stream_write_header(&ours, &stream);
	for (size_t k = 0; k < header->count; k++) {
		escape_csv(&theirs, unescape_formula(tag_name(header, k)));
		text_add_char(&theirs, k + 1 < header->count ? ',' : '\n');
	}
	logbook->has_header = !strcmp(text_string(&ours), text_string(&theirs));
	if (!logbook->has_header) {
		columns_release(columns);
		*columns = (struct columns){ 0 };
	}
	text_release(&ours);
	text_release(&theirs);
}

static bool ends_in_header(const struct survey *survey)
{
	return *survey->start &&
	       !strncmp(survey->start, HEADER_START, strlen(survey->start));
}

/* A row of ours that lacks cells may end inside a number, and would pass for
 * a sample. Any other last line only needs its end. */
static bool mend_tail(struct survey *survey)
{
	struct logbook *const logbook = survey->logbook;

	if (survey->size == survey->whole_size)
		return true;
	if (!ends_in_header(survey) &&
	    (!logbook->has_header ||
	     survey->row.count == survey->header.count)) {
		note_label(survey);
		text_add_char(&logbook->pending, '\n');
		return true;
	}
	if (ftruncate(logbook->fd, survey->whole_size) != 0) {
		diag_at(logbook->path, 0,
			"cannot remove its torn last line: %s; choose another "
			"--output",
			strerror(errno));
		return false;
	}
	diag_at(logbook->path, 0,
		"removed a torn last line of %lld bytes; all before it is kept",
		(long long)(survey->size - survey->whole_size));
	return true;
}

bool logbook_resume(struct logbook *logbook)
{
	struct survey survey = { .logbook = logbook };
	const int error = read_rows(&survey);
	bool usable = false;

	if (error) {
		diag_at(logbook->path, 0,
			"cannot read it: %s; choose another --output",
			strerror(error));
	} else if (survey.size && !survey.header.count &&
		   (survey.whole_size || !ends_in_header(&survey))) {
		diag_at(logbook->path, 0,
			"it has no columns voltage_V and current_A, so sweeps "
			"do not belong in it; choose another --output");
	} else {
		adopt_header(logbook, &survey.header);
		usable = mend_tail(&survey);
	}
	tags_release(&survey.row);
	tags_release(&survey.header);
	text_release(&survey.cell);
	return usable;
}
