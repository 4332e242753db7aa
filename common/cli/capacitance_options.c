#include "cli/capacitance_options.h"

#include <string.h>

#include "cli/option_value.h"
#include "num/stats.h"

const struct option_spec capacitance_options[] = {
	CAPACITANCE_OPTION_SPECS(0),
	{ 0 },
};

static bool read_part(const char *bytes, size_t size, enum unit unit,
		      double *value)
{
	const struct option_spec spec = { .name = "cell-capacitance",
					  .kind = OPTION_QUANTITY,
					  .unit = unit,
					  .most = 1 };
	struct text part = { 0 };

	text_add_bytes(&part, bytes, size);

	const bool valid = option_store(&spec, value, text_string(&part));

	text_release(&part);
	return valid;
}

bool capacitance_resolve(const struct capacitance_options *options,
			 struct cell_capacitance *cell)
{
	const char *const typed = options->cap0 ? options->cap0 : "0";
	const size_t length = strcspn(typed, ",");

	cell->slope_fv = known_or(options->slope_fv, 0);
	cell->lifetime_s = known_or(options->lifetime_s, 0);
	if (!read_part(typed, length, UNIT_FARAD, &cell->cap0_f))
		return false;
	if (!typed[length])
		return true;
	if (isnan(options->slope_fv))
		return read_part(typed + length + 1, strlen(typed + length + 1),
				 UNIT_FARAD_PER_VOLT, &cell->slope_fv);
	diag("--cell-capacitance %s has a slope already; leave out "
	     "--cell-capacitance-slope",
	     typed);
	return false;
}
