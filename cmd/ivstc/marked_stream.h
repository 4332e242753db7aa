/* The curve stream, with the column `extrapolated` on every sample. */
#ifndef IVSTC_MARKED_STREAM_H
#define IVSTC_MARKED_STREAM_H

#include "io/stream.h"
#include "pv/translate/translation.h"

#define COLUMN_EXTRAPOLATED "extrapolated"

/* Working memory. Start from all zeroes, and free() the values. */
struct marks {
	double *values;
	size_t capacity;
};

void marked_write_header(struct text *out, const struct columns *columns,
			 enum format format);

/* The first and last samples that the extension counts are marked. Marks are
 * not read back, so the others are unknown if an earlier run translated the
 * sweep; if this one did not, the extension is NULL. False if memory runs out.
 */
bool marked_write_sweep(struct text *out, const struct columns *columns,
			enum format format, const struct sweep *sweep,
			const struct extension *extension, struct marks *marks);

#endif
