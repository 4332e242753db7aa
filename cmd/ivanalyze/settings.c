#include "settings.h"

#include <math.h>

#include "cli/batch.h"
#include "cli/output.h"
#include "pv/fit.h"

#define AT(member) offsetof(struct analyze_settings, member)

#define DEFAULT_TOLERANCE 0.1

static const struct option_spec result_options[] = {
	{ "fit", OPTION_CHOICE, AT(fit_model), "MODEL", "fit a diode model",
	  .choices = fit_model_names },
	{ "objective", OPTION_CHOICE, AT(objective), "RESIDUAL",
	  "what the fit minimises", .choices = fit_objective_names },
	{ "hysteresis", OPTION_SWITCH, AT(hysteresis), NULL,
	  "compare the rising and falling branch, and find the capacitance",
	  .letter = 0 },
	{ "check", OPTION_SWITCH, AT(check), NULL,
	  "exit with 3 unless every Pmp meets the datasheet", .letter = 0 },
	{ "tolerance", OPTION_QUANTITY, AT(tolerance), "SHARE",
	  "how far from it Pmp may be (default 10%)", .unit = UNIT_SHARE,
	  .most = 0.99 },
	{ "ideality", OPTION_QUANTITY, AT(green_ideality), "N",
	  "the ideality that rs_green_ohm assumes", .preset = "1.1",
	  .least = 0.5, .most = 5 },
	{ 0 },
};

static const struct option_spec mode_options[] = {
	{ "peaks", OPTION_SWITCH, AT(peaks), NULL,
	  "a row for each local maximum of power", .letter = 0 },
	{ "curves", OPTION_SWITCH, AT(curves), NULL,
	  "the cleaned samples, as a curve stream", .letter = 0 },
	{ "summary", OPTION_OPTIONAL_TEXT, AT(summary), "COLUMN",
	  "means and deviations, for each value of a column", .letter = 0 },
	{ "peer-tolerance", OPTION_QUANTITY, AT(peer_tolerance), "SHARE",
	  "how far a power may be from its peers'", .preset = "5%",
	  .unit = UNIT_SHARE, .most = 0.99 },
	{ 0 },
};

static const struct option_group groups[] = {
	{ "Results", result_options, 0 },
	{ NULL, format_options, AT(format) },
	{ NULL, batch_options, AT(jobs) },
	{ "Instead of a row a sweep", mode_options, 0 },
	{ GENERATOR_TITLE, generator_options, AT(generator_options) },
	{ "Correcting a fast sweep", capacitance_options,
	  AT(capacitance_options) },
	{ FIELD_RULES_TITLE, field_rule_options, AT(rules) },
	{ INPUT_TITLE, input_options, AT(input) },
	{ 0 },
};

const struct program analyze_program = {
	"ivanalyze",
	"[FILE]...",
	"Find the key points of I-V curves, and what is wrong with them.",
	"ivanalyze roof.csv\n"
	"ivanalyze --fit single -j 0 archive/ > results.csv\n"
	"ivanalyze --check --isc 9.7 --voc 39.4 --imp 9.1 --vmp 32.1 "
	"roof.csv\n",
	groups,
};

/* What is wrong with the choice of results, or NULL. */
static const char *conflict(const struct analyze_settings *settings)
{
	const struct datasheet *const sheet = &settings->generator.datasheet;
	const int given = !isnan(sheet->isc_a) + !isnan(sheet->voc_v) +
			  !isnan(sheet->imp_a) + !isnan(sheet->vmp_v);
	const int modes =
		settings->peaks + settings->curves + !!settings->summary;
	const bool fits = settings->fit_model != OPTION_UNSET;

	if (modes > 1)
		return "--peaks, --curves and --summary write different "
		       "tables; "
		       "choose one";
	if (fits && modes)
		return "--fit adds to the row of each sweep; leave out "
		       "--peaks, "
		       "--curves and --summary, or draw the fit with ivplot "
		       "--fit";
	if (settings->hysteresis && modes && !settings->curves)
		return "--hysteresis adds to the row of each sweep; leave out "
		       "--peaks and --summary";
	if (!fits && settings->objective != OPTION_UNSET)
		return "--objective belongs to a fit; add --fit single";
	if (!settings->check && !isnan(settings->tolerance))
		return "--tolerance belongs to a verdict; add --check";
	if (settings->check && given < 4)
		return "--check needs the datasheet; give --isc, --voc, --imp "
		       "and "
		       "--vmp, or --module and --library";
	return NULL;
}

/* A guessed knee would give expected values that only look sound. */
static void require_whole_datasheet(struct generator *generator)
{
	if (!generator->has_model || (!isnan(generator->datasheet.imp_a) &&
				      !isnan(generator->datasheet.vmp_v)))
		return;
	diag("no comparison with the datasheet; that needs --imp and --vmp "
	     "too");
	generator->has_model = false;
}

enum status analyze_settings_resolve(struct analyze_settings *settings)
{
	struct cell_capacitance *const capacitance = &settings->capacitance;
	const enum status status = generator_resolve(
		&settings->generator_options, &settings->generator);

	if (status != STATUS_OK)
		return status;
	if (conflict(settings)) {
		diag("%s", conflict(settings));
		return STATUS_USAGE;
	}
	if (!capacitance_resolve(&settings->capacitance_options, capacitance))
		return STATUS_USAGE;
	require_whole_datasheet(&settings->generator);
	if (!isnan(generator_cells(&settings->generator))) {
		const double share = (double)settings->generator.parallel /
				     generator_cells(&settings->generator);

		capacitance->cap0_f *= share;
		capacitance->slope_fv *=
			share / generator_cells(&settings->generator);
	}
	if (settings->objective == OPTION_UNSET)
		settings->objective = FIT_CURRENT;
	if (isnan(settings->tolerance))
		settings->tolerance = DEFAULT_TOLERANCE;
	settings->input.area_m2 = settings->generator.datasheet.area_m2;
	return STATUS_OK;
}
