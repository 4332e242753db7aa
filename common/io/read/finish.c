/* From samples as the file has them to a sweep in our units and signs. */
#include <math.h>

#include "io/number.h"
#include "io/read/polarity.h"
#include "io/read/state.h"

#define CM2_PER_M2 1e4

/* What a channel's numbers are multiplied by. */
struct conversion {
	double factor;
	bool per_cm2, assumed;
};

static struct conversion conversion_of(struct file_unit stated,
				       const struct channel_settings *given)
{
	const struct file_unit unit =
		given->unit.dimension ? given->unit : stated;

	return (struct conversion){
		unit.scale * (given->scale != 0 ? given->scale : 1),
		unit.dimension == DIMENSION_DENSITY ||
			(!unit.dimension && unit.scale != 1),
		!unit.dimension && given->scale == 0
	};
}

static struct file_unit unit_of(const struct reader *reader, size_t column,
				struct heading otherwise)
{
	const enum shape shape = reader->layout.shape;

	if (shape == SHAPE_ROWS || shape == SHAPE_LISTS ||
	    shape == SHAPE_ACROSS)
		return reader->layout.columns[column].heading.unit;
	return otherwise.unit;
}

/* A preamble's Isc or Voc lends its unit to a channel without one, if the
 * curve has that very number where it meets the axis. */
static void borrow_unit(const struct fact *stated, const struct curve *curve,
			bool for_current, struct conversion *conversion)
{
	const struct file_unit unit = stated->heading.unit;
	double nearest = INFINITY, crossing = NAN;

	if (!conversion->assumed || !stated->count ||
	    (for_current ? unit.dimension != DIMENSION_CURRENT &&
				   unit.dimension != DIMENSION_DENSITY
			 : unit.dimension != DIMENSION_VOLTAGE))
		return;
	for (size_t k = 0; k < curve->count; k++) {
		const struct sample sample = curve->samples[k];
		const double away =
			fabs(for_current ? sample.voltage_v : sample.current_a);

		if (away < nearest) {
			nearest = away;
			crossing = for_current ? sample.current_a
					       : sample.voltage_v;
		}
	}
	if (fabs(fabs(crossing / stated->numbers[0]) - 1) < 0.05) {
		conversion->factor = unit.scale;
		conversion->per_cm2 = unit.dimension == DIMENSION_DENSITY;
	}
}

static void scale(struct curve *curve, double voltage_factor,
		  double current_factor)
{
	if (voltage_factor == 1 && current_factor == 1)
		return;
	for (size_t k = 0; k < curve->count; k++) {
		curve->samples[k].voltage_v *= voltage_factor;
		curve->samples[k].current_a *= current_factor;
	}
}

/* The area in cm², or 1 with a flag if there is none. */
static double area_for_density(const struct reader *reader, struct sweep *sweep)
{
	const double given_m2 = reader->settings->area_m2;
	const double area_m2 =
		given_m2 > 0 ? given_m2 : tags_number(&sweep->tags, TAG_AREA);

	if (!(area_m2 > 0 && area_m2 < 1e9)) {
		flags_set(&sweep->flags, FLAG_PER_CM2);
		return 1;
	}
	flags_clear(&sweep->flags, FLAG_PER_CM2);
	if (given_m2 > 0)
		tags_set_number(&sweep->tags, TAG_AREA, given_m2);
	return area_m2 * CM2_PER_M2;
}

static void convert_samples(struct reader *reader, const struct trace *trace,
			    struct sweep *sweep)
{
	const struct group *const group = &reader->group;
	struct conversion voltage =
		conversion_of(unit_of(reader, trace->voltage, group->voltage),
			      &reader->settings->voltage);
	struct conversion current =
		conversion_of(unit_of(reader, trace->current, group->current),
			      &reader->settings->current);

	borrow_unit(&reader->facts.items[MEANS_VOC], &sweep->curve, false,
		    &voltage);
	borrow_unit(&reader->facts.items[MEANS_ISC], &sweep->curve, true,
		    &current);
	if (voltage.assumed || current.assumed)
		flags_set(&sweep->flags, FLAG_UNITS_ASSUMED);
	if (current.per_cm2 || flags_has(&sweep->flags, FLAG_PER_CM2))
		current.factor *= area_for_density(reader, sweep);
	scale(&sweep->curve, voltage.factor, current.factor);
}

/* Times count from the first sample, unless they are ours already. */
static void convert_times(const struct reader *reader,
			  const struct trace *trace, struct sweep *sweep)
{
	if (trace->time == NOWHERE || !sweep->curve.count)
		return;

	const struct heading heading =
		reader->layout.columns[trace->time].heading;
	const struct conversion time = conversion_of(
		heading.unit.dimension == DIMENSION_TIME ? heading.unit
							 : NO_UNIT,
		&reader->settings->time);
	struct sample *const samples = sweep->curve.samples;
	double origin = 0;

	if (heading.rank == RANK_OURS && time.factor == 1)
		return;
	if (heading.rank != RANK_OURS)
		origin = fmin(samples[0].time_s,
			      samples[sweep->curve.count - 1].time_s);
	for (size_t k = 0; k < sweep->curve.count; k++)
		samples[k].time_s = (samples[k].time_s - origin) * time.factor;
	if (time.assumed)
		flags_set(&sweep->flags, FLAG_TIME_UNIT_ASSUMED);
}

/* Our own stream has our signs, unless someone has plainly changed them. */
static void turn_round(const struct reader *reader, struct sweep *sweep)
{
	const struct polarity polarity = polarity_find(&sweep->curve);

	if (reader->layout.ours && !polarity.certain)
		return;
	scale(&sweep->curve, polarity.flip_voltage ? -1 : 1,
	      polarity.flip_current ? -1 : 1);
	if (polarity.flip_voltage)
		flags_set(&sweep->flags, FLAG_VOLTAGE_FLIPPED);
	if (polarity.flip_current)
		flags_set(&sweep->flags, FLAG_CURRENT_FLIPPED);
}

static double stated_limit_a(const struct reader *reader,
			     const struct sweep *sweep)
{
	const struct fact *const limit = &reader->facts.items[MEANS_COMPLIANCE];

	if (!limit->count)
		return NAN;

	const double value =
		fabs(unit_apply(limit->heading.unit, limit->numbers[0]));

	if (limit->heading.unit.dimension != DIMENSION_DENSITY ||
	    flags_has(&sweep->flags, FLAG_PER_CM2))
		return value;
	return value * tags_number(&sweep->tags, TAG_AREA) * CM2_PER_M2;
}

/* Whether voltage and current both go back to where they began, for more than
 * a stray point. */
static bool starts_over(const struct curve *curve)
{
	const struct sample *const samples = curve->samples;
	struct group path = { .rows = 0 };

	for (size_t k = 0; k + 4 < curve->count; k++) {
		if (group_restarts(&path, samples[k].voltage_v) &&
		    group_restarts(&path, samples[k + 1].voltage_v) &&
		    fabs(samples[k + 1].current_a - samples[k - 1].current_a) >
			    0.3 * fabs(samples[0].current_a -
				       samples[k - 1].current_a))
			return true;
		group_follow(&path, path.rows++, samples[k].voltage_v);
	}
	return false;
}

static void set_label(struct reader *reader, const struct trace *trace,
		      struct sweep *sweep)
{
	const struct layout *const layout = &reader->layout;
	const bool side_by_side =
		layout->trace_count > 1 && layout->shape != SHAPE_ACROSS;

	reader->sweeps++;
	if (layout->label != NOWHERE)
		cell_text(&sweep->label,
			  span_of_text(&layout->columns[layout->label].cell));
	else
		text_set(&sweep->label,
			 text_string(&reader->group.marks.label));
	if (sweep->label.length && !side_by_side)
		return;
	if (sweep->label.length)
		text_add_char(&sweep->label, '/');
	if (side_by_side && trace->label.length)
		text_add(&sweep->label, text_string(&trace->label));
	else
		text_add_number(&sweep->label, (double)reader->sweeps, 15);
}

static void describe(struct reader *reader, size_t index, struct sweep *sweep)
{
	const struct layout *const layout = &reader->layout;
	const struct sweep *const marks = &reader->group.marks;
	const size_t count =
		layout->shape == SHAPE_ACROSS ? 1 : layout->trace_count;

	text_set(&sweep->file, text_string(&reader->path));
	text_set(&sweep->foreign_flags, text_string(&marks->foreign_flags));
	sweep->line = reader->group.line;
	sweep->flags = marks->flags;
	if (layout->assumed)
		flags_set(&sweep->flags, FLAG_COLUMNS_ASSUMED);
	set_label(reader, &layout->traces[index], sweep);
	tags_merge(&sweep->tags, &marks->tags);
	carry_finish(reader, index, sweep);
	facts_apply(&reader->facts, sweep, index, count);
	facts_apply(&reader->footer, sweep, index, count);
	if (reader->settings->area_m2 > 0 && tags_get(&sweep->tags, TAG_AREA))
		tags_set_number(&sweep->tags, TAG_AREA,
				reader->settings->area_m2);
}

void finish_sweep(struct reader *reader, size_t index, struct sweep *sweep)
{
	const struct layout *const layout = &reader->layout;
	struct trace *const trace = &layout->traces[index];
	const struct curve spare = sweep->curve;

	sweep->curve = trace->curve;
	trace->curve = spare;
	describe(reader, index, sweep);
	convert_samples(reader, trace, sweep);
	convert_times(reader, trace, sweep);
	if (!reader->settings->keep_sign)
		turn_round(reader, sweep);
	if (layout->ours)
		return;
	if (compliance_remove(&sweep->curve, stated_limit_a(reader, sweep)))
		flags_set(&sweep->flags, FLAG_COMPLIANCE_REMOVED);
	if (layout->shape == SHAPE_ROWS && layout->label == NOWHERE &&
	    starts_over(&sweep->curve))
		flags_set(&sweep->flags, FLAG_VOLTAGE_RESTARTS);
}
