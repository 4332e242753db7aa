/* What the columns beside the voltage and the current are for. */
#include <math.h>
#include <strings.h>

#include "io/columns.h"
#include "io/read/layout.h"
#include "io/read/limits.h"
#include "io/stream.h"

static bool is_called(const struct column *column, const char *name)
{
	return strcasecmp(text_string(&column->name), name) == 0;
}

/* "CH0 (voltage)" over whole numbers is what a converter counted. */
static bool holds_counts(const struct column *column)
{
	struct words words;

	if (column->heading.unit.dimension)
		return column->heading.unit.dimension == DIMENSION_COUNTS;
	if (column->glimpse.fractional || column->glimpse.lists)
		return false;
	words_split(&words, span_of_text(&column->name));
	return words_have(&words, "ch adc raw");
}

static bool check_units(struct layout *layout,
			const struct read_settings *settings)
{
	for (size_t k = 0; k < layout->count; k++) {
		const struct column *const column = &layout->columns[k];
		const bool voltage = column->role == ROLE_VOLTAGE;
		const struct channel_settings *const given =
			voltage ? &settings->voltage : &settings->current;
		const enum dimension stated = column->heading.unit.dimension;
		const bool fitting =
			!stated ||
			(voltage ? stated == DIMENSION_VOLTAGE
				 : stated == DIMENSION_CURRENT ||
					   stated == DIMENSION_DENSITY);

		if ((voltage || column->role == ROLE_CURRENT) &&
		    given->scale == 0 && !given->unit.dimension &&
		    (!fitting || (!given->column && holds_counts(column))))
			return layout_refuse(layout, PROBLEM_NEEDS_SCALE,
					     text_string(&column->name));
	}
	return true;
}

static bool keeps_rising(const struct layout *layout,
			 const struct column *column)
{
	const double *const values = column->glimpse.values;

	for (size_t k = 1; k < layout->rows; k++)
		if (!(values[k] > values[k - 1]))
			return false;
	return layout->rows >= 3;
}

/* "T" and "Time" are settled by what is under them. */
static void settle_time(const struct layout *layout, struct column *column)
{
	struct heading *const heading = &column->heading;
	const bool numeric = column_is_numeric(column);
	const bool by_sample = layout->shape == SHAPE_ROWS;

	if (is_called(column, "t") && !heading->unit.dimension && by_sample &&
	    numeric && keeps_rising(layout, column) &&
	    column->glimpse.values[0] <
		    0.9 * column->glimpse.values[layout->rows - 1])
		heading->meaning = MEANS_TIME;
	if (heading->meaning != MEANS_TIME && heading->meaning != MEANS_DATE)
		return;
	if (heading->rank == RANK_OURS &&
	    (heading->meaning == MEANS_TIME || !numeric))
		return;

	const double first = column->glimpse.values[0];
	const bool calendar = !heading->unit.dimension &&
			      (first > 1e9 ||
			       (heading->meaning == MEANS_DATE && first > 3e4 &&
				!(by_sample && keeps_rising(layout, column))));

	if (!column->glimpse.lists && (!numeric || calendar))
		heading->meaning = MEANS_DATE;
	else if (column->glimpse.lists ||
		 (by_sample && !column_is_constant(layout, column)))
		heading->meaning = MEANS_TIME;
	else
		heading->meaning = MEANS_NOTHING;
}

static bool may_mean(const struct column *column, enum meaning meaning)
{
	return !column->role && column->heading.meaning == meaning &&
	       !column->glimpse.texts &&
	       (meaning == MEANS_TIME || !column->glimpse.lists);
}

/* Give the role to the best column of a meaning; or, if there is one for each
 * of the curves side by side, to each. */
static void assign_best(struct layout *layout, enum meaning meaning,
			enum role role)
{
	enum rank best = RANK_NONE;
	size_t ties = 0, given = 0;

	for (size_t k = 0; k < layout->count; k++) {
		const struct column *const column = &layout->columns[k];

		if (!may_mean(column, meaning) || column->heading.rank < best)
			continue;
		ties = column->heading.rank == best ? ties + 1 : 1;
		best = column->heading.rank;
	}

	const bool each = ties > 1 && ties == layout->trace_count;
	/* In JSON the later member is the nearer to the curve. */
	const bool backwards = layout->syntax == SYNTAX_JSON && !each;

	for (size_t k = 0; k < layout->count && given < (each ? ties : 1);
	     k++) {
		struct column *const column =
			&layout->columns[backwards ? layout->count - 1 - k : k];

		if (may_mean(column, meaning) && column->heading.rank == best) {
			column->role = role;
			column->trace = each ? given : NOWHERE;
			given++;
		}
	}
}

static bool assign_times(struct layout *layout, const char *wanted)
{
	if (wanted) {
		const size_t index = layout_find_column(layout, wanted);

		if (index == NOWHERE)
			return false;
		if (layout->columns[index].role)
			return layout_refuse(layout, PROBLEM_SAME_COLUMN,
					     wanted);
		layout->columns[index].role = ROLE_TIME;
	} else if (layout->shape == SHAPE_ROWS ||
		   layout->shape == SHAPE_LISTS) {
		assign_best(layout, MEANS_TIME, ROLE_TIME);
	}
	for (size_t k = 0; k < layout->count; k++) {
		const struct column *const column = &layout->columns[k];

		if (column->role != ROLE_TIME)
			continue;
		if (column->trace != NOWHERE)
			layout->traces[column->trace].time = k;
		else
			for (size_t t = 0; t < layout->trace_count; t++)
				layout->traces[t].time = k;
	}
	return true;
}

/* Whether it goes A, B, A in the first rows. */
static bool alternates(const struct layout *layout, const struct column *column)
{
	const double *const values = column->glimpse.values;
	size_t returns = 0;

	for (size_t k = 2; k < layout->rows; k++)
		returns += values[k] == values[0] &&
			   values[k - 1] != values[0] && !isnan(values[k - 1]);
	return returns >= 2 || (returns && layout->rows < SAMPLE_ROWS);
}

/* An "id" that changes at once numbers the samples, not the sweeps. */
static bool is_steady(const struct layout *layout, const struct column *column)
{
	const double *const values = column->glimpse.values;

	return layout->shape != SHAPE_ROWS ||
	       (layout->rows > 1 && !isnan(values[0]) &&
		(values[1] == values[0] || isnan(values[1])));
}

static bool assign_label(struct layout *layout, const char *wanted)
{
	if (wanted) {
		layout->label = layout_find_column(layout, wanted);
		if (layout->label == NOWHERE)
			return false;
	}
	for (size_t k = 0; k < layout->count && !wanted; k++) {
		const struct heading heading = layout->columns[k].heading;

		if (heading.meaning == MEANS_SWEEP &&
		    !layout->columns[k].role &&
		    (heading.rank == RANK_OURS ||
		     (layout->label == NOWHERE &&
		      is_steady(layout, &layout->columns[k]))))
			layout->label = k;
	}
	if (layout->label == NOWHERE)
		return true;

	struct column *const label = &layout->columns[layout->label];

	if (label->role && label->role < ROLE_CARRIED)
		return layout_refuse(layout, PROBLEM_SAME_COLUMN,
				     text_string(&label->name));
	if (is_called(label, "sweep"))
		label->role = ROLE_LABEL;
	return true;
}

static enum role remaining_role(const struct layout *layout,
				const struct column *column, size_t *dates)
{
	switch (column->heading.meaning) {
	case MEANS_FLAGS:
		return ROLE_FLAGS;
	case MEANS_EXTRA:
		return ROLE_EXTRA;
	case MEANS_EXTRAPOLATED:
		return ROLE_NONE;
	case MEANS_SAMPLES:
		return layout->shape == SHAPE_ROWS &&
				       layout->samples == NOWHERE &&
				       layout->columns[layout->traces[0]
							       .voltage]
						       .heading.rank ==
					       RANK_OURS
			       ? ROLE_SAMPLES
			       : ROLE_CARRIED;
	case MEANS_DATE:
		return ++*dates <= 2 ? ROLE_DATE : ROLE_CARRIED;
	default:
		return column->name.length && (!column->glimpse.lists ||
					       layout->shape == SHAPE_ROWS)
			       ? ROLE_CARRIED
			       : ROLE_NONE;
	}
}

static enum boundary boundary_of(const struct layout *layout, size_t index,
				 bool group_given)
{
	const struct column *const column = &layout->columns[index];
	const bool names_it = column->heading.meaning == MEANS_SWEEP ||
			      column->heading.meaning == MEANS_IDENTITY;
	const bool labelled = layout->label != NOWHERE &&
			      layout->columns[layout->label].role == ROLE_LABEL;

	if (index == layout->label || index == layout->samples ||
	    (is_called(column, TAG_FILE) && !group_given))
		return ENDS_ALWAYS;
	if (group_given || column->role < ROLE_CARRIED ||
	    column->role > ROLE_DATE)
		return ENDS_NEVER;
	if (labelled)
		return names_it ? ENDS_IF_RESTARTED : ENDS_NEVER;
	return names_it && is_steady(layout, column) ? ENDS_ALWAYS
						     : ENDS_IF_RESTARTED;
}

static bool is_taken(const struct layout *layout, size_t index)
{
	const struct span tag = span_of_text(&layout->columns[index].tag);

	for (size_t k = 0; k < layout->count; k++) {
		const struct column *const other = &layout->columns[k];

		if (((k < index && other->role >= ROLE_CARRIED) ||
		     (k != index && other->role == ROLE_CONDITION)) &&
		    span_equals(tag, span_of_text(&other->tag)))
			return true;
	}
	return false;
}

/* No carried column may pass for one of the stream's own, or for another. */
static void choose_tag(struct layout *layout, size_t index)
{
	struct column *const column = &layout->columns[index];
	const char *const name = text_string(&column->name);
	const bool reserved =
		word_in(name, "sweep samples time_s voltage_V current_A") &&
		!strchr(name, ' ');

	text_set(&column->tag, reserved ? "input_" : "");
	text_add(&column->tag, name);
	if (is_taken(layout, index))
		text_printf(&column->tag, "_%zu", index + 1);
}

static bool assign_rest(struct layout *layout, bool group_given)
{
	size_t dates = 0, carried = 0;

	for (size_t k = 0; k < layout->count; k++) {
		struct column *const column = &layout->columns[k];

		if (!column->role)
			column->role = remaining_role(layout, column, &dates);
		if (!column->role && k == layout->label)
			column->role = ROLE_LABEL;
		if (column->role == ROLE_SAMPLES)
			layout->samples = k;
		text_set(&column->tag,
			 column->role == ROLE_CONDITION
				 ? condition_tag(column->heading.meaning)
				 : "");
		carried += column->role == ROLE_CARRIED;
	}
	if (carried > MAX_TAGS)
		return layout_refuse(layout, PROBLEM_TOO_WIDE, NULL);
	layout->ours = layout->samples != NOWHERE;
	for (size_t k = 0; k < layout->count; k++) {
		struct column *const column = &layout->columns[k];
		const enum meaning meaning = column->heading.meaning;

		if (column->role == ROLE_CARRIED || column->role == ROLE_EXTRA)
			choose_tag(layout, k);
		column->boundary = boundary_of(layout, k, group_given);
		if (layout->shape == SHAPE_ROWS && !layout->ours &&
		    (k == layout->label ||
		     (layout->label == NOWHERE &&
		      (meaning == MEANS_SWEEP || meaning == MEANS_IDENTITY))) &&
		    alternates(layout, column))
			return layout_refuse(layout, PROBLEM_INTERLEAVED,
					     text_string(&column->name));
	}
	return true;
}

bool layout_find_roles(struct layout *layout,
		       const struct read_settings *settings)
{
	if (!check_units(layout, settings))
		return false;
	for (size_t k = 0; k < layout->count; k++) {
		layout->columns[k].trace = NOWHERE;
		settle_time(layout, &layout->columns[k]);
	}
	if (!assign_times(layout, settings->time.column))
		return false;
	for (enum meaning k = MEANS_IRRADIANCE; is_condition(k); k++)
		assign_best(layout, k, ROLE_CONDITION);
	return assign_label(layout, settings->group_column) &&
	       assign_rest(layout, settings->group_column != NULL);
}
