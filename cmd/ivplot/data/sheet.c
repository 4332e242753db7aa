#include "sheet.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "cli/diag.h"
#include "io/row.h"
#include "io/spelling.h"

#include "num/array.h"

enum { NEAR_SPELLING = 2 };

struct sheet_column *sheet_claim(struct sheet *sheet, const char *name)
{
	for (size_t k = 0; k < sheet->column_count; k++)
		if (strcmp(text_string(&sheet->columns[k].name), name) == 0)
			return &sheet->columns[k];
	sheet->columns =
		array_reserve(sheet->columns, &sheet->capacity,
			      sheet->column_count + 1, sizeof *sheet->columns);
	need_memory(sheet->columns);

	struct sheet_column *const column =
		&sheet->columns[sheet->column_count++];

	*column = (struct sheet_column){ 0 };
	text_set(&column->name, name);
	text_add_bytes(&column->words, "", 1);
	return column;
}

void sheet_put(struct sheet *sheet, struct sheet_column *column,
	       const char *words, double number)
{
	if (!*words || column->count == sheet->rows)
		return;
	column->cells = array_reserve(column->cells, &column->capacity,
				      sheet->rows, sizeof *column->cells);
	need_memory(column->cells);
	while (column->count + 1 < sheet->rows)
		column->cells[column->count++] = (struct sheet_cell){ 0, NAN };
	column->filled++;
	if (!isnan(number))
		column->numbers++;
	column->cells[column->count++] =
		(struct sheet_cell){ column->words.length, number };
	text_add_bytes(&column->words, words, strlen(words) + 1);
	need_memory(!column->words.failed && !column->name.failed);
}

const struct sheet_column *sheet_find(const struct sheet *sheet,
				      const char *name)
{
	const struct sheet_column *found = NULL;

	for (size_t k = 0; k < sheet->column_count; k++) {
		const char *const own = text_string(&sheet->columns[k].name);
		size_t stem;

		column_unit(own, &stem);
		if (strcasecmp(own, name) == 0)
			return &sheet->columns[k];
		if (!found && stem == strlen(name) &&
		    strncasecmp(own, name, stem) == 0)
			found = &sheet->columns[k];
	}
	return found;
}

const struct sheet_column *sheet_require(const struct sheet *sheet,
					 const char *option, const char *name)
{
	const struct sheet_column *const column = sheet_find(sheet, name);
	struct text names = { 0 };

	if (column)
		return column;
	for (size_t k = 0; k < sheet->column_count; k++) {
		const char *const own = text_string(&sheet->columns[k].name);

		if (strlen(name) > NEAR_SPELLING + 1 &&
		    spelling_distance(own, name) <= NEAR_SPELLING) {
			text_set(&names, own);
			break;
		}
		if (sheet_content(&sheet->columns[k]) != CONTENT_NONE)
			text_printf(&names, "%s%s",
				    names.length ? ", " : "one of ", own);
	}
	diag("there is no column '%s'; give %s %s", name, option,
	     text_string(&names));
	text_release(&names);
	return NULL;
}

/* A stray "n/a" does not turn a column of numbers into one of names. */
enum content sheet_content(const struct sheet_column *column)
{
	if (!column || column->filled == 0)
		return CONTENT_NONE;
	if (2 * column->dates > column->filled)
		return CONTENT_DATE;
	return 2 * column->numbers > column->filled ? CONTENT_NUMBER
						    : CONTENT_TEXT;
}

const char *sheet_words(const struct sheet_column *column, size_t row)
{
	return column && row < column->count
		       ? column->words.bytes + column->cells[row].words
		       : "";
}

double sheet_value(const struct sheet_column *column, size_t row)
{
	return column && row < column->count ? column->cells[row].value : NAN;
}

void sheet_release(struct sheet *sheet)
{
	for (size_t k = 0; k < sheet->column_count; k++) {
		text_release(&sheet->columns[k].name);
		text_release(&sheet->columns[k].words);
		free(sheet->columns[k].cells);
	}
	free(sheet->columns);
	*sheet = (struct sheet){ 0 };
}
