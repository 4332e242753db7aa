/* A run of ivsize: generators go in, and rows, a report or a chart come out. */
#ifndef IVSIZE_SIZER_H
#define IVSIZE_SIZER_H

#include "bank_file.h"
#include "chart.h"
#include "cli/output.h"

struct sizer {
	const struct size_options *options;
	struct bank_file bank;
	struct output output;
	enum format format;
	struct columns columns;
	struct size_chart chart;
	struct text rows;
	struct text report; /* of the first generator, in case it is the last */
	size_t count;
};

/* False after a message, if the bank cannot be read. Close it either way. */
bool sizer_open(struct sizer *sizer, const struct size_options *options);

/* Anything but STATUS_OK comes after a message. A subject that cannot be sized
 * still gets its row if it came from a file. */
enum status sizer_add(struct sizer *sizer, struct subject *subject);

/* For a chart with no generator: one of typical shape, which is not marked. */
enum status sizer_add_typical(struct sizer *sizer,
			      const struct generator *partial);

/* Write what is left, and return the status with which to exit. */
enum status sizer_close(struct sizer *sizer, enum status status);

#endif
