/* Tables with a sample a row, and where one sweep in them ends. */
#include <math.h>

#include "io/read/limits.h"
#include "io/read/state.h"
#include "num/stats.h"

enum { SHORTEST_SWEEP = 4 };

/* The sweep must have gone one way, which samples in no order do not, and for
 * two samples, which a spike does not. */
bool group_restarts(const struct group *group, double voltage_v)
{
	const double reach_v =
		lesser(fabs(group->last_v - group->first_v),
		       fabs(group->before_last_v - group->first_v));

	return group->rows >= SHORTEST_SWEEP &&
	       group->travel_v < 2.5 * reach_v &&
	       fabs(voltage_v - group->first_v) < 0.4 * reach_v;
}

/* Whether the curve so far reaches both axes and the next sample is far from
 * the last, as when curves are stored in no order. */
static bool jumps_after_curve(const struct trace *trace)
{
	const struct curve *const curve = &trace->curve;
	double low_v = INFINITY, high_v = 0, low_a = INFINITY, high_a = 0;

	if (curve->count < 2 * SHORTEST_SWEEP)
		return false;
	for (size_t k = 0; k < curve->count; k++) {
		low_v = lesser(low_v, fabs(curve->samples[k].voltage_v));
		high_v = greater(high_v, fabs(curve->samples[k].voltage_v));
		low_a = lesser(low_a, fabs(curve->samples[k].current_a));
		high_a = greater(high_a, fabs(curve->samples[k].current_a));
	}
	return low_v < 0.2 * high_v && low_a < 0.3 * high_a &&
	       fabs(trace->next.voltage_v -
		    curve->samples[curve->count - 1].voltage_v) > 0.2 * high_v;
}

static bool is_shuffled(const struct group *group, const struct curve *curve)
{
	return group->travel_v > 0.1 * (double)curve->count *
					 fabs(group->first_v + group->last_v) /
					 2 &&
	       curve->count >= 20;
}

/* A column that has held still, and changes now, suggests a new sweep. */
static bool hint_is_borne_out(const struct reader *reader,
			      const struct column *column)
{
	const struct trace *const trace = &reader->layout.traces[0];

	if (group_restarts(&reader->group, trace->next.voltage_v))
		return true;
	if (column->role == ROLE_CARRIED && !column->glimpse.texts)
		return false;
	return jumps_after_curve(trace) ||
	       (column->role == ROLE_DATE &&
		is_shuffled(&reader->group, &trace->curve));
}

static bool restarts_unlabelled(const struct reader *reader)
{
	const struct trace *const trace = &reader->layout.traces[0];
	const struct curve *const curve = &trace->curve;
	const bool time_restarts =
		curve->count &&
		trace->next.time_s < curve->samples[curve->count - 1].time_s;

	return (reader->gap.seen || time_restarts) &&
	       reader->layout.label == NOWHERE &&
	       group_restarts(&reader->group, trace->next.voltage_v);
}

/* Follows the watched columns too, unless the row starts another sweep. */
static bool continues_sweep(struct reader *reader)
{
	const struct layout *const layout = &reader->layout;
	const struct record *const row = &reader->row;
	const size_t count =
		row->count < layout->count ? row->count : layout->count;
	bool changed = false;

	if (restarts_unlabelled(reader))
		return false;
	for (size_t k = 0; k < count; k++) {
		const struct column *const column = &layout->columns[k];

		if (column->role < ROLE_CARRIED ||
		    !carry_differs(column, row->cells[k]))
			continue;
		if (column->boundary == ENDS_ALWAYS ||
		    (column->boundary == ENDS_IF_RESTARTED && !column->varies &&
		     column->cell.length && hint_is_borne_out(reader, column)))
			return false;
		changed = true;
	}
	if (changed)
		carry_update(reader);
	return true;
}

static void begin_sweep(struct reader *reader)
{
	const struct layout *const layout = &reader->layout;
	struct group *const group = &reader->group;
	double expected;

	carry_begin(reader);
	if (layout->samples != NOWHERE &&
	    cell_number(record_cell(&reader->row, layout->samples),
			MARK_UNKNOWN, &expected) &&
	    expected >= 1 && expected < 1e15)
		group->expected = (size_t)expected;
	if (reader->gap.seen && reader->sweeps)
		facts_read(&reader->facts, &reader->source, reader->gap.start,
			   reader->row_offset, reader_habits(reader));
}

static bool add_samples(struct reader *reader)
{
	struct layout *const layout = &reader->layout;
	struct group *const group = &reader->group;

	if (reader->row_damage)
		report_bad_row(reader, reader->row_line, reader->row_damage);
	if (!isnan(layout->traces[0].next.voltage_v))
		group_follow(group, group->rows,
			     layout->traces[0].next.voltage_v);
	group->rows++;
	reader->gap.seen = false;
	reader->gap.end = 0;
	for (size_t k = 0; k < layout->trace_count; k++) {
		struct trace *const trace = &layout->traces[k];

		if (!isnan(trace->next.voltage_v + trace->next.current_a) &&
		    !curve_append(&trace->curve, trace->next))
			return false;
	}
	return group->rows * layout->trace_count <= MAX_SAMPLES;
}

bool gather_rows(struct reader *reader)
{
	struct group *const group = &reader->group;

	while (!group->expected ||
	       group->rows + group->skipped < group->expected) {
		const enum row_status status =
			reader->row_pending ? ROW_GOOD : fetch_row(reader);

		reader->row_pending = false;
		if (status == ROW_END) {
			reader->in_table = false;
			break;
		}
		if (status == ROW_BAD) {
			group->skipped +=
				reader->row.count == reader->layout.count;
			continue;
		}
		if (!group->rows) {
			begin_sweep(reader);
		} else if (!continues_sweep(reader)) {
			reader->plain_line.size = 0; /* it may move */
			reader->row_pending = true;
			break;
		}
		if (!add_samples(reader)) {
			report_too_many_samples(reader);
			return false;
		}
		gather_alike(reader);
	}
	if (group->rows + group->skipped < group->expected)
		flags_set(&group->marks.flags, FLAG_SAMPLES_MISSING);
	return group->rows > 0;
}
