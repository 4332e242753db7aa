/* Tables with a whole curve in each row. */
#include <math.h>

#include "io/read/limits.h"
#include "io/read/lists.h"
#include "io/read/state.h"

/* How the numbers after a count of points are ordered; 0 is not yet known. */
enum { VOLTAGES_FIRST = 1, CURRENTS_FIRST, VI_PAIRS, IV_PAIRS };

#define TOO_MANY "has more points than the limit"

static bool add(struct curve *curve, struct sample sample)
{
	if (!(fabs(sample.voltage_v) + fabs(sample.current_a) <
	      LARGEST_READING))
		return true;
	return curve->count < MAX_SAMPLES && curve_append(curve, sample);
}

/* These return what is wrong with the row, or NULL. */
static const char *unpack_lists(const struct record *row, struct trace *trace)
{
	struct list voltages =
		list_open(record_cell(row, trace->voltage), false);
	struct list currents =
		list_open(record_cell(row, trace->current), false);
	struct list times = list_open(record_cell(row, trace->time), false);
	struct sample sample;

	for (;;) {
		const bool voltage = list_take(&voltages, &sample.voltage_v);
		const bool current = list_take(&currents, &sample.current_a);

		if (voltages.damaged || currents.damaged)
			return "has a list with something other than numbers";
		if (!voltage || !current)
			return voltage == current
				       ? NULL
				       : "has lists of different lengths";
		if (!list_take(&times, &sample.time_s))
			sample.time_s = NAN;
		if (!add(&trace->curve, sample))
			return TOO_MANY;
	}
}

/* A title such as "V*I" or "I (mA)*U (V)" gives the order and the units. */
static bool read_title(struct reader *reader, struct span title)
{
	struct group *const group = &reader->group;
	size_t size = 0;

	cell_text(&reader->scratch, title);
	title = span_of_text(&reader->scratch);
	size = strcspn(title.bytes, "*,:");

	const struct heading first =
		heading_parse((struct span){ title.bytes, size }, NO_UNIT);
	const struct heading second = heading_parse(
		span_from(title, size + (size < title.size)), NO_UNIT);
	const bool swapped = first.meaning == MEANS_CURRENT;

	if (is_channel(first.meaning) && is_channel(second.meaning) &&
	    first.meaning != second.meaning) {
		group->voltage = swapped ? second : first;
		group->current = swapped ? first : second;
		return swapped;
	}
	flags_set(&group->marks.flags, FLAG_COLUMNS_ASSUMED);
	return false;
}

static const char *unpack_pairs(struct reader *reader, struct trace *trace)
{
	struct list list =
		list_open(record_cell(&reader->row, trace->voltage), true);
	const bool swapped = read_title(reader, list.title);
	double first, second;

	while (list_take(&list, &first)) {
		if (!list_take(&list, &second))
			return "has a point with only one number";
		if (!add(&trace->curve,
			 (struct sample){ swapped ? second : first,
					  swapped ? first : second, NAN }))
			return TOO_MANY;
	}
	return list.damaged ? "has a list with something other than numbers"
			    : NULL;
}

static struct sample counted_sample(const struct reader *reader,
				    int arrangement, size_t count, size_t index)
{
	const size_t start = reader->layout.points + 1;
	const bool paired = arrangement >= VI_PAIRS;
	const double first =
		row_number_at(reader, start + (paired ? 2 * index : index));
	const double second = row_number_at(
		reader, start + (paired ? 2 * index + 1 : count + index));

	return arrangement == VOLTAGES_FIRST || arrangement == VI_PAIRS
		       ? (struct sample){ first, second, NAN }
		       : (struct sample){ second, first, NAN };
}

static double stated(const struct reader *reader, enum meaning meaning,
		     struct heading *channel)
{
	for (size_t k = 0; k < reader->layout.points; k++) {
		const struct heading heading =
			reader->layout.columns[k].heading;

		if (heading.meaning == meaning &&
		    heading.unit.dimension != DIMENSION_OTHER) {
			channel->unit = heading.unit;
			return fabs(row_number_at(reader, k));
		}
	}
	return NAN;
}

/* No header says how the numbers are ordered, but the row's Isc and Voc do. */
static void find_arrangement(struct reader *reader, size_t count, double isc,
			     double voc)
{
	int matches = 0, found = 0;

	for (int tried = VOLTAGES_FIRST; tried <= IV_PAIRS; tried++) {
		double high_v = 0, high_a = 0;

		for (size_t k = 0; k < count; k++) {
			const struct sample sample =
				counted_sample(reader, tried, count, k);

			high_v = fmax(high_v, sample.voltage_v);
			high_a = fmax(high_a, sample.current_a);
		}
		if (fabs(high_v / voc - 1) < 0.1 &&
		    fabs(high_a / isc - 1) < 0.1) {
			matches++;
			found = tried;
		}
	}
	if (matches == 1)
		reader->arrangement = found;
}

static const char *unpack_counted(struct reader *reader, struct trace *trace)
{
	const size_t points = reader->layout.points;
	const double count = row_number_at(reader, points);
	const double isc = stated(reader, MEANS_ISC, &reader->group.current);
	const double voc = stated(reader, MEANS_VOC, &reader->group.voltage);

	if (2 * count != (double)(record_width(&reader->row) - points - 1) ||
	    count != floor(count))
		return "does not have as many points as it states";
	if (!reader->arrangement)
		find_arrangement(reader, (size_t)count, isc, voc);
	if (!reader->arrangement)
		return "has no Isc and Voc that show which of its numbers are "
		       "voltages";
	for (size_t k = 0; k < (size_t)count; k++) {
		const struct sample sample = counted_sample(
			reader, reader->arrangement, (size_t)count, k);

		if (isnan(sample.voltage_v + sample.current_a))
			return "has a point that is no number";
		if (!add(&trace->curve, sample))
			return TOO_MANY;
	}
	return NULL;
}

static const char *unpack_across(struct reader *reader)
{
	const struct layout *const layout = &reader->layout;

	for (size_t k = 0; k < layout->trace_count; k++) {
		const struct trace *const point = &layout->traces[k];
		const struct sample sample = {
			row_number_at(reader, point->voltage),
			row_number_at(reader, point->current), NAN
		};

		if (isnan(sample.voltage_v + sample.current_a) &&
		    !(cell_is_missing(
			      record_cell(&reader->row, point->voltage)) ||
		      cell_is_missing(
			      record_cell(&reader->row, point->current))))
			return "has a point that is no number";
		if (!add(&layout->traces[0].curve, sample))
			return TOO_MANY;
	}
	return NULL;
}

static const char *unpack(struct reader *reader)
{
	struct layout *const layout = &reader->layout;
	const char *cause = NULL;

	for (size_t k = 0; k < layout->trace_count; k++)
		layout->traces[k].curve.count = 0;
	switch (layout->shape) {
	case SHAPE_PAIRS:
		return unpack_pairs(reader, layout->traces);
	case SHAPE_COUNTED:
		return unpack_counted(reader, layout->traces);
	case SHAPE_ACROSS:
		return unpack_across(reader);
	default:
		for (size_t k = 0; k < layout->trace_count && !cause; k++)
			cause = unpack_lists(&reader->row, &layout->traces[k]);
		return cause;
	}
}

bool gather_packed(struct reader *reader)
{
	enum row_status status;

	while ((status = fetch_row(reader)) != ROW_END) {
		reader->gap.seen = false;
		if (status == ROW_BAD)
			continue;

		/* The rows before this one were other curves. */
		flags_clear(&reader->group.marks.flags, FLAG_ROWS_SKIPPED);

		const char *const cause = unpack(reader);

		if (!cause) {
			carry_begin(reader);
			reader->group.rows = 1;
			return true;
		}
		report_bad_row(reader, reader->row_line, cause);
	}
	reader->in_table = false;
	return false;
}
