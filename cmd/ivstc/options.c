#include "options.h"

#include "cli/batch.h"

#define AT(member) offsetof(struct stc_options, member)

/* Each in the order of its enum. */
static const char *const procedure_names[] = { "1", "2",     "2-2009", "3",
					       "4", "model", "power",  NULL };
static const char *const thermometer_names[] = { "cell", "reference", "back",
						 "voc", NULL };
static const char *const figure_names[] = { "expanded", "standard", "limits",
					    NULL };

static const struct option_spec translation_options[] = {
	{ "procedure", OPTION_CHOICE, AT(procedure), "NAME",
	  "by default 1 given --beta, and 4 given only --cells",
	  .choices = procedure_names },
	{ "to-irradiance", OPTION_QUANTITY, AT(target.irradiance_wm2), "G",
	  "the target's, in W/m2", .preset = "1000", .unit = UNIT_IRRADIANCE,
	  .least = 1, .most = 5e6 },
	{ "to-temp", OPTION_QUANTITY, AT(target.cell_temp_c), "TEMP",
	  "the target's cell temperature, in °C (default 25)",
	  .unit = UNIT_CELSIUS, .least = -100, .most = 150 },
	{ "soc", OPTION_SWITCH, AT(soc), NULL,
	  "to standard operating conditions: 28 °C", .letter = 0 },
	{ "derive", OPTION_SWITCH, AT(derive), NULL,
	  "find the coefficients from curves in several conditions",
	  .letter = 0 },
	{ "key-points", OPTION_SWITCH, AT(key_points), NULL,
	  "the input is a table of key points (for power and --derive)",
	  .letter = 0 },
	{ 0 },
};

static const struct option_spec coefficient_options[] = {
	{ "coefficients", OPTION_FILE, AT(coefficients_path), "FILE",
	  "as --derive writes them; options override it", .letter = 0 },
	{ "rs", OPTION_QUANTITY, AT(terms[TERM_RS]), "R",
	  "internal series resistance", .unit = UNIT_OHM },
	{ "kappa", OPTION_QUANTITY, AT(terms[TERM_KAPPA]), "COEFF",
	  "curve correction factor, such as 1.25mohm/K",
	  .unit = UNIT_OHM_PER_KELVIN },
	{ "b1", OPTION_QUANTITY, AT(terms[TERM_B1]), "NUMBER",
	  "irradiance correction of Voc, about 0.04", .unit = UNIT_SHARE },
	{ "b2", OPTION_QUANTITY, AT(terms[TERM_B2]), "NUMBER",
	  "its second order, about 0.002", .unit = UNIT_SHARE },
	{ "b-2009", OPTION_QUANTITY, AT(terms[TERM_B_2009]), "NUMBER",
	  "the same for procedure 2-2009, which calls it a",
	  .unit = UNIT_SHARE },
	{ "epsilon", OPTION_QUANTITY, AT(terms[TERM_EPSILON]), "VOLTAGE",
	  "of one cell, for procedure 4 (default 1.232V)", .unit = UNIT_VOLT,
	  .positive = true },
	{ 0 },
};

static const struct option_spec sensor_options[] = {
	{ "ref-isc", OPTION_QUANTITY, AT(ref_isc_a), "CURRENT",
	  "at STC, of the module that gives ref_isc_A", .unit = UNIT_AMPERE,
	  .positive = true },
	{ "ref-voc", OPTION_QUANTITY, AT(ref_voc_v), "VOLTAGE",
	  "at STC, of the module that gives ref_voc_V", .unit = UNIT_VOLT,
	  .positive = true },
	{ "ref-alpha", OPTION_COEFFICIENT, AT(ref_alpha), "COEFF",
	  "of that module, if it differs from --alpha", .unit = UNIT_AMPERE },
	{ "ref-beta", OPTION_COEFFICIENT, AT(ref_beta), "COEFF",
	  "of that module, if it differs from --beta", .unit = UNIT_VOLT },
	{ "back-offset", OPTION_QUANTITY, AT(back_offset_k), "KELVIN",
	  "of the cells above module_temp_C at 1000 W/m2, such as 3K",
	  .unit = UNIT_KELVIN, .least = -20, .most = 30 },
	{ "temp-from", OPTION_CHOICE, AT(thermometer), "SOURCE",
	  "by default the first of these that a sweep has",
	  .choices = thermometer_names },
	{ 0 },
};

/* The limit catches a forgotten percent sign. */
#define FIGURE(name, source, limit, help)                                      \
	{                                                                      \
		name, OPTION_QUANTITY, AT(figures[source]), "SHARE", help,     \
			.unit = UNIT_SHARE, .most = (limit)                    \
	}

static const struct option_spec uncertainty_options[] = {
	FIGURE("u-voltage", ERROR_VOLTAGE, 0.09, "of the tracer, such as 0.5%"),
	FIGURE("u-current", ERROR_CURRENT, 0.09, "of the tracer"),
	FIGURE("u-irradiance", ERROR_IRRADIANCE, 0.25,
	       "of the sensor, or of the reference's Isc"),
	{ "u-temp", OPTION_QUANTITY, AT(figures[ERROR_TEMP]), "KELVIN",
	  "of the cell temperature, such as 2K", .unit = UNIT_KELVIN,
	  .most = 30 },
	FIGURE("u-ref-voc", ERROR_REF_VOC, 0.09,
	       "of the Voc from which the temperature is read"),
	FIGURE("u-alpha", ERROR_ALPHA, 1, "as a share of alpha, such as 20%"),
	FIGURE("u-beta", ERROR_BETA, 1, "as a share of beta"),
	FIGURE("u-gamma", ERROR_GAMMA, 1, "as a share of gamma"),
	FIGURE("u-rs", ERROR_RS, 1, "as a share of Rs"),
	FIGURE("u-kappa", ERROR_KAPPA, 1, "as a share of kappa"),
	FIGURE("u-procedure", ERROR_PROCEDURE, 0.09,
	       "the procedure's own, in Pmp"),
	{ "u-kind", OPTION_CHOICE, AT(figure_kind), "KIND", "of these figures",
	  .preset = "expanded", .choices = figure_names },
	{ "budget", OPTION_SWITCH, AT(budget), NULL,
	  "add each term's share of the variance", .letter = 0 },
	{ 0 },
};

static const struct option_group groups[] = {
	{ "Translation", translation_options, 0 },
	{ GENERATOR_TITLE, generator_options, AT(generator) },
	{ "Coefficients (of one module; estimated from the curve if not given)",
	  coefficient_options, 0 },
	{ "Conditions", sensor_options, 0 },
	{ "Uncertainty", uncertainty_options, 0 },
	{ FIELD_RULES_TITLE, field_rule_options, AT(rules) },
	{ INPUT_TITLE, input_options, AT(input) },
	{ "Output", format_options, AT(format) },
	{ NULL, batch_options, AT(jobs) },
	{ 0 },
};

const struct program stc_program = {
	"ivstc",
	"[FILE]...",
	"Translate I-V curves to standard test conditions, or to any others.",
	"ivstc --cells 60 --irradiance 850 --cell-temp 47 raw.csv | ivanalyze\n"
	"ivstc --alpha 0.05%/K --beta -0.31%/K raw.csv > stc.csv\n"
	"ivstc --procedure power --gamma -0.40%/K archive/\n"
	"ivstc --derive matrix/ > module.csv\n",
	groups,
};
