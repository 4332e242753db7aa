/* Generators as the rows of a table: results of ivanalyze, or a user's list. */
#ifndef IVSIZE_GENERATOR_FILE_H
#define IVSIZE_GENERATOR_FILE_H

#include "io/table.h"
#include "subject.h"

enum generator_field {
	FIELD_ISC,
	FIELD_VOC,
	FIELD_IMP,
	FIELD_VMP,
	FIELD_FLAGS,
	FIELD_SERIES, /* this and the rest are carried as well as read */
	FIELD_PARALLEL,
	FIELD_IRRADIANCE,
	FIELD_CELL_TEMP,
	FIELD_STEPS,
	FIELD_COUNT
};

struct generator_file {
	struct table *table;
	const char *path;
	const struct generator *fallback;
	const struct reporter *reporter;
	int columns[FIELD_COUNT];
	int carried_width; /* no column from here on is carried */
};

/* Whether standard input is no terminal and has something to read. Waits for a
 * pipe's first byte, or its end. */
bool generator_file_is_offered(void);

/* `fallback` has what the options say, for what the columns do not. False after
 * an error has been reported. The arguments must outlive the file. */
bool generator_file_open(struct generator_file *file, const char *path,
			 const struct generator *fallback,
			 const struct reporter *reporter);

/* False at the end. A bad row is reported, and gives a subject with no model.
 */
bool generator_file_next(struct generator_file *file, struct subject *subject);

void generator_file_close(struct generator_file *file);

#endif
