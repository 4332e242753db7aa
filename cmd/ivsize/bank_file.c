#include "bank_file.h"

#include <math.h>
#include <stdlib.h>

#include "cli/diag.h"
#include "io/number.h"
#include "io/table.h"
#include "num/array.h"

#define LEAST_UNIT_F 1e-12
#define MOST_TOTAL_F 1000.0
#define MOST_UNITS 1e6

struct bank_columns {
	int capacitance, count, rating;
};

/* False after a message. */
static bool add_row(struct bank_file *bank, struct table *table,
		    struct bank_columns columns, const char *path)
{
	const double unit_f = table_quantity(table, columns.capacitance);
	const double rating_v = table_quantity(table, columns.rating);
	const double count = columns.count == NO_COLUMN
				     ? 1
				     : table_number(table, columns.count);
	struct bank_row *const rows = array_reserve(
		bank->rows, &bank->capacity, bank->count + 1, sizeof *rows);

	if (rows)
		bank->rows = rows;
	if (!rows) {
		diag("out of memory");
	} else if (!(unit_f >= LEAST_UNIT_F)) {
		diag_at(path, table_line(table),
			"'%s' is no capacitance; write it as 0.00047 or 470uF",
			table_text(table, columns.capacitance));
	} else if (!(count >= 0 && count <= MOST_UNITS) ||
		   count != floor(count)) {
		diag_at(path, table_line(table),
			"'%s' is no count; give a whole number of units",
			table_text(table, columns.count));
	} else if (*table_text(table, columns.rating) && !(rating_v > 0)) {
		diag_at(path, table_line(table),
			"'%s' is no voltage rating; write it as 350 or 350V",
			table_text(table, columns.rating));
	} else {
		rows[bank->count++] = (struct bank_row){ unit_f, (long)count };
		if (count > 0)
			bank->rating_v = fmin(bank->rating_v, rating_v);
		return true;
	}
	return false;
}

static bool check_total(const struct bank_file *bank, const char *path)
{
	double total_f = 0;

	for (size_t k = 0; k < bank->count; k++)
		total_f += bank->rows[k].capacitance_f *
			   (double)bank->rows[k].count;
	if (total_f == 0)
		diag_at(path, 0,
			"the bank has no capacitors; list them under "
			"capacitance_F,count");
	else if (total_f > MOST_TOTAL_F)
		diag_at(path, 0,
			"the bank adds up to %g F; give farads, or a unit as "
			"in 470uF",
			total_f);
	return total_f > 0 && total_f <= MOST_TOTAL_F;
}

/* A column that we do not know might be the count under another name. */
static bool check_columns(const struct table *table,
			  struct bank_columns columns, const char *path)
{
	const int known = 1 + (columns.rating != NO_COLUMN);

	if (columns.capacitance != NO_COLUMN &&
	    (columns.count != NO_COLUMN || table_width(table) == known))
		return true;
	diag_at(path, 0,
		"there is no column %s; a bank has the header "
		"capacitance_F,count",
		columns.capacitance == NO_COLUMN ? "capacitance_F" : "count");
	return false;
}

bool bank_file_read(struct bank_file *bank, const char *path)
{
	static const char *const expected[] = { "capacitance_F", NULL };
	bool failed = false;
	const struct reporter reporter = diag_reporter(&failed);
	struct table *const table = table_open(path, expected, &reporter);

	*bank = (struct bank_file){ .rating_v = NAN };
	if (!table)
		return false;

	const struct bank_columns columns = { table_find(table, expected[0]),
					      table_find(table, "count"),
					      table_find(table, "voltage_V") };
	bool valid = check_columns(table, columns, path);

	while (valid && table_next(table))
		valid = add_row(bank, table, columns, path);
	table_close(table);
	if (!valid || failed || !check_total(bank, path))
		return false;
	bank->used = calloc(bank->capacity, sizeof *bank->used);
	if (!bank->used)
		diag("out of memory");
	return bank->used != NULL;
}

void bank_file_describe(const struct bank_file *bank, struct text *out)
{
	const char *separator = "";

	for (size_t k = 0; k < bank->count; k++) {
		const double unit_f = bank->rows[k].capacitance_f;
		const bool small = unit_f < 1e-6;

		if (!bank->used[k])
			continue;
		text_printf(out, "%s%ld x ", separator, bank->used[k]);
		text_add_number(out, unit_f * (small ? 1e9 : 1e6),
				EXACT_DIGITS);
		text_add(out, small ? "nF" : "uF");
		separator = " + ";
	}
}

void bank_file_release(struct bank_file *bank)
{
	free(bank->rows);
	free(bank->used);
	*bank = (struct bank_file){ 0 };
}
