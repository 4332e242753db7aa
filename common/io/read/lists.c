#include "io/read/lists.h"

#include <math.h>

#include "io/number.h"

enum { SHORTEST_LIST = 5, LONGEST_TITLE = 40 };

static bool is_gap(char character)
{
	return character && strchr(",;#*|:/ \t\r\n[](){}'\"", character);
}

static size_t run_length(struct span span, bool of_gaps)
{
	size_t size = 0;

	while (size < span.size && is_gap(span.bytes[size]) == of_gaps)
		size++;
	return size;
}

/* A comma is a decimal mark if other punctuation is left to do the parting:
 * one kind for a plain list, two for pairs. */
static bool has_decimal_commas(struct span cell, bool paired)
{
	int kinds = 0;

	if (span_has(cell, '.') || !span_has(cell, ','))
		return false;
	for (size_t k = 0; k + 1 < cell.size; k++)
		if (cell.bytes[k] == ',' && !is_ascii_digit(cell.bytes[k + 1]))
			return false;
	for (const char *at = ";#*|:/ "; *at; at++)
		kinds += span_has(cell, *at);
	return kinds > paired;
}

struct list list_open(struct span cell, bool paired)
{
	struct list list = { .rest = cell, .title = { cell.bytes, 0 } };

	if (cell.size && is_ascii_letter(*cell.bytes)) {
		const size_t most =
			cell.size < LONGEST_TITLE ? cell.size : LONGEST_TITLE;
		size_t size = 0;

		while (size < most && !strchr("#;|", cell.bytes[size]))
			size++;
		if (size < most &&
		    !cell_is_missing((struct span){ cell.bytes, size })) {
			list.title.size = size;
			list.rest = span_from(cell, size);
		}
	}
	list.decimal_comma = has_decimal_commas(list.rest, paired);
	return list;
}

bool list_take(struct list *list, double *value)
{
	list->gap =
		(struct span){ list->rest.bytes, run_length(list->rest, true) };
	list->rest = span_from(list->rest, list->gap.size);
	if (list->rest.size == 0)
		return false;

	size_t size =
		list->decimal_comma
			? cell_scan(list->rest, MARK_UNKNOWN, value)
			: number_scan(list->rest.bytes, list->rest.size, value);

	if (size == 0 ||
	    (size < list->rest.size && !is_gap(list->rest.bytes[size]))) {
		const struct span word = { list->rest.bytes,
					   run_length(list->rest, false) };

		size = word.size;
		if (cell_is_missing(word))
			*value = NAN;
		else if (!cell_number(word, MARK_UNKNOWN, value))
			list->damaged = true;
	}
	list->rest = span_from(list->rest, size);
	return !list->damaged;
}

/* Dates such as 21/06/2024 12:30:05 are runs of numbers too. */
bool cell_is_list(struct span cell)
{
	size_t count = 0;
	double value;
	const size_t least =
		cell.size && *cell.bytes == '[' ? 2 : SHORTEST_LIST;

	if (cell.size < 2 * least - 1 ||
	    (cell.size < 32 && span_has(cell, ':')))
		return false;

	struct list list = list_open(cell, true);

	while (count < 2 * SHORTEST_LIST && list_take(&list, &value))
		count++;
	return count >= least && !list.damaged;
}

bool cell_is_paired(struct span cell)
{
	struct list list = list_open(cell, true);
	struct span gaps[5];
	double value;

	for (size_t k = 0; k < 5; k++) {
		if (!list_take(&list, &value))
			return false;
		gaps[k] = list.gap;
	}
	return !span_equals(gaps[1], gaps[2]) &&
	       span_equals(gaps[1], gaps[3]) && span_equals(gaps[2], gaps[4]);
}
