#include "rows.h"

#include "io/number.h"

enum { ROUGH_DIGITS = 3, FIT_DIGITS = 9 };

static void add_identity(struct row *row, const struct subject *subject)
{
	row_text(row, "file", text_string(&subject->sweep->file));
	row_text(row, "sweep", text_string(&subject->sweep->label));
	row_carried(row, subject->columns, &subject->sweep->tags);
}

static double count_if(bool is_known, size_t count)
{
	return is_known ? (double)count : NAN;
}

static void add_key_points(struct row *row, const struct analysis *analysis)
{
	const struct key_points *const points = &analysis->points;

	row_number(row, "isc_A", points->isc_a);
	row_number(row, "voc_V", points->voc_v);
	row_number(row, "imp_A", points->imp_a);
	row_number(row, "vmp_V", points->vmp_v);
	row_number(row, "pmp_W", points->pmp_w);
	row_number(row, "ff", fill_factor(points));
	row_number(row, "steps",
		   count_if(analysis->has_curve, analysis->steps));
	row_number(row, "peaks",
		   count_if(analysis->peak_count > 0, analysis->peak_count));
}

static void add_shape(struct row *row, const struct findings *findings)
{
	const struct analysis *const analysis = &findings->assessment.analysis;
	const struct key_points *const points = &analysis->points;
	struct text diagnosis = { 0 };

	text_add_diagnosis(&diagnosis, &findings->assessment.diagnosis);
	row_text(row, "diagnosis", text_string(&diagnosis));
	text_release(&diagnosis);
	row_number(row, "efficiency", findings->assessment.efficiency);
	row_number(row, "current_ratio", points->imp_a / points->isc_a);
	row_number(row, "voltage_ratio", points->vmp_v / points->voc_v);
	row_number(row, "r_sc_ohm", analysis->r_sc_ohm);
	row_number(row, "r_oc_ohm", analysis->r_oc_ohm);
	row_number(row, "rs_green_ohm", findings->green_ohm);
}

static void add_measurement(struct row *row,
			    const struct assessment *assessment)
{
	const struct analysis *const analysis = &assessment->analysis;
	const struct timing *const timing = &assessment->timing;

	row_digits(row, "samples_used", (double)analysis->curve.count,
		   EXACT_DIGITS);
	row_digits(row, "noise_A",
		   analysis->has_curve ? analysis->scale.noise_a : NAN,
		   ROUGH_DIGITS);
	row_digits(row, "noise_V",
		   analysis->has_curve ? analysis->scale.noise_v : NAN,
		   ROUGH_DIGITS);
	row_number(row, "sweep_time_s", timing->sweep_time_s);
	row_number(row, "inrush_time_s", timing->inrush_time_s);
	row_number(row, "load_capacitance_F", timing->load_f);
	row_digits(row, "suggested_capacitance_F", timing->better_f,
		   ROUGH_DIGITS);
}

static void add_comparison(struct row *row, const struct diagnosis *diagnosis)
{
	row_number(row, "expected_isc_A", diagnosis->expected.isc_a);
	row_number(row, "expected_voc_V", diagnosis->expected.voc_v);
	row_number(row, "expected_imp_A", diagnosis->expected.imp_a);
	row_number(row, "expected_vmp_V", diagnosis->expected.vmp_v);
	row_number(row, "expected_pmp_W", diagnosis->expected.pmp_w);
	row_number(row, "performance_factor", diagnosis->performance_factor);
	row_digits(row, "missing_substrings", diagnosis->missing_substrings,
		   ROUGH_DIGITS);
}

static void add_parameter(struct row *row, const char *name, double value,
			  const char *error_name, double error)
{
	row_digits(row, name, value, FIT_DIGITS);
	row_digits(row, error_name, error, ROUGH_DIGITS);
}

static void add_fit(struct row *row, const struct subject *subject)
{
	const struct fit *const fit = &subject->findings->fit;
	const struct diode *const diode = &fit->diode, *const error =
							       &fit->error;
	const double thermal_v = subject->findings->thermal_v;
	const bool is_implicit = subject->settings->objective == FIT_IMPLICIT;

	add_parameter(row, "iph_A", diode->iph_a, "iph_se_A", error->iph_a);
	add_parameter(row, "i0_A", diode->i0_a, "i0_se_A", error->i0_a);
	add_parameter(row, "rs_ohm", diode->rs_ohm, "rs_se_ohm", error->rs_ohm);
	add_parameter(row, "rsh_ohm", 1 / diode->gsh_s, "rsh_se_ohm",
		      error->gsh_s / (diode->gsh_s * diode->gsh_s));
	add_parameter(row, "nnsvth_V", diode->nnsvth_v, "nnsvth_se_V",
		      error->nnsvth_v);
	add_parameter(row, "ideality", diode->nnsvth_v / thermal_v,
		      "ideality_se", error->nnsvth_v / thermal_v);
	if (subject->settings->fit_model == FIT_DOUBLE) {
		add_parameter(row, "i02_A", fit->i02_a, "i02_se_A",
			      fit->i02_error_a);
		add_parameter(row, "nnsvth2_V", fit->nnsvth2_v, "nnsvth2_se_V",
			      fit->nnsvth2_error_v);
		add_parameter(row, "ideality2", fit->nnsvth2_v / thermal_v,
			      "ideality2_se", fit->nnsvth2_error_v / thermal_v);
	}
	row_number(row, "rmse_A", fit->rmse_a);
	row_text(row, "rmse_kind",
		 fit->valid ? fit_objective_names[is_implicit ? FIT_IMPLICIT
							      : FIT_CURRENT]
			    : NULL);
	row_digits(row, "r2", fit->r2, FIT_DIGITS);
}

static void add_split(struct row *row, const struct subject *subject)
{
	const struct split *const split = &subject->findings->split;
	const double cells = generator_cells(&subject->settings->generator);
	const double per_cell =
		cells / (double)subject->settings->generator.parallel;

	row_number(row, "rising_isc_A", split->rising.isc_a);
	row_number(row, "rising_voc_V", split->rising.voc_v);
	row_number(row, "rising_imp_A", split->rising.imp_a);
	row_number(row, "rising_vmp_V", split->rising.vmp_v);
	row_number(row, "rising_pmp_W", split->rising.pmp_w);
	row_number(row, "rising_ff", fill_factor(&split->rising));
	row_number(row, "falling_isc_A", split->falling.isc_a);
	row_number(row, "falling_voc_V", split->falling.voc_v);
	row_number(row, "falling_imp_A", split->falling.imp_a);
	row_number(row, "falling_vmp_V", split->falling.vmp_v);
	row_number(row, "falling_pmp_W", split->falling.pmp_w);
	row_number(row, "falling_ff", fill_factor(&split->falling));
	row_number(row, "hysteresis_index", split->index);
	row_number(row, "cap0_F", split->cap0_f);
	row_number(row, "cap_slope_FV", split->slope_fv);
	row_digits(row, "cap0_se_F", split->error.cap0_f, ROUGH_DIGITS);
	row_digits(row, "cap_slope_se_FV", split->error.slope_fv, ROUGH_DIGITS);
	row_number(row, "cell_cap0_F", split->cap0_f * per_cell);
	row_number(row, "cell_cap_slope_FV",
		   split->slope_fv * per_cell * cells);
	row_number(row, "dynamic_r2", split->r2);
}

void write_sweep_row(struct row row, const struct subject *subject)
{
	static const char *const verdicts[] = { [VERDICT_NONE] = "",
						[VERDICT_PASS] = "pass",
						[VERDICT_FAIL] = "fail" };
	const struct analyze_settings *const settings = subject->settings;
	const struct findings *const findings = subject->findings;

	add_identity(&row, subject);
	add_key_points(&row, &findings->assessment.analysis);
	row_sweep_flags(&row, subject->sweep);
	add_shape(&row, findings);
	add_measurement(&row, &findings->assessment);
	if (settings->generator.has_model)
		add_comparison(&row, &findings->assessment.diagnosis);
	if (settings->check)
		row_text(&row, "verdict", verdicts[findings->verdict]);
	if (settings->fit_model != OPTION_UNSET)
		add_fit(&row, subject);
	if (settings->hysteresis)
		add_split(&row, subject);
	row_extra(&row, subject->columns, &subject->sweep->tags);
	row_end(&row);
}

static void write_peak_row(struct row row, const struct subject *subject,
			   const struct peak *peak, double number)
{
	const double pmp_w =
		subject->findings->assessment.analysis.points.pmp_w;

	add_identity(&row, subject);
	row_number(&row, "peak", number);
	row_number(&row, "vmp_V", peak->voltage_v);
	row_number(&row, "imp_A", peak->current_a);
	row_number(&row, "pmp_W", peak->power_w);
	row_number(&row, "power_share", peak->power_w / pmp_w);
	row_number(&row, "plateau_A", peak->plateau_a);
	row_digits(&row, "bypassed_share", peak->bypassed, ROUGH_DIGITS);
	row_sweep_flags(&row, subject->sweep);
	row_extra(&row, subject->columns, &subject->sweep->tags);
	row_end(&row);
}

void write_peak_rows(struct row row, const struct subject *subject)
{
	const struct analysis *const analysis =
		&subject->findings->assessment.analysis;
	const struct peak none = { NAN, NAN, NAN, NAN, NAN };

	if (analysis->peak_count == 0)
		write_peak_row(row, subject, &none, NAN);
	for (size_t k = 0; k < analysis->peak_count; k++)
		write_peak_row(row, subject, &analysis->peaks[k],
			       (double)k + 1);
}
