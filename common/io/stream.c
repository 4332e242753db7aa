#include "io/stream.h"

#include <math.h>
#include <string.h>

#include "io/number.h"

static int sample_digits(const struct stream *stream)
{
	return stream->digits ? stream->digits : EXACT_DIGITS;
}

/* The cells that follow the sample's own, and are the same in every row. */
static void add_constants(struct row *row, const struct stream *stream,
			  const struct sweep *sweep)
{
	row_digits(row, "samples", (double)sweep->curve.count, EXACT_DIGITS);
	row_carried(row, stream->columns, &sweep->tags);
	row_sweep_flags(row, sweep);
	row_extra(row, stream->columns, &sweep->tags);
	row_end(row);
}

static void write_row(struct row row, const struct stream *stream,
		      const struct sweep *sweep, size_t index)
{
	static const struct sample none;
	const struct sample sample =
		row.header ? none : sweep->curve.samples[index];
	const int digits = sample_digits(stream);

	row_text(&row, "sweep", text_string(&sweep->label));
	if (stream->columns->timed)
		row_digits(&row, "time_s", sample.time_s, digits);
	row_digits(&row, "voltage_V", sample.voltage_v, digits);
	row_digits(&row, "current_A", sample.current_a, digits);
	for (size_t k = 0; k < stream->channel_count; k++)
		row_digits(&row, stream->channels[k].name,
			   row.header ? NAN : stream->channels[k].values[index],
			   digits);
	add_constants(&row, stream, sweep);
}

void stream_write_header(struct text *out, const struct stream *stream)
{
	const struct sweep none = { 0 };

	write_row(row_begin(out, stream->format, true), stream, &none, 0);
}

static char *put_number(char *at, double value, int digits)
{
	*at++ = ',';
	return at + number_format(at, value, digits);
}

/* The rows that write_row() would give, with the constant cells, which are
 * most of each, formatted only once. */
static void write_csv(struct text *out, const struct stream *stream,
		      const struct sweep *sweep)
{
	const int digits = sample_digits(stream);
	struct text shared = { 0 };
	struct row row = row_begin(&shared, FORMAT_CSV, false);

	row_text(&row, "sweep", text_string(&sweep->label));

	const size_t head = shared.length;

	add_constants(&row, stream, sweep);
	out->failed |= shared.failed;

	const size_t most =
		shared.length + (3 + stream->channel_count) * (NUMBER_SIZE + 1);

	for (size_t index = 0; index < sweep->curve.count; index++) {
		const struct sample *const sample =
			&sweep->curve.samples[index];
		char *const start = text_room(out, most);
		char *at = start;

		if (out->failed)
			break;
		memcpy(at, shared.bytes, head);
		at += head;
		if (stream->columns->timed)
			at = put_number(at, sample->time_s, digits);
		at = put_number(at, sample->voltage_v, digits);
		at = put_number(at, sample->current_a, digits);
		for (size_t k = 0; k < stream->channel_count; k++)
			at = put_number(at, stream->channels[k].values[index],
					digits);
		memcpy(at, shared.bytes + head, shared.length - head);
		text_advance(out, (size_t)(at - start) + shared.length - head);
	}
	text_release(&shared);
}

void stream_write_sweep(struct text *out, const struct stream *stream,
			const struct sweep *sweep)
{
	if (stream->format == FORMAT_CSV) {
		write_csv(out, stream, sweep);
		return;
	}
	for (size_t index = 0; index < sweep->curve.count; index++)
		write_row(row_begin(out, stream->format, false), stream, sweep,
			  index);
}
