#include "setup.h"

#include "coefficient_file.h"
#include "num/array.h"
#include "num/stats.h"

#define SOC_TEMP_C 28.0

static bool refuse(const char *message)
{
	diag("%s", message);
	return false;
}

static bool check_combination(const struct stc_options *o)
{
	const bool is_power = o->procedure == PROCEDURE_POWER;

	if (o->soc && !isnan(o->target.cell_temp_c))
		return refuse("--soc and --to-temp both set the target's "
			      "temperature; give one of them");
	if (o->key_points && !o->derive && !is_power)
		return refuse("key points are no curve; add --procedure power "
			      "or --derive to --key-points");
	if (o->key_points && (o->input.conditions || o->input.files_from))
		return refuse("--conditions and --files-from are for curves; "
			      "name the tables of key points, with their "
			      "conditions in them");
	if (!o->derive)
		return true;
	if (o->procedure > PROCEDURE_2_2009)
		return refuse("--derive fits Rs and kappa for procedure 1, 2 "
			      "or 2-2009; name one of those, or none");
	if (o->soc || !isnan(o->target.cell_temp_c) ||
	    o->target.irradiance_wm2 != STC_IRRADIANCE_WM2)
		return refuse("--derive gives coefficients for STC; leave out "
			      "the target");
	if (o->thermometer == THERMOMETER_VOC)
		return refuse("--derive cannot find beta from temperatures "
			      "that were read from Voc; leave out --temp-from");
	return true;
}

/* Rs and kappa are fitting constants, good for their own procedure only. */
static void drop_foreign_terms(struct coefficient_sheet *sheet,
			       const struct stc_options *options)
{
	if (sheet->procedure == OPTION_UNSET ||
	    options->procedure == OPTION_UNSET ||
	    options->procedure == sheet->procedure)
		return;

	const enum procedure procedure = (enum procedure)options->procedure;

	if (procedure_uses(procedure, TERM_RS) &&
	    isnan(options->terms[TERM_RS]))
		diag_at(options->coefficients_path, 0,
			"its Rs and kappa are for procedure %s, so those of "
			"procedure %s are estimated instead; --derive "
			"--procedure fits them for 1, 2 and 2-2009",
			procedure_name((enum procedure)sheet->procedure),
			procedure_name(procedure));
	sheet->given.value[TERM_RS] = sheet->given.value[TERM_KAPPA] = NAN;
}

static void take_options(struct given *given, const struct stc_options *options,
			 const struct datasheet *datasheet)
{
	const struct coefficient thermal[] = { datasheet->alpha,
					       datasheet->beta,
					       datasheet->gamma };

	for (enum term term = TERM_ALPHA; term <= TERM_GAMMA; term++) {
		if (isnan(thermal[term].per_k))
			continue;
		given->value[term] = thermal[term].per_k;
		given->is_absolute[term] = !thermal[term].relative;
	}
	for (enum term term = TERM_RS; term < TERM_COUNT; term++)
		given->value[term] =
			known_or(options->terms[term], given->value[term]);
	given->value[TERM_CELLS] =
		datasheet->cells ? (double)datasheet->cells : NAN;
	given->nameplate =
		(struct key_points){ datasheet->isc_a, datasheet->voc_v,
				     datasheet->imp_a, datasheet->vmp_v,
				     datasheet->imp_a * datasheet->vmp_v };
}

static struct given scaled(struct given given, double series, double parallel)
{
	const double counts[] = { parallel, series, series * parallel };

	for (enum term term = TERM_ALPHA; term <= TERM_GAMMA; term++)
		given.value[term] *= given.is_absolute[term] ? counts[term] : 1;
	given.value[TERM_RS] *= series / parallel;
	given.value[TERM_KAPPA] *= series / parallel;
	given.value[TERM_CELLS] *= series;
	given.nameplate.isc_a *= parallel;
	given.nameplate.imp_a *= parallel;
	given.nameplate.voc_v *= series;
	given.nameplate.vmp_v *= series;
	given.nameplate.pmp_w *= series * parallel;
	return given;
}

/* A reference module is taken for one of the generator's, unless told. */
static struct sensors resolve_sensors(const struct stc_options *options,
				      const struct given *module)
{
	const struct key_points *const plate = &module->nameplate;
	const double isc_a = known_or(options->ref_isc_a, plate->isc_a);
	const double voc_v = known_or(options->ref_voc_v, plate->voc_v);
	const double alpha_per_k = given_relative(
		module, TERM_ALPHA, known_or(plate->isc_a, isc_a));
	const double beta_per_k = given_relative(module, TERM_BETA,
						 known_or(plate->voc_v, voc_v));

	return (struct sensors){
		isc_a,
		voc_v,
		known_or(coefficient_relative(options->ref_alpha, isc_a),
			 known_or(alpha_per_k, USUAL_ALPHA_PER_K)),
		known_or(coefficient_relative(options->ref_beta, voc_v),
			 beta_per_k),
		known_or(options->back_offset_k, 0),
		options->thermometer == OPTION_UNSET
			? THERMOMETER_ANY
			: (enum thermometer)options->thermometer,
	};
}

static bool check_sensors(const struct stc_setup *setup)
{
	const struct sensors *const sensors = &setup->sensors;

	if ((sensors->thermometer == THERMOMETER_REFERENCE ||
	     !isnan(setup->options->ref_voc_v)) &&
	    !(sensors->ref_voc_v * sensors->ref_beta_per_k < 0))
		return refuse("a reference module tells the temperature only "
			      "by its Voc at STC and its negative beta; give "
			      "--ref-voc, and --beta or --ref-beta");
	if (sensors->thermometer == THERMOMETER_VOC &&
	    !(setup->given.nameplate.voc_v * setup->given.value[TERM_BETA] < 0))
		return refuse("Voc tells the temperature only by its value at "
			      "STC and its negative beta; give --voc and "
			      "--beta");
	return true;
}

static bool check_needs(const struct stc_setup *setup)
{
	const double *const value = setup->given.value;

	if (setup->options->derive || setup->procedure == PROCEDURE_3)
		return true;
	if (setup->procedure == PROCEDURE_POWER)
		return !isnan(value[TERM_GAMMA]) ||
		       refuse("procedure power needs the temperature "
			      "coefficient of Pmp; give --gamma, such as "
			      "--gamma -0.40%/K");
	if (!isnan(value[TERM_CELLS]))
		return true;
	if (setup->options->procedure == PROCEDURE_4)
		return refuse(
			"procedure 4 needs the number of cells in series "
			"in one module; give --cells, such as --cells 60");
	return !isnan(value[TERM_BETA]) ||
	       refuse("nothing tells how the voltage changes with "
		      "temperature; give the datasheet's --alpha and --beta, "
		      "such as --alpha 0.05%/K --beta -0.31%/K, or for "
		      "crystalline silicon --cells, such as --cells 60");
}

static bool resolve_uncertainty(struct stc_setup *setup)
{
	const struct stc_options *const options = setup->options;
	const double *const figures = options->figures;
	const double divisors[] = { [FIGURES_EXPANDED] = COVERAGE_FACTOR,
				    [FIGURES_STANDARD] = 1,
				    [FIGURES_LIMITS] = sqrt(3) };

	for (enum error_source source = 0; source < ERROR_COUNT; source++) {
		setup->has_uncertainty |= !isnan(figures[source]);
		setup->deviations[source] = known_or(figures[source], 0) /
					    divisors[options->figure_kind];
	}
	if (!setup->has_uncertainty)
		return !options->budget ||
		       refuse("--budget has nothing to share out; give "
			      "figures such as --u-irradiance 2% --u-temp 2K");
	if (options->derive || setup->procedure == PROCEDURE_3)
		return refuse("--derive and procedure 3 make no uncertainty "
			      "budget; leave out the --u- options");
	if (isnan(figures[ERROR_IRRADIANCE]) ||
	    (isnan(figures[ERROR_TEMP]) && isnan(figures[ERROR_REF_VOC])))
		diag("the uncertainty leaves out the irradiance or the "
		     "temperature, which are usually its largest terms; give "
		     "--u-irradiance and --u-temp");
	return true;
}

static void note_unused(const struct stc_setup *setup)
{
	const enum term terms[] = { TERM_RS, TERM_KAPPA, TERM_B_2009 };

	for (size_t k = 0; k < COUNT_OF(terms); k++)
		if (!isnan(setup->options->terms[terms[k]]) &&
		    !procedure_uses(setup->procedure, terms[k]))
			diag("procedure %s makes no use of --%s; leave it "
			     "out, or choose another --procedure",
			     procedure_name(setup->procedure),
			     term_name(terms[k]));
}

static void choose_procedure(struct stc_setup *setup, int file_procedure)
{
	const struct stc_options *const options = setup->options;

	if (options->procedure != OPTION_UNSET)
		setup->procedure = (enum procedure)options->procedure;
	else if (isnan(setup->given.value[TERM_BETA]) && !options->derive &&
		 file_procedure == OPTION_UNSET)
		setup->procedure = PROCEDURE_4;
	else
		setup->procedure = file_procedure == OPTION_UNSET
					   ? PROCEDURE_1
					   : (enum procedure)file_procedure;
}

enum status stc_setup_resolve(struct stc_setup *setup,
			      const struct stc_options *options)
{
	struct coefficient_sheet sheet = { .procedure = OPTION_UNSET };
	struct generator generator;

	*setup = (struct stc_setup){ options, .target = options->target };
	setup->target.cell_temp_c =
		known_or(options->target.cell_temp_c,
			 options->soc ? SOC_TEMP_C : STC_TEMP_C);
	if (!check_combination(options))
		return STATUS_USAGE;

	const enum status status =
		generator_resolve(&options->generator, &generator);

	if (status != STATUS_OK)
		return status;
	for (enum term term = 0; term < TERM_COUNT; term++)
		sheet.given.value[term] = NAN;
	if (options->coefficients_path &&
	    !coefficient_file_read(options->coefficients_path, &sheet))
		return STATUS_FAILED;
	drop_foreign_terms(&sheet, options);
	take_options(&sheet.given, options, &generator.datasheet);
	setup->sensors = resolve_sensors(options, &sheet.given);
	setup->given = scaled(sheet.given, (double)generator.series,
			      (double)generator.parallel);
	/* No temperature may then be read from the Voc that is to give beta. */
	if (options->derive)
		setup->given.nameplate.voc_v = NAN;
	choose_procedure(setup, sheet.procedure);
	if (!check_needs(setup) || !check_sensors(setup) ||
	    !resolve_uncertainty(setup))
		return STATUS_USAGE;
	note_unused(setup);
	return STATUS_OK;
}
