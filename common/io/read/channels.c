/* Which columns are voltages and currents, and how they pair up as curves. */
#include <math.h>

#include "io/read/layout.h"

enum { LEAST_ACROSS = 8 };

static bool holds_samples(const struct column *column)
{
	return column_is_numeric(column) || column->glimpse.lists ||
	       (column->heading.rank >= RANK_NAMED && !column->glimpse.texts);
}

static size_t count_role(const struct layout *layout, enum role role)
{
	size_t count = 0;

	for (size_t k = 0; k < layout->count; k++)
		count += layout->columns[k].role == role;
	return count;
}

static bool is_density(const struct column *column)
{
	const struct file_unit unit = column->heading.unit;

	return unit.dimension == DIMENSION_DENSITY ||
	       (!unit.dimension && unit.scale != 1);
}

static bool has_name(const struct layout *layout, size_t index,
		     const char *name)
{
	return index < layout->count &&
	       strcmp(text_string(&layout->columns[index].name), name) == 0;
}

/* A column that holds nothing, or an "i" that counts the rows, loses to any
 * other. */
static enum rank rank_as(const struct layout *layout, size_t index,
			 enum meaning meaning)
{
	const struct column *const column = &layout->columns[index];

	if (column->role || column->heading.meaning != meaning ||
	    !holds_samples(column) ||
	    (layout->has_lists && !column->glimpse.lists))
		return RANK_NONE;
	if (column->heading.rank != RANK_OURS &&
	    ((!column->glimpse.numbers && !column->glimpse.lists) ||
	     (has_name(layout, index, "i") &&
	      column_counts_rows(layout, column))))
		return RANK_DOUBTFUL;
	return column->heading.rank;
}

static enum rank best_rank(const struct layout *layout, enum meaning meaning)
{
	enum rank best = RANK_NONE;

	for (size_t k = 0; k < layout->count; k++)
		if (rank_as(layout, k, meaning) > best)
			best = rank_as(layout, k, meaning);
	return best;
}

/* As pandas writes a name that comes twice. */
static bool is_renumbered(const struct column *column)
{
	const char *const name = text_string(&column->name);

	return strncmp(name, "voltage_V", 9) == 0 ||
	       strncmp(name, "current_A", 9) == 0;
}

/* Give the role to every fair candidate. Our own name leaves no other. */
static void mark_candidates(struct layout *layout, enum meaning meaning,
			    enum role role)
{
	const enum rank best = best_rank(layout, meaning);
	const enum rank least = best == RANK_OURS || best == RANK_DOUBTFUL
					? best
					: RANK_BY_UNIT;

	for (size_t k = 0; k < layout->count; k++)
		if (rank_as(layout, k, meaning) >= least ||
		    (rank_as(layout, k, meaning) &&
		     is_renumbered(&layout->columns[k])))
			layout->columns[k].role = role;
}

/* A current and its density are one curve. */
static void drop_densities(struct layout *layout)
{
	size_t densities = 0;

	for (size_t k = 0; k < layout->count; k++)
		densities += layout->columns[k].role == ROLE_CURRENT &&
			     is_density(&layout->columns[k]);
	if (2 * densities != count_role(layout, ROLE_CURRENT))
		return;
	for (size_t k = 0; k < layout->count; k++)
		if (layout->columns[k].role == ROLE_CURRENT &&
		    is_density(&layout->columns[k]))
			layout->columns[k].role = ROLE_NONE;
}

static bool is_in_other_unit(const struct layout *layout,
			     const struct column *one,
			     const struct column *other)
{
	const struct file_unit mine = one->heading.unit,
			       theirs = other->heading.unit;

	if (one->role != other->role || mine.dimension != theirs.dimension ||
	    mine.scale == theirs.scale)
		return false;
	for (size_t k = 0; k < layout->rows; k++) {
		const double a = unit_apply(mine, one->glimpse.values[k]);
		const double b = unit_apply(theirs, other->glimpse.values[k]);

		if (!(fabs(a - b) <= 0.01 * fabs(a)))
			return false;
	}
	return true;
}

/* So are a column in A and the next in mA. */
static void drop_repeats(struct layout *layout)
{
	for (size_t k = layout->count; k > 1; k--)
		if (is_in_other_unit(layout, &layout->columns[k - 2],
				     &layout->columns[k - 1]))
			layout->columns[k - 1].role = ROLE_NONE;
}

static void thin_out_voltages(struct layout *layout)
{
	const size_t currents = count_role(layout, ROLE_CURRENT);
	enum rank best = RANK_NONE;

	if (count_role(layout, ROLE_VOLTAGE) <= currents)
		return;
	for (size_t k = 0; k < layout->count; k++)
		if (layout->columns[k].role == ROLE_VOLTAGE &&
		    layout->columns[k].heading.rank > best)
			best = layout->columns[k].heading.rank;
	for (size_t k = 0; k < layout->count; k++)
		if (layout->columns[k].role == ROLE_VOLTAGE &&
		    layout->columns[k].heading.rank < best)
			layout->columns[k].role = ROLE_NONE;
}

static bool take_given(struct layout *layout, const char *wanted,
		       enum role role)
{
	const size_t index = layout_find_column(layout, wanted);

	if (index == NOWHERE)
		return false;

	struct column *const column = &layout->columns[index];

	if (column->role)
		return layout_refuse(layout, PROBLEM_SAME_COLUMN, wanted);
	if (!holds_samples(column))
		return layout_refuse(layout, PROBLEM_NO_SUCH_COLUMN, wanted);
	column->role = role;
	return true;
}

/* In order if there are as many voltages as currents; else each current goes
 * with the last voltage before it. */
static bool pair_up(struct layout *layout)
{
	const size_t voltages = count_role(layout, ROLE_VOLTAGE);
	const size_t currents = count_role(layout, ROLE_CURRENT);
	size_t voltage = layout_next_with(layout, 0, ROLE_VOLTAGE);
	size_t following = layout_next_with(layout, voltage + 1, ROLE_VOLTAGE);

	if (voltages > currents)
		return layout_refuse(layout, PROBLEM_SEVERAL_VOLTAGES, NULL);
	for (size_t k = 0; k < layout->count; k++) {
		if (layout->columns[k].role != ROLE_CURRENT)
			continue;
		if (voltages == currents ? layout->trace_count > 0
					 : following < k) {
			voltage = following;
			following = layout_next_with(layout, voltage + 1,
						     ROLE_VOLTAGE);
		}
		if (!layout_add_trace(layout, voltage, k))
			return false;
	}
	return following == NOWHERE ||
	       layout_refuse(layout, PROBLEM_SEVERAL_VOLTAGES, NULL);
}

/* Whether the voltage sweeps along the first row, and not down the columns. */
static bool runs_across(const struct layout *layout)
{
	double first = 0, last = 0, travel = 0;

	if (layout->trace_count < LEAST_ACROSS)
		return false;
	for (size_t k = 0; k < layout->trace_count; k++) {
		const double value = layout->columns[layout->traces[k].voltage]
					     .glimpse.values[0];

		if (k == 0)
			first = last = value;
		if (isnan(value))
			continue;
		travel += fabs(value - last);
		last = value;
	}
	return fabs(last - first) > 0.5 * fmax(fabs(first), fabs(last)) &&
	       travel < 1.1 * fabs(last - first);
}

static bool find_curve_in_row(struct layout *layout)
{
	for (size_t k = 0; k < layout->count; k++) {
		struct column *const column = &layout->columns[k];
		const bool counted =
			column->heading.meaning == MEANS_POINT_COUNT &&
			k + 1 == layout->named && layout->widest > k + 6;

		if (!counted &&
		    !(column->glimpse.paired && column->glimpse.lists))
			continue;
		for (size_t other = 0; other < layout->count; other++)
			layout->columns[other].role = ROLE_NONE;
		column->role = ROLE_POINTS;
		layout->points = k;
		layout->shape = counted ? SHAPE_COUNTED : SHAPE_PAIRS;
		return layout_add_trace(layout, k, k);
	}
	return false;
}

static enum problem diagnose(const struct layout *layout)
{
	size_t results = 0, known = 0, open = 0;

	for (size_t k = 0; k < layout->count; k++) {
		const struct column *const column = &layout->columns[k];
		const enum meaning meaning = column->heading.meaning;

		results += (meaning >= MEANS_ISC && meaning <= MEANS_RESULT) ||
			   has_name(layout, k, "sweep_time_s") ||
			   has_name(layout, k, "half_current_time_s");
		known += is_condition(meaning) || meaning == MEANS_DATE ||
			 meaning == MEANS_OTHER_QUANTITY;
		if (meaning == MEANS_VOLTAGE ||
		    (meaning == MEANS_CURRENT && layout->count <= 4))
			open += 2;
		else if (column_is_free(column) &&
			 !column_counts_rows(layout, column))
			open++;
	}
	if (results >= 2)
		return PROBLEM_RESULTS;
	return known && (open < 2 ||
			 (open <= known && !count_role(layout, ROLE_VOLTAGE) &&
			  layout->count > 4))
		       ? PROBLEM_OTHER_TABLE
		       : PROBLEM_UNNAMED;
}

static bool has_both(const struct layout *layout)
{
	return count_role(layout, ROLE_VOLTAGE) &&
	       count_role(layout, ROLE_CURRENT);
}

static bool mark_channels(struct layout *layout,
			  const struct read_settings *settings)
{
	const char *const voltage = settings->voltage.column;
	const char *const current = settings->current.column;

	if ((voltage && !take_given(layout, voltage, ROLE_VOLTAGE)) ||
	    (current && !take_given(layout, current, ROLE_CURRENT)))
		return false;
	if (!voltage)
		mark_candidates(layout, MEANS_VOLTAGE, ROLE_VOLTAGE);
	if (!current)
		mark_candidates(layout, MEANS_CURRENT, ROLE_CURRENT);
	drop_repeats(layout);
	drop_densities(layout);
	thin_out_voltages(layout);
	return true;
}

bool layout_find_channels(struct layout *layout,
			  const struct read_settings *settings, bool may_assume)
{
	layout->trace_count = 0;
	layout->assumed = false;
	layout->shape = SHAPE_ROWS;
	layout->problem = PROBLEM_NONE;
	layout->label = layout->samples = layout->points = NOWHERE;
	if (layout->failed)
		return layout_refuse(layout, PROBLEM_TOO_WIDE, NULL);
	layout->has_lists = false;
	for (size_t k = 0; k < layout->count; k++) {
		struct column *const column = &layout->columns[k];

		column->role = ROLE_NONE;
		/* Before a curve "B", "A" is no unit. */
		if (((has_name(layout, k, "A") &&
		      has_name(layout, k + 1, "B")) ||
		     (has_name(layout, k, "a") &&
		      has_name(layout, k + 1, "b"))) &&
		    !column->unit_name.length)
			column->heading = layout->columns[k + 1].heading;
		layout->has_lists |= column->glimpse.lists &&
				     is_channel(column->heading.meaning);
	}
	if (!mark_channels(layout, settings))
		return false;

	const size_t voltage = layout_next_with(layout, 0, ROLE_VOLTAGE);

	if (!(has_both(layout) &&
	      (layout->columns[voltage].glimpse.lists ||
	       layout->columns[voltage].heading.rank == RANK_OURS)) &&
	    !settings->voltage.column && find_curve_in_row(layout))
		return true;
	if (may_assume && !has_both(layout) &&
	    diagnose(layout) != PROBLEM_RESULTS)
		layout_assume_channels(layout,
				       settings->voltage.column ||
					       settings->current.column);
	if (!has_both(layout))
		return layout_refuse(layout, diagnose(layout), NULL);
	if (!pair_up(layout))
		return false;
	if (layout->columns[layout->traces[0].voltage].glimpse.lists)
		layout->shape = SHAPE_LISTS;
	else if (runs_across(layout))
		layout->shape = SHAPE_ACROSS;
	return true;
}
