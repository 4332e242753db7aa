/* Writing the curve stream of ivtrace-csv(5), one sample a row. */
#ifndef IV_STREAM_H
#define IV_STREAM_H

#include "io/columns.h"
#include "io/row.h"
#include "io/sweep.h"

/* Where a curve was first read, once it has passed through a program. */
#define TAG_FILE "file"

/* A further column with a value for each sample. */
struct channel {
	const char *name;
	const double *values;
};

struct stream {
	const struct columns *columns;
	enum format format;
	int digits; /* of the samples; 0 means EXACT_DIGITS */
	const struct channel *channels;
	size_t channel_count;
};

/* The header uses the channels' names only. */
void stream_write_header(struct text *out, const struct stream *stream);
void stream_write_sweep(struct text *out, const struct stream *stream,
			const struct sweep *sweep);

#endif
