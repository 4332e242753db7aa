#include "cli/generator_options.h"

#include <math.h>

#define AT(member) offsetof(struct generator_options, member)

const struct option_spec generator_options[] = {
	{ "isc", OPTION_QUANTITY, AT(datasheet.isc_a), "CURRENT",
	  "short-circuit current", .unit = UNIT_AMPERE, .positive = true,
	  .most = 1e6 },
	{ "voc", OPTION_QUANTITY, AT(datasheet.voc_v), "VOLTAGE",
	  "open-circuit voltage", .unit = UNIT_VOLT, .positive = true,
	  .most = 1e5 },
	{ "imp", OPTION_QUANTITY, AT(datasheet.imp_a), "CURRENT",
	  "current at maximum power", .unit = UNIT_AMPERE, .positive = true },
	{ "vmp", OPTION_QUANTITY, AT(datasheet.vmp_v), "VOLTAGE",
	  "voltage at maximum power", .unit = UNIT_VOLT, .positive = true },
	{ "cells", OPTION_COUNT, AT(datasheet.cells), "N",
	  "cells in series (60 for 120 half cells)", .least = 1, .most = 1e5 },
	{ "substrings", OPTION_COUNT, AT(datasheet.substrings), "N",
	  "bypass diodes (usually 3)", .least = 1, .most = 1000 },
	{ "alpha", OPTION_COEFFICIENT, AT(datasheet.alpha), "COEFF",
	  "of Isc, such as 0.05%/K or 4.5mA/K", .unit = UNIT_AMPERE },
	{ "beta", OPTION_COEFFICIENT, AT(datasheet.beta), "COEFF",
	  "of Voc, such as -0.31%/K or -120mV/K", .unit = UNIT_VOLT },
	{ "gamma", OPTION_COEFFICIENT, AT(datasheet.gamma), "COEFF",
	  "of Pmp, such as -0.40%/K", .unit = UNIT_WATT },
	{ "area", OPTION_QUANTITY, AT(datasheet.area_m2), "AREA",
	  "such as 1.6m2 or 0.16cm2", .unit = UNIT_AREA, .positive = true },
	{ "module", OPTION_TEXT, AT(module), "NAME",
	  "take these values from --library", .letter = 0 },
	{ "library", OPTION_FILE, AT(library), "FILE",
	  "a SAM/CEC module library", .letter = 0 },
	{ "series", OPTION_COUNT, AT(series), "N", "modules in a string",
	  .preset = "1", .least = 1, .most = 1e4 },
	{ "parallel", OPTION_COUNT, AT(parallel), "N", "strings in parallel",
	  .preset = "1", .least = 1, .most = 1e5 },
	{ 0 },
};

static bool check_peak(const struct datasheet *sheet)
{
	if (sheet->imp_a >= sheet->isc_a)
		diag("--imp %g A is not below --isc %g A; are they swapped?",
		     sheet->imp_a, sheet->isc_a);
	else if (sheet->vmp_v >= sheet->voc_v)
		diag("--vmp %g V is not below --voc %g V; are they swapped?",
		     sheet->vmp_v, sheet->voc_v);
	else
		return true;
	return false;
}

enum status generator_resolve(const struct generator_options *options,
			      struct generator *generator)
{
	const struct datasheet *const sheet = &generator->datasheet;

	*generator = (struct generator){ .datasheet = options->datasheet,
					 .series = options->series,
					 .parallel = options->parallel };
	if (!check_peak(sheet))
		return STATUS_USAGE;
	if (isnan(sheet->isc_a) || isnan(sheet->voc_v))
		return STATUS_OK;
	generator->has_model = module_model_derive(&generator->model, sheet);
	if (generator->has_model)
		return STATUS_OK;
	diag("no diode curve has this Isc, Voc, Imp and Vmp; check them "
	     "against the datasheet of one module");
	return STATUS_USAGE;
}
