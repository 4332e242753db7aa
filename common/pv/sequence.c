#include "pv/sequence.h"

#include <string.h>

#include "num/stats.h"
#include "pv/sort.h"

/* Shares of the current and voltage at the highest power. */
#define LIVE_CURRENT 0.15
#define ZERO_CURRENT 0.03
#define TAIL_FALL 0.03
#define SETTLED_VOLTAGE 0.0025
#define IMPOSSIBLE_SLOPE 0.02 /* -dV/dI; a bare junction has twice this */

/* Shares of the voltage range. */
#define JUMP 0.25
#define TURN 0.3
#define BRANCH_MARGIN 0.1

enum { LEAST_BRANCH_SAMPLES = 5 };

struct trace {
	const struct sample *raw;
	const struct sample *calm; /* medians of three, free of lone spikes */
	size_t first, end;	   /* what is left after trimming */
	struct sample peak;
	double low_v, range_v;
};

static void survey(struct trace *trace, struct sample *calm)
{
	const struct sample *const raw = trace->raw;
	double high_v = -INFINITY, peak_w = 0;

	trace->low_v = INFINITY;
	for (size_t k = 1; k + 1 < trace->end; k++) {
		const double v =
			median_of_three(raw[k - 1].voltage_v, raw[k].voltage_v,
					raw[k + 1].voltage_v);
		const double i =
			median_of_three(raw[k - 1].current_a, raw[k].current_a,
					raw[k + 1].current_a);

		calm[k] = (struct sample){ v, i, 0 };
		trace->low_v = lesser(trace->low_v, v);
		high_v = greater(high_v, v);
		if (v * i > peak_w && v > 0) {
			peak_w = v * i;
			trace->peak = calm[k];
		}
	}
	calm[0] = calm[1];
	calm[trace->end - 1] = calm[trace->end - 2];
	trace->calm = calm;
	trace->range_v = high_v - trace->low_v;
}

static size_t count_jumps(const struct trace *trace,
			  const struct sample *samples)
{
	size_t jumps = 0;

	for (size_t k = 1; k < trace->end; k++)
		jumps += fabs(samples[k].voltage_v - samples[k - 1].voltage_v) >
			 JUMP * trace->range_v;
	return jumps;
}

static bool is_live(const struct trace *trace, size_t index)
{
	return trace->calm[index].current_a >
	       LIVE_CURRENT * trace->peak.current_a;
}

static size_t count_live(const struct trace *trace)
{
	size_t count = 0;

	for (size_t k = 0; k < trace->end; k++)
		count += is_live(trace, k);
	return count;
}

/* The lowest or highest voltage from `first` up to `end`. */
static size_t extreme(const struct trace *trace, size_t first, size_t end,
		      double sign)
{
	size_t best = first;

	for (size_t k = first; k < end; k++)
		if (sign * trace->calm[k].voltage_v >
		    sign * trace->calm[best].voltage_v)
			best = k;
	return best;
}

/* Before the switch closes there is no current, and the voltage is that of
 * either the empty load or the open generator. Returns the latter, or NAN. */
static double trim_lead_in(struct trace *trace)
{
	const struct sample *const calm = trace->calm;
	size_t live = 0;

	while (!is_live(trace, live))
		live++;
	if (live == 0)
		return NAN;
	if (calm[live - 1].voltage_v < trace->peak.voltage_v / 2 &&
	    calm[0].voltage_v < trace->peak.voltage_v / 2) {
		trace->first = live;
		return NAN;
	}

	/* A sweep down from Voc takes its time; a closing switch does not. */
	const size_t soon = live + 3 + (trace->end - live) / 50;
	const size_t bottom =
		extreme(trace, live - 1, soon < trace->end ? soon : live, -1);
	const size_t top = extreme(trace, bottom, trace->end, 1);
	struct tally open_v = { 0 };

	if (calm[bottom].voltage_v > trace->low_v + JUMP * trace->range_v ||
	    top < soon ||
	    calm[top].voltage_v <
		    calm[bottom].voltage_v + TURN * trace->range_v)
		return NAN;
	for (size_t k = 0; k < live; k++)
		if (fabs(calm[k].current_a) <
			    ZERO_CURRENT * trace->peak.current_a &&
		    fabs(calm[k].voltage_v - calm[0].voltage_v) <
			    TAIL_FALL * trace->peak.voltage_v)
			tally_add(&open_v, calm[k].voltage_v);
	trace->first = bottom > live ? bottom - 1 : live;
	if (trace->raw[trace->first].voltage_v >
	    calm[bottom].voltage_v + SETTLED_VOLTAGE * trace->peak.voltage_v)
		trace->first++;
	return tally_mean(&open_v);
}

/* Whether the switch opened here, on a capacitor that was not yet full. */
static bool is_cut_off(const struct trace *trace, size_t live, size_t top)
{
	const struct sample *const calm = trace->calm;
	const double drop = (calm[live].current_a - calm[live + 1].current_a) /
			    trace->peak.current_a;
	const double rise = (calm[top].voltage_v - calm[live].voltage_v) /
			    trace->peak.voltage_v;

	return drop > 2 * LIVE_CURRENT && rise < IMPOSSIBLE_SLOPE * drop &&
	       calm[live + 1].current_a < ZERO_CURRENT * trace->peak.current_a;
}

/* On the curve, a falling voltage brings the current back. In a discharge it
 * does not. */
static void trim_tail(struct trace *trace)
{
	const struct sample *const calm = trace->calm;
	const double zero_a = ZERO_CURRENT * trace->peak.current_a;
	const double fall_v = TAIL_FALL * trace->peak.voltage_v;
	size_t last = trace->end - 1, live = last;

	while (!is_live(trace, live))
		live--;
	if (live == last || live < trace->first)
		return;

	const size_t top = extreme(trace, live, trace->end, 1);
	const double settled_v =
		calm[top].voltage_v - SETTLED_VOLTAGE * trace->peak.voltage_v;

	if (is_cut_off(trace, live, top)) {
		trace->end = live + 1;
		return;
	}
	if (calm[last].voltage_v > calm[live].voltage_v - fall_v &&
	    (calm[last].voltage_v > calm[top].voltage_v - fall_v ||
	     calm[last].current_a > calm[top].current_a + zero_a))
		return;
	while (last > live && (trace->raw[last].voltage_v < settled_v ||
			       trace->raw[last].current_a < -zero_a))
		last--;
	trace->end = last + 1;
}

/* The flyback between two sweeps has hardly a sample on the way. */
static void add_branch(struct sequence *sequence, const struct trace *trace,
		       size_t first, size_t end, bool rising)
{
	const double middle_v = trace->low_v + trace->range_v / 2;
	size_t on_the_way = 0;

	for (size_t k = first; k < end; k++)
		on_the_way += fabs(trace->calm[k].voltage_v - middle_v) <
			      (0.5 - BRANCH_MARGIN) * trace->range_v;
	if (on_the_way < LEAST_BRANCH_SAMPLES && end - first <= trace->end / 2)
		return;
	if (sequence->branch_count < MAX_BRANCHES)
		sequence->branches[sequence->branch_count++] =
			(struct branch){ first - trace->first, end - first,
					 rising };
}

static void find_branches(struct sequence *sequence, const struct trace *trace)
{
	const struct sample *const calm = trace->calm;
	const double turn_v = TURN * trace->range_v;
	size_t first = trace->first, turn = first;

	while (turn + 1 < trace->end &&
	       fabs(calm[turn].voltage_v - calm[first].voltage_v) < turn_v)
		turn++;

	double sign = calm[turn].voltage_v < calm[first].voltage_v ? -1 : 1;

	for (size_t k = turn; k < trace->end; k++) {
		const double onward_v =
			sign * (calm[k].voltage_v - calm[turn].voltage_v);

		if (onward_v < -turn_v) {
			add_branch(sequence, trace, first, turn + 1, sign > 0);
			first = turn + 1;
			sign = -sign;
		}
		if (onward_v > 0 || onward_v < -turn_v)
			turn = k;
	}
	add_branch(sequence, trace, first, trace->end, sign > 0);
}

void sequence_trace(struct sequence *sequence, struct sample *spare)
{
	struct curve *const curve = &sequence->curve;
	struct trace trace = { .raw = curve->samples, .end = curve->count };

	sequence->timed = curve_is_timed(curve);
	sequence->open_v = NAN;
	sequence->branch_count = 0;
	if (curve->count < LEAST_BRANCH_SAMPLES)
		return;
	if (sequence->timed)
		sort_by_time(curve->samples, curve->count, spare);
	survey(&trace, spare);
	if (trace.peak.current_a <= 0 ||
	    count_live(&trace) < LEAST_BRANCH_SAMPLES ||
	    count_jumps(&trace, sequence->timed ? trace.calm : trace.raw) >
		    2 + trace.end / 40)
		return;
	sequence->open_v = trim_lead_in(&trace);
	trim_tail(&trace);
	find_branches(sequence, &trace);
	curve->count = trace.end - trace.first;
	if (trace.first)
		memmove(curve->samples, curve->samples + trace.first,
			curve->count * sizeof *curve->samples);
}
