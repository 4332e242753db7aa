#include "marked_stream.h"

#include <math.h>

#include "io/number.h"
#include "num/array.h"

void marked_write_header(struct text *out, const struct columns *columns,
			 enum format format)
{
	const struct channel channel = { COLUMN_EXTRAPOLATED, NULL };

	stream_write_header(out,
			    &(struct stream){ columns, format, RESULT_DIGITS,
					      &channel, 1 });
}

bool marked_write_sweep(struct text *out, const struct columns *columns,
			enum format format, const struct sweep *sweep,
			const struct extension *extension, struct marks *marks)
{
	const size_t count = sweep->curve.count;
	double *const values = array_reserve(marks->values, &marks->capacity,
					     count, sizeof *values);
	const struct channel channel = { COLUMN_EXTRAPOLATED, values };
	const double others =
		!extension || flags_has(&sweep->flags, FLAG_RETRANSLATED) ? NAN
									  : 0;

	if (!values)
		return false;
	marks->values = values;
	for (size_t k = 0; k < count; k++)
		values[k] = extension && (k < extension->before ||
					  k + extension->after >= count)
				    ? 1
				    : others;
	stream_write_sweep(
		out,
		&(struct stream){ columns, format, RESULT_DIGITS, &channel, 1 },
		sweep);
	return true;
}
