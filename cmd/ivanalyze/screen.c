#include "screen.h"

#include <string.h>

#include "io/escape.h"
#include "io/number.h"

enum { WIDTH = 78, INDENT = 2, LABEL_WIDTH = 12, CELL_WIDTH = 22, DIGITS = 4 };

/* A labelled line of up to three readings; what is unknown takes no room. */
struct panel {
	struct text *out;
	const char *label;
	size_t cells;
};

static bool open_cell(struct panel *panel, const char *name, double value)
{
	enum { CELLS_PER_LINE = 3 };

	if (!isfinite(value))
		return false;
	if (panel->cells == 0)
		text_printf(panel->out, "%*s%s", INDENT, "", panel->label);
	else
		text_add_char(panel->out,
			      panel->cells % CELLS_PER_LINE ? ' ' : '\n');
	text_pad(panel->out,
		 INDENT + LABEL_WIDTH +
			 panel->cells++ % CELLS_PER_LINE * CELL_WIDTH);
	text_printf(panel->out, "%-4s ", name);
	return true;
}

static void show(struct panel *panel, const char *name, double value,
		 const char *unit)
{
	if (open_cell(panel, name, value))
		text_add_quantity(panel->out, value, unit, DIGITS);
}

static void show_share(struct panel *panel, const char *name, double share)
{
	if (open_cell(panel, name, share))
		text_printf(panel->out, "%.1f %%", 100 * share);
}

static void show_count(struct panel *panel, const char *name, double count)
{
	if (open_cell(panel, name, count))
		text_printf(panel->out, "%.0f", count);
}

static void close_panel(const struct panel *panel)
{
	if (panel->cells)
		text_add_char(panel->out, '\n');
}

static void add_plain(struct text *out, const char *string)
{
	escape_display(out, string, strlen(string));
}

/* Readings and ivstc's coefficients do not name a sweep. */
static bool is_label(const char *name)
{
	return !column_unit(name, NULL) &&
	       strcmp(name, TAG_IRRADIANCE_DRIFT) != 0 &&
	       strncmp(name, "stc_", strlen("stc_")) != 0;
}

static void write_heading(struct text *out, const struct sweep *sweep)
{
	const char *const file = text_string(&sweep->file);
	struct text heading = { 0 };

	if (strcmp(file, "-") != 0) {
		add_plain(&heading, file);
		text_add(&heading, ", ");
	}
	text_add(&heading, heading.length ? "sweep " : "Sweep ");
	add_plain(&heading, text_string(&sweep->label));
	for (size_t k = 0; k < sweep->tags.count; k++) {
		const char *const name = tag_name(&sweep->tags, k);

		if (!*tag_value(&sweep->tags, k) || !is_label(name))
			continue;
		text_add(&heading, ", ");
		if (strcmp(name, TAG_SOURCE) != 0 &&
		    strcmp(name, TAG_TIMESTAMP) != 0) {
			add_plain(&heading, name);
			text_add_char(&heading, ' ');
		}
		add_plain(&heading, tag_value(&sweep->tags, k));
	}
	text_add_wrapped(out, text_string(&heading), INDENT, WIDTH);
	text_add(out, "\n\n");
	text_release(&heading);
}

static void show_conditions(struct text *out, const char *label,
			    struct conditions conditions)
{
	struct panel panel = { out, label, 0 };

	if (open_cell(&panel, "G", conditions.irradiance_wm2))
		text_printf(out, "%.0f W/m²", conditions.irradiance_wm2);
	if (open_cell(&panel, "Tc", conditions.cell_temp_c))
		text_printf(out, "%.1f °C", conditions.cell_temp_c);
	close_panel(&panel);
}

static void show_points(struct text *out, const char *label,
			const struct key_points *points)
{
	struct panel panel = { out, label, 0 };

	show(&panel, "Pmp", points->pmp_w, "W");
	show(&panel, "Vmp", points->vmp_v, "V");
	show(&panel, "Imp", points->imp_a, "A");
	show_share(&panel, "FF", fill_factor(points));
	show(&panel, "Voc", points->voc_v, "V");
	show(&panel, "Isc", points->isc_a, "A");
	close_panel(&panel);
}

static void show_curve(struct text *out, const struct subject *subject)
{
	const struct assessment *const assessment =
		&subject->findings->assessment;
	const struct analysis *const analysis = &assessment->analysis;
	const struct tags *const tags = &subject->sweep->tags;
	const double uncertainty_pct = tags_number(tags, TAG_UNCERTAINTY);
	const bool is_translated = sweep_is_translated(subject->sweep);
	struct panel rating = { out, "Rating", 0 }, sweep = { out, "Sweep", 0 };

	show_points(out, is_translated ? "Translated" : "Curve",
		    &analysis->points);
	show_points(out, "Expected", &assessment->diagnosis.expected);
	show_share(&rating, "performance",
		   assessment->diagnosis.performance_factor);
	show_share(&rating, "efficiency", assessment->efficiency);
	if (open_cell(&rating, "Pmp ±", uncertainty_pct))
		text_printf(out, "%.1f %%", uncertainty_pct);
	close_panel(&rating);
	show_conditions(out, "Conditions", assessment->conditions);
	show_conditions(out, "Measured at",
			(struct conditions){
				tags_number(tags, TAG_MEASURED_IRRADIANCE),
				tags_number(tags, TAG_MEASURED_CELL_TEMP) });
	for (size_t k = 0; k < analysis->peak_count && analysis->peak_count > 1;
	     k++) {
		struct panel peak = { out, k ? "" : "Peaks", 0 };

		show(&peak, "P", analysis->peaks[k].power_w, "W");
		show(&peak, "V", analysis->peaks[k].voltage_v, "V");
		show_share(&peak, "bypassed", analysis->peaks[k].bypassed);
		close_panel(&peak);
	}
	show_count(&sweep, "samples", (double)analysis->curve.count);
	show(&sweep, "time", assessment->timing.sweep_time_s, "s");
	show(&sweep, "load", assessment->timing.load_f, "F");
	show(&sweep, "use instead", assessment->timing.better_f, "F");
	close_panel(&sweep);
}

static void show_fit(struct text *out, const struct subject *subject)
{
	static const char *const labels[] = { [FIT_IDEAL] = "Ideal diode",
					      [FIT_SINGLE] = "One diode",
					      [FIT_DOUBLE] = "Two diodes" };
	const struct fit *const fit = &subject->findings->fit;
	const double thermal_v = subject->findings->thermal_v;
	struct panel panel = { out, labels[subject->settings->fit_model], 0 };

	show(&panel, "Iph", fit->diode.iph_a, "A");
	show(&panel, "Rs", fit->diode.rs_ohm, "Ω");
	show(&panel, "Rsh", 1 / fit->diode.gsh_s, "Ω");
	show(&panel, "I0", fit->diode.i0_a, "A");
	show(&panel, "nNsVth", fit->diode.nnsvth_v, "V");
	show(&panel, "n", fit->diode.nnsvth_v / thermal_v, "");
	show(&panel, "I02", fit->i02_a, "A");
	show(&panel, "nNsVth2", fit->nnsvth2_v, "V");
	show(&panel, "n2", fit->nnsvth2_v / thermal_v, "");
	if (open_cell(&panel, "R²", fit->r2))
		text_printf(out, "%.6f", fit->r2);
	show(&panel,
	     subject->settings->objective == FIT_IMPLICIT ? "implicit RMSE"
							  : "RMSE",
	     fit->rmse_a, "A");
	close_panel(&panel);
}

static void show_split(struct text *out, const struct split *split)
{
	struct panel panel = { out, "Hysteresis", 0 };

	show_points(out, "Rising", &split->rising);
	show_points(out, "Falling", &split->falling);
	show_share(&panel, "index", split->index);
	show(&panel, "dq/dv", split->cap0_f, "F");
	show(&panel, "slope", split->slope_fv, "F/V");
	show(&panel, "R²", split->r2, "");
	close_panel(&panel);
}

static void write_paragraph(struct text *out, const char *lead,
			    const char *words)
{
	text_printf(out, "%*s%s", INDENT, "", lead);
	text_add_wrapped(out, words, 2 * INDENT, WIDTH);
	text_add_char(out, '\n');
}

static void write_diagnosis(struct text *out, const struct subject *subject)
{
	const struct diagnosis *const diagnosis =
		&subject->findings->assessment.diagnosis;
	const double per_module = (double)datasheet_substrings(
		&subject->settings->generator.datasheet);
	const double missing = diagnosis->missing_substrings;
	bool is_healthy = diagnosis->is_complete;

	if (subject->findings->verdict != VERDICT_NONE)
		text_printf(out, "  %s: Pmp is %s %g %% of the expected.\n",
			    subject->findings->verdict == VERDICT_PASS ? "PASS"
								       : "FAIL",
			    subject->findings->verdict == VERDICT_PASS
				    ? "within"
				    : "not within",
			    100 * subject->settings->tolerance);
	for (enum deviation k = 0; k < DEVIATION_COUNT; k++) {
		if (!diagnosis->found[k])
			continue;
		is_healthy = false;
		write_paragraph(out, "* ", deviation_causes(k));
		if (k == DEVIATION_LOW_VOLTAGE)
			text_printf(
				out,
				"    It is short by about %.1f substrings, or "
				"%.1f modules.\n",
				missing, missing / per_module);
	}
	if (is_healthy)
		write_paragraph(
			out, "",
			"The curve has the size and shape that it should.");
}

void write_warnings(struct text *out, const struct flags *flags)
{
	struct text words = { 0 };

	for (enum flag flag = 0; flag < FLAG_COUNT; flag++) {
		if (!flags_has(flags, flag))
			continue;
		text_clear(&words);
		text_printf(&words, "%s [%s]", flag_advice(flag),
			    flag_name(flag));
		write_paragraph(out, "! ", text_string(&words));
	}
	text_release(&words);
}

void write_screen(struct text *out, const struct subject *subject)
{
	const struct sweep *const sweep = subject->sweep;
	struct flags flags = sweep->flags;

	write_heading(out, sweep);
	show_curve(out, subject);
	if (subject->settings->fit_model != OPTION_UNSET)
		show_fit(out, subject);
	if (subject->settings->hysteresis)
		show_split(out, &subject->findings->split);
	text_add_char(out, '\n');

	const size_t start = out->length;

	write_diagnosis(out, subject);
	if (subject->findings->assessment.diagnosis.found[DEVIATION_STEPS])
		flags_clear(&flags, FLAG_STEPPED); /* it has just been said */
	write_warnings(out, &flags);
	if (sweep->foreign_flags.length) {
		text_add(out, "  ! Also flagged: ");
		add_plain(out, text_string(&sweep->foreign_flags));
		text_add_char(out, '\n');
	}
	if (out->length > start)
		text_add_char(out, '\n');
}
