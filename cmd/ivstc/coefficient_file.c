#include "coefficient_file.h"

#include <math.h>
#include <string.h>
#include <strings.h>

#include "cli/options.h"
#include "io/table.h"
#include "num/array.h"

#define PERCENT 100.0
#define AGREEMENT 0.01 /* allows for a spreadsheet's rounding */

/* A coefficient is read from the first of its columns that is filled. */
static const struct {
	const char *name, *error_name;
	enum term term;
	bool is_absolute;
} cells[] = {
	{ "alpha_AK", NULL, TERM_ALPHA, true },
	{ "alpha_pctK", "alpha_error_pctK", TERM_ALPHA, false },
	{ "beta_VK", NULL, TERM_BETA, true },
	{ "beta_pctK", "beta_error_pctK", TERM_BETA, false },
	{ "gamma_pctK", "gamma_error_pctK", TERM_GAMMA, false },
	{ "rs_ohm", "rs_error_ohm", TERM_RS, false },
	{ "kappa_ohmK", "kappa_error_ohmK", TERM_KAPPA, false },
	{ "b1", "b1_error", TERM_B1, false },
	{ "b2", "b2_error", TERM_B2, false },
	{ "b_2009", "b_2009_error", TERM_B_2009, false },
};

static double cell_scale(size_t cell)
{
	return cells[cell].term <= TERM_GAMMA && !cells[cell].is_absolute
		       ? PERCENT
		       : 1;
}

void coefficient_file_cells(struct row *row, enum procedure procedure,
			    const struct derivation *module)
{
	row_text(row, "procedure", procedure_name(procedure));
	for (size_t k = 0; k < COUNT_OF(cells); k++) {
		const enum term term = cells[k].term;
		const double base = term == TERM_ALPHA ? module->stc.isc_a
						       : module->stc.voc_v;

		row_number(row, cells[k].name,
			   module->value[term] * (cells[k].is_absolute
							  ? base
							  : cell_scale(k)));
	}
	row_number(row, "isc_A",
		   isnan(module->value[TERM_ALPHA]) ? NAN : module->stc.isc_a);
	row_number(row, "voc_V",
		   isnan(module->value[TERM_BETA]) ? NAN : module->stc.voc_v);
	for (size_t k = 0; k < COUNT_OF(cells); k++)
		if (cells[k].error_name)
			row_digits(row, cells[k].error_name,
				   module->error[cells[k].term] * cell_scale(k),
				   2);
}

/* The names differ in their units alone, so only letters and digits may be
 * matched loosely: "Alpha (A/K)" is alpha_AK, but "alpha" is nothing. */
static bool is_spelt_as(const char *heading, const char *name)
{
	for (;; heading++, name++) {
		heading += strspn(heading, "_-/()[] ");
		name += *name == '_';
		if (*heading == '%' && strncmp(name, "pct", 3) == 0)
			name += 2;
		else if (strncasecmp(heading, name, 1) != 0)
			return false;
		if (!*name)
			return true;
	}
}

static int find_column(const struct table *table, const char *name)
{
	for (int column = 0; column < table_width(table); column++)
		if (is_spelt_as(table_name(table, column), name))
			return column;
	return NO_COLUMN;
}

/* Our name for a heading that begins like a coefficient's, or NULL. */
static const char *intended_name(const char *heading)
{
	const size_t length = strcspn(heading, "_-([ ");
	const char *intended = NULL;

	for (size_t k = COUNT_OF(cells); k-- > 0;) {
		const char *const term = term_name(cells[k].term);

		if (is_spelt_as(heading, cells[k].name) ||
		    (cells[k].error_name &&
		     is_spelt_as(heading, cells[k].error_name)))
			return NULL;
		if (strlen(term) == length &&
		    strncasecmp(heading, term, length) == 0)
			intended = cells[k].name;
	}
	return intended;
}

/* A coefficient that was passed over would be estimated, unnoticed. */
static bool check_headings(const struct table *table, const char *path)
{
	for (int column = 0; column < table_width(table); column++) {
		const char *const heading = table_name(table, column);
		const char *const intended = intended_name(heading);

		if (!intended)
			continue;
		diag_at(path, 0,
			"the unit of column \"%s\" is not known; use the names "
			"and units that --derive writes, such as %s",
			heading, intended);
		return false;
	}
	return true;
}

static bool read_procedure(struct table *table, const char *path,
			   struct coefficient_sheet *sheet)
{
	const int column = find_column(table, "procedure");
	const double number = table_number(table, column);
	const char *const name = table_text(table, column);

	for (int k = PROCEDURE_1; k <= PROCEDURE_2_2009; k++)
		if (strcmp(name, procedure_name((enum procedure)k)) == 0 ||
		    (k < PROCEDURE_2_2009 && number == k + 1))
			sheet->procedure = k;
	if (!*name || sheet->procedure != OPTION_UNSET)
		return true;
	diag_at(path, table_line(table),
		"procedure \"%s\" has no coefficients to keep; write 1, 2 or "
		"2-2009",
		name);
	return false;
}

static bool read_values(struct table *table, const char *path,
			struct given *given)
{
	size_t count = 0;

	for (size_t k = 0; k < COUNT_OF(cells); k++) {
		const enum term term = cells[k].term;
		const int column = find_column(table, cells[k].name);
		const double value = table_number(table, column);

		if (isnan(value) && *table_text(table, column)) {
			diag_at(path, table_line(table),
				"%s \"%s\" is not a number; correct it, or "
				"leave the cell empty",
				cells[k].name, table_text(table, column));
			return false;
		}
		if (isnan(value) || !isnan(given->value[term]))
			continue;
		given->value[term] = value / cell_scale(k);
		if (term <= TERM_GAMMA)
			given->is_absolute[term] = cells[k].is_absolute;
		count++;
	}
	if (count == 0)
		diag_at(path, table_line(table),
			"there is no coefficient; give a file that --derive "
			"wrote, with columns such as alpha_AK and beta_VK");
	return count > 0;
}

/* Whoever edits one form of a coefficient means it to be used. */
static bool forms_agree(const struct table *table, const char *path,
			const char *absolute, const char *relative,
			const char *base)
{
	const double value = table_number(table, find_column(table, absolute));
	const double implied =
		table_number(table, find_column(table, relative)) / PERCENT *
		table_number(table, find_column(table, base));

	if (!(fabs(value - implied) > AGREEMENT * fabs(value)))
		return true;
	diag_at(path, table_line(table),
		"%s and %s disagree; empty the one that is wrong", absolute,
		relative);
	return false;
}

static bool read_only_row(struct table *table, const char *path,
			  struct coefficient_sheet *sheet)
{
	if (!table_next(table)) {
		diag_at(path, 0,
			"there is a header but no row; give a file that "
			"--derive wrote");
		return false;
	}
	if (!read_values(table, path, &sheet->given) ||
	    !forms_agree(table, path, "alpha_AK", "alpha_pctK", "isc_A") ||
	    !forms_agree(table, path, "beta_VK", "beta_pctK", "voc_V") ||
	    !read_procedure(table, path, sheet))
		return false;
	if (!table_next(table))
		return true;
	diag_at(path, table_line(table),
		"there is more than one row; keep that of this module");
	return false;
}

bool coefficient_file_read(const char *path, struct coefficient_sheet *sheet)
{
	const char *expected[COUNT_OF(cells) + 1] = { NULL };
	bool failed = false;
	const struct reporter reporter = diag_reporter(&failed);

	for (size_t k = 0; k < COUNT_OF(cells); k++)
		expected[k] = cells[k].name;

	struct table *const table = table_open(path, expected, &reporter);

	if (!table)
		return false;

	const bool is_read = check_headings(table, path) &&
			     read_only_row(table, path, sheet);

	table_close(table);
	return is_read && !failed;
}
