#include "options.h"

#include "cli/output.h"
#include "num/stats.h"

#define AT(member) offsetof(struct size_options, member)

#define DEFAULT_PMP_ERROR 0.005
#define CHART_TIME_S 0.2 /* that of Mahmoud's chart */

const char *const size_method_names[] = {
	[METHOD_MODEL] = "model",
	[METHOD_SETTLING] = "settling",
	[METHOD_TWO_SEGMENT] = "two-segment",
	[METHOD_TIME_CONSTANT] = "time-constant",
	[METHOD_ALL] = "all",
	NULL,
};

/* Each has twice the values of the one before. */
static const char *const e_series_names[] = { "E3", "E6", "E12", "E24", NULL };

static const struct option_spec sweep_options[] = {
	{ "time", OPTION_QUANTITY, AT(request.time_s), "TIME",
	  "find the capacitor for this sweep time", .unit = UNIT_SECOND,
	  .least = 1e-6, .most = 1e5 },
	{ "capacitance", OPTION_QUANTITY, AT(request.capacitance_f), "C",
	  "find the sweep time of this capacitor", .unit = UNIT_FARAD,
	  .least = 1e-12, .most = 1e4 },
	{ "sample-rate", OPTION_QUANTITY, AT(request.sample_rate_hz), "RATE",
	  "with --samples, gives the time", .unit = UNIT_HERTZ, .least = 1e-3,
	  .most = 1e9 },
	{ "samples", OPTION_COUNT, AT(samples), "N", "in a sweep", .least = 2,
	  .most = 1e9 },
	{ "method", OPTION_CHOICE, AT(method), "METHOD", "of timing the charge",
	  .preset = "model", .choices = size_method_names },
	{ "voc-share", OPTION_QUANTITY, AT(request.voc_share), "SHARE",
	  "of Voc at which a sweep ends (default 98%)", .unit = UNIT_SHARE,
	  .least = 0.5, .most = 0.9999 },
	{ "saturation-current", OPTION_QUANTITY, AT(request.saturation_a),
	  "CURRENT", "I0 of one module, for the dI/dt of settling",
	  .unit = UNIT_AMPERE, .positive = true },
	{ "e-series", OPTION_CHOICE, AT(e_series), "SERIES",
	  "fit the nearest standard value", .choices = e_series_names },
	{ "bank", OPTION_FILE, AT(bank_path), "FILE",
	  "fit units from this CSV of capacitance_F,count", .letter = 0 },
	{ 0 },
};

static const struct option_spec condition_options[] = {
	{ "irradiance", OPTION_QUANTITIES, AT(irradiance_wm2), "G[,G...]",
	  "one value, one per module or one per substring",
	  .unit = UNIT_IRRADIANCE, .most = 1e6 },
	{ "irradiance-range", OPTION_QUANTITIES, AT(irradiance_range_wm2),
	  "LOW,HIGH", "one capacitor for all this light",
	  .unit = UNIT_IRRADIANCE, .least = LEAST_LIGHT_WM2, .most = 1e6 },
	{ "cell-temp", OPTION_QUANTITY, AT(cell_temp_c), "TEMP",
	  "of the cells, in °C", .unit = UNIT_CELSIUS, .least = -100,
	  .most = 150 },
	{ "min-temp", OPTION_QUANTITY, AT(min_temp_c), "TEMP",
	  "the coldest cells, for the ratings", .preset = "-25",
	  .unit = UNIT_CELSIUS, .least = -100, .most = 150 },
	{ 0 },
};

static const struct option_spec limit_options[] = {
	{ "max-dv-dt", OPTION_QUANTITY, AT(request.max_dv_dt_vs), "RATE",
	  "that the instrument can follow, such as 25V/s",
	  .unit = UNIT_VOLT_PER_SECOND, .least = 1e-6, .most = 1e12 },
	{ "max-di-dt", OPTION_QUANTITY, AT(request.max_di_dt_as), "RATE",
	  "likewise, such as 4A/s", .unit = UNIT_AMPERE_PER_SECOND,
	  .least = 1e-9, .most = 1e12 },
	{ "max-pmp-error", OPTION_QUANTITY, AT(request.max_pmp_error), "SHARE",
	  "from the cells' capacitance (default 0.5%)", .unit = UNIT_SHARE,
	  .least = 1e-4, .most = 0.1 },
	{ 0 },
};

static const struct option_spec circuit_options[] = {
	{ "cable-resistance", OPTION_QUANTITY, AT(request.cable_ohm), "R",
	  "between generator and load, both ways", .preset = "0",
	  .unit = UNIT_OHM, .most = 1e6 },
	{ "precharge", OPTION_QUANTITY, AT(request.precharge_v), "VOLTAGE",
	  "on the capacitor at the start", .preset = "0", .unit = UNIT_VOLT,
	  .least = -1e5, .most = 1e5 },
	{ "adc-range", OPTION_QUANTITY, AT(request.adc_range_v), "VOLTAGE",
	  "full scale of the converter", .preset = "3.3V", .unit = UNIT_VOLT,
	  .least = 1e-3, .most = 1e4 },
	{ "shunt-voltage", OPTION_QUANTITY, AT(request.shunt_v), "VOLTAGE",
	  "across the shunt at full scale", .preset = "100mV",
	  .unit = UNIT_VOLT, .least = 1e-4, .most = 1e4 },
	{ "discharge-time", OPTION_QUANTITY, AT(request.discharge_time_s),
	  "TIME", "find the resistor that empties it to 1% in this time",
	  .preset = "500ms", .unit = UNIT_SECOND, .least = 1e-6, .most = 1e6 },
	{ "discharge-resistance", OPTION_QUANTITY, AT(request.discharge_ohm),
	  "R", "use this resistor instead", .unit = UNIT_OHM, .positive = true,
	  .most = 1e9 },
	{ "safe-voltage", OPTION_QUANTITY, AT(request.safe_v), "VOLTAGE",
	  "below which the capacitor may be touched", .preset = "30V",
	  .unit = UNIT_VOLT, .positive = true },
	{ 0 },
};

static const struct option_spec chart_options[] = {
	{ "chart", OPTION_SWITCH, AT(chart), NULL,
	  "write the capacitance chart, for ivplot", .letter = 0 },
	{ 0 },
};

static const struct option_group groups[] = {
	{ "Sweep", sweep_options, 0 },
	{ GENERATOR_TITLE, generator_options, AT(generator) },
	{ NULL, capacitance_options, AT(capacitance) },
	{ "Conditions", condition_options, 0 },
	{ "Limits (alone, they give the least capacitor)", limit_options, 0 },
	{ "Circuit", circuit_options, 0 },
	{ "Output", chart_options, 0 },
	{ NULL, format_options, AT(format) },
	{ 0 },
};

const struct program size_program = {
	.name = "ivsize",
	.operands = "[FILE]...",
	.summary = "Size the capacitor of an I-V tracer, and the parts around "
		   "it. Each row of a FILE is a generator, with isc_A and "
		   "voc_V.",
	.examples = "ivsize --isc 9.2 --voc 38 --time 100ms\n"
		    "ivsize --isc 9.2 --voc 38 --series 20 --capacitance 1mF\n"
		    "ivanalyze last.csv | ivsize --time 100ms -\n"
		    "ivsize --chart | ivplot\n",
	.groups = groups,
};

static bool resolve_goal(struct size_options *options)
{
	struct design_request *const request = &options->request;
	const double window_s = request->samples / request->sample_rate_hz;
	const bool limited = !isnan(request->max_dv_dt_vs) ||
			     !isnan(request->max_di_dt_as) ||
			     !isnan(request->max_pmp_error);

	if (!isnan(request->time_s) && !isnan(request->capacitance_f)) {
		diag("--time gives the capacitor and --capacitance the time; "
		     "give one of them");
		return false;
	}
	if (fabs(request->time_s / window_s - 1) > 0.01) {
		diag("--samples at that --sample-rate take %g s, not the %g s "
		     "of --time; give two of the three",
		     window_s, request->time_s);
		return false;
	}
	if (!isnan(request->capacitance_f))
		return true;
	request->time_s = known_or(request->time_s, window_s);
	if (options->chart)
		request->time_s = known_or(request->time_s, CHART_TIME_S);
	if (!isnan(request->time_s) || limited)
		return true;
	diag("there is nothing to size for; give --time, --capacitance, "
	     "--sample-rate with --samples, or a limit such as --max-dv-dt");
	return false;
}

/* What is wrong with this combination of options, or NULL. */
static const char *conflict(const struct size_options *options)
{
	const struct design_request *const request = &options->request;
	const struct quantity_list *const range =
		&options->irradiance_range_wm2;

	if (options->e_series != OPTION_UNSET && options->bank_path)
		return "--e-series and --bank both choose the capacitor; give "
		       "one of them";
	if (range->count &&
	    (range->count != 2 || range->values[0] > range->values[1]))
		return "--irradiance-range takes the low and then the high "
		       "value; write it as 200,1100";
	if (range->count && options->irradiance_wm2.count == 1)
		return "--irradiance and --irradiance-range both set the "
		       "light; give one of them";
	if (!isnan(request->max_pmp_error) &&
	    !cell_stores_charge(&options->cell))
		return "--max-pmp-error needs the cells' capacitance; give "
		       "--cell-capacitance or --carrier-lifetime";
	if (!isnan(request->max_di_dt_as) &&
	    options->method == METHOD_TIME_CONSTANT)
		return "--method time-constant knows no dI/dt; use another "
		       "method with --max-di-dt";
	if (options->chart && options->method == METHOD_ALL)
		return "a chart shows one method; choose it with --method";
	if (options->chart && !isnan(request->capacitance_f))
		return "a chart shows every capacitance for one sweep time; "
		       "give --time instead of --capacitance";
	return NULL;
}

bool size_options_resolve(struct size_options *options)
{
	struct design_request *const request = &options->request;

	request->samples = options->samples ? (double)options->samples : NAN;
	request->voc_share = known_or(request->voc_share, DEFAULT_VOC_SHARE);
	request->e_series =
		options->e_series == OPTION_UNSET ? 0 : 3 << options->e_series;
	request->bank_rating_v = NAN;
	if (!capacitance_resolve(&options->capacitance, &options->cell))
		return false;

	const char *const message = conflict(options);

	if (message) {
		diag("%s", message);
		return false;
	}
	if (!resolve_goal(options))
		return false;
	request->max_pmp_error =
		known_or(request->max_pmp_error, DEFAULT_PMP_ERROR);
	return true;
}
