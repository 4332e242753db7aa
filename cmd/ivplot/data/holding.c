#include "holding.h"

#include <strings.h>

#include "cli/peek.h"

static bool has_exactly(const struct table *table, const char *name)
{
	return strcasecmp(table_name(table, table_find(table, name)), name) ==
	       0;
}

/* Instruments write "Isc" and the like beside their samples, so only our own
 * spelling counts, unless the user has named the column. */
static int classify(struct table *table, const void *context)
{
	const char *const wanted = context;

	if (has_exactly(table, "marked") && has_exactly(table, "capacitance_F"))
		return HOLDS_CHART;
	if (table_find(table, "voltage_V") != NO_COLUMN ||
	    table_find(table, "V") != NO_COLUMN)
		return HOLDS_SWEEPS;
	if (has_exactly(table, "pmp_W") || has_exactly(table, "isc_A") ||
	    has_exactly(table, "voc_V") ||
	    (wanted && has_exactly(table, wanted)))
		return HOLDS_RESULTS;
	return HOLDS_SWEEPS;
}

enum holding input_holding(const struct plot_options *options)
{
	const struct string_list *const files = &options->input.files;
	const char *const wanted =
		options->y_columns.count ? options->y_columns.items[0] : NULL;
	const char *const expected[] = { "voltage_V", "pmp_W", "isc_A", wanted,
					 NULL };

	if (options->input.files_from && !files->count)
		return HOLDS_SWEEPS;
	return (enum holding)peek_at(
		files->count ? files->items[0] : "-",
		&(struct peek){ expected, false, wanted, classify });
}
