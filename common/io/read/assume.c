/* Taking a voltage or a current that has no name by its position. */
#include <math.h>

#include "io/read/layout.h"

bool column_is_free(const struct column *column)
{
	return !column->role && !column->heading.meaning &&
	       (column_is_numeric(column) || column->glimpse.lists);
}

static bool is_product(const struct layout *layout, const struct column *one,
		       const struct column *other, const struct column *product)
{
	double largest = 0, worst = 0;

	for (size_t k = 0; k < layout->rows; k++) {
		const double expected =
			one->glimpse.values[k] * other->glimpse.values[k];

		largest = fmax(largest, fabs(expected));
		worst = fmax(worst,
			     fabs(product->glimpse.values[k] - expected));
	}
	return worst < 0.02 * largest;
}

/* Two columns of numbers, perhaps after a row number or before their product.
 */
static void assume_both(struct layout *layout)
{
	struct column *free_columns[4];
	size_t count = 0;

	for (size_t k = 0; k < layout->count; k++) {
		if (layout->columns[k].name.length)
			return;
		if (column_is_free(&layout->columns[k]) && count++ < 4)
			free_columns[count - 1] = &layout->columns[k];
	}
	if (count < 2 || count > 4)
		return;
	if (count > 2 &&
	    is_product(layout, free_columns[count - 3], free_columns[count - 2],
		       free_columns[count - 1]))
		count--;
	if (count == 2 ||
	    (count == 3 && column_counts_rows(layout, free_columns[0]) &&
	     !column_is_constant(layout, free_columns[1]))) {
		free_columns[count - 2]->role = ROLE_VOLTAGE;
		free_columns[count - 1]->role = ROLE_CURRENT;
	}
}

void layout_assume_channels(struct layout *layout, bool any_given)
{
	const size_t voltage = layout_next_with(layout, 0, ROLE_VOLTAGE);
	const size_t current = layout_next_with(layout, 0, ROLE_CURRENT);
	size_t free_count = 0, last_free = 0;

	if (voltage != NOWHERE && current != NOWHERE)
		return;
	layout->assumed = true;
	if (voltage == NOWHERE && current == NOWHERE) {
		assume_both(layout);
		return;
	}
	for (size_t k = 0; k < layout->count; k++) {
		struct column *const column = &layout->columns[k];

		if (!column_is_free(column))
			continue;
		free_count++;
		last_free = k;
		/* Curves named after their devices, beside one voltage. */
		if (voltage < k && column->name.length && !any_given &&
		    !column_counts_rows(layout, column))
			column->role = ROLE_CURRENT;
	}
	if (free_count == 1 &&
	    (current == NOWHERE ||
	     layout->columns[current].heading.rank != RANK_DOUBTFUL))
		layout->columns[last_free].role =
			voltage == NOWHERE ? ROLE_VOLTAGE : ROLE_CURRENT;
}
