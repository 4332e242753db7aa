/* Assertions, and a CSV splitter that shares no code with the product's. */
#include <stdlib.h>

#include "support/run.h"

void check_near(const char *file, int line, const char *what, double actual,
		double expected, double tolerance)
{
	/* Every assertion is a message to the runner, so pass in silence. */
	if (!(fabs(actual - expected) <= tolerance))
		cr_assert_fail("%s:%d: %s is %.10g, not %.10g within %.3g",
			       file, line, what, actual, expected, tolerance);
}

void check_contains(const char *file, int line, const char *text,
		    const char *part)
{
	cr_assert(strstr(text, part), "%s:%d: no '%s' in:\n%.2000s", file, line,
		  part, text);
}

void check_failure(const char *file, int line, struct result result, int status,
		   const char *message)
{
	cr_assert_eq(result.status, status, "%s:%d: status %d from: %s\n%s",
		     file, line, result.status, result.command, result.err);
	check_contains(file, line, result.err, message);
}

/* The separator, line end or NUL after the field that starts here. */
static const char *field_end(const char *at)
{
	bool quoted = false;

	for (; *at && (quoted || (*at != ',' && *at != '\n')); at++)
		quoted ^= *at == '"';
	return at;
}

static const char *next_row(const char *at)
{
	while (*(at = field_end(at)) == ',')
		at++;
	return *at ? at + 1 : at;
}

static const char *unquoted(const char *field)
{
	const char *end = field_end(field);
	char *copy = kept(calloc((size_t)(end - field) + 1, 1));
	char *out = copy;

	if (*field == '"')
		field++, end--;
	for (; field < end; field += *field == '"' ? 2 : 1)
		*out++ = *field;
	return copy;
}

static long column_index(const char *csv, const char *column)
{
	for (long index = 0;; index++) {
		const char *end = field_end(csv);

		if (*csv == '"' ? strcmp(unquoted(csv), column) == 0
				: strlen(column) == (size_t)(end - csv) &&
					  !strncmp(csv, column, strlen(column)))
			return index;
		if (*end != ',')
			return -1;
		csv = end + 1;
	}
}

size_t csv_rows(const char *csv)
{
	size_t rows = 0;

	for (csv = next_row(csv); *csv; csv = next_row(csv))
		rows++;
	return rows;
}

bool csv_has_column(const char *csv, const char *column)
{
	return column_index(csv, column) >= 0;
}

const char *csv_cell(const char *csv, size_t row, const char *column)
{
	long index = column_index(csv, column);
	const char *at = csv;

	if (index < 0)
		cr_assert_fail("no column %s in:\n%.1000s", column, csv);
	for (size_t k = 0; k <= row; k++)
		at = next_row(at);
	if (!*at)
		cr_assert_fail("no row %zu in:\n%.1000s", row, csv);
	for (; index > 0; index--) {
		at = field_end(at);
		if (*at++ != ',')
			cr_assert_fail("row %zu is short:\n%.1000s", row, csv);
	}
	return unquoted(at);
}

double csv_number(const char *csv, size_t row, const char *column)
{
	const char *cell = csv_cell(csv, row, column);
	char *end;
	double value = strtod(cell, &end);

	if (*end || !isfinite(value))
		cr_assert_fail("%s is '%s', not a number", column, cell);
	return *cell ? value : NAN;
}

bool csv_has_flag(const char *csv, size_t row, const char *flag)
{
	return strstr(formatted(";%s;", csv_cell(csv, row, "flags")),
		      formatted(";%s;", flag));
}
