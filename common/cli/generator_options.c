#include "cli/generator_options.h"

#include "io/module_library.h"
#include "num/stats.h"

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

/* The model needs what every real module has; ivstc, which needs no model,
 * only questions an odd coefficient. */
static bool check_coefficient(const char *name, double per_k, double least,
			      double most, const char *usual)
{
	if (!(per_k < least || per_k > most))
		return true;
	diag("--%s comes to %.3g %%/K, which no module has; check its sign and "
	     "unit, as %s is usual",
	     name, 100 * per_k, usual);
	return false;
}

static bool check_coefficients(const struct datasheet *sheet)
{
	return check_coefficient(
		       "alpha",
		       coefficient_relative(sheet->alpha, sheet->isc_a), -0.005,
		       0.01, "0.05%/K") &&
	       check_coefficient(
		       "beta", coefficient_relative(sheet->beta, sheet->voc_v),
		       -0.015, 0, "-0.3%/K") &&
	       check_coefficient(
		       "gamma",
		       coefficient_relative(sheet->gamma,
					    sheet->imp_a * sheet->vmp_v),
		       -0.015, 0.002, "-0.4%/K");
}

/* Returns whether the value was given. */
static bool override(double *listed, double given)
{
	*listed = known_or(given, *listed);
	return !isnan(given);
}

static bool override_coefficient(struct coefficient *listed,
				 struct coefficient given)
{
	if (!isnan(given.per_k))
		*listed = given;
	return !isnan(given.per_k);
}

static enum status look_up(const struct generator_options *options,
			   struct generator *generator)
{
	const struct datasheet *const given = &options->datasheet;
	struct datasheet *const sheet = &generator->datasheet;
	bool failed = false, changed = false;
	const struct reporter reporter = diag_reporter(&failed);

	if (!options->module || !options->library) {
		diag(options->module ? "--module needs --library; give SAM's "
				       "\"CEC Modules.csv\""
				     : "--library needs --module; give the "
				       "module's name");
		return STATUS_USAGE;
	}

	const enum lookup lookup = module_library_find(
		options->library, options->module, generator, &reporter);

	if (lookup != LOOKUP_FOUND)
		return lookup == LOOKUP_NO_MODULE ? STATUS_USAGE
						  : STATUS_FAILED;
	changed |= override(&sheet->isc_a, given->isc_a);
	changed |= override(&sheet->voc_v, given->voc_v);
	changed |= override(&sheet->imp_a, given->imp_a);
	changed |= override(&sheet->vmp_v, given->vmp_v);
	changed |= override_coefficient(&sheet->alpha, given->alpha);
	changed |= override_coefficient(&sheet->beta, given->beta);
	changed |= override_coefficient(&sheet->gamma, given->gamma);
	generator->has_model &= !changed;
	override(&sheet->area_m2, given->area_m2);
	sheet->cells = given->cells ? given->cells : sheet->cells;
	sheet->substrings = given->substrings;
	return STATUS_OK;
}

enum status generator_resolve(const struct generator_options *options,
			      struct generator *generator)
{
	const struct datasheet *const sheet = &generator->datasheet;

	*generator = (struct generator){ .datasheet = options->datasheet,
					 .series = options->series,
					 .parallel = options->parallel };
	if (options->module || options->library) {
		const enum status status = look_up(options, generator);

		if (status != STATUS_OK || generator->has_model)
			return status;
	}
	if (!check_peak(sheet))
		return STATUS_USAGE;
	if (isnan(sheet->isc_a) || isnan(sheet->voc_v))
		return STATUS_OK;
	if (!check_coefficients(sheet))
		return STATUS_USAGE;
	generator->has_model = module_model_derive(&generator->model, sheet);
	if (generator->has_model)
		return STATUS_OK;
	diag("no diode curve has this Isc, Voc, Imp and Vmp; check them "
	     "against the datasheet of one module");
	return STATUS_USAGE;
}
