/* Tables with named columns, read a row at a time, in any encoding and with
 * any separator or decimal mark. Titles, comments and blank rows are passed
 * over, as is a header that comes again. */
#ifndef IV_TABLE_H
#define IV_TABLE_H

#include <stdbool.h>
#include <stddef.h>

#include "io/reporter.h"

enum { NO_COLUMN = -1 };

struct table;

/* "-" is standard input. The header is the first line that has one of the
 * `expected` names, a list that ends with NULL; failing that, or if the list
 * is NULL, the first line of words as wide as the table. NULL after an error.
 * The path and the reporter must outlive the table. */
struct table *table_open(const char *path, const char *const *expected,
			 const struct reporter *reporter);

int table_width(const struct table *table);
const char *table_name(const struct table *table, int column);

/* The column of this name, in any case, or NO_COLUMN. Failing that, one that
 * differs in its punctuation or unit: "isc_A" finds "Isc" and "Isc (mA)". */
int table_find(const struct table *table, const char *name);

/* Go to the next row; false at the end. A row with an unclosed quote or more
 * cells than the header is reported and passed over. */
bool table_next(struct table *table);
long table_line(const struct table *table);

/* A cell of this row; "" for NO_COLUMN. It lasts until the next row. */
const char *table_text(struct table *table, int column);

/* NAN for NO_COLUMN and for a cell that is not a number; no message. */
double table_number(const struct table *table, int column);

/* The same in V, A, W, F, s, Ω, m², W/m² or °C, converted from the unit in the
 * cell ("4.7 mF") or else in the header ("Isc (mA)", "area_cm2"). */
double table_quantity(const struct table *table, int column);

/* Whether this row is a spreadsheet's total or mean, by its first cell. */
bool table_is_total(struct table *table);

void table_close(struct table *table);

#endif
