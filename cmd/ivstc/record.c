#include "record.h"

#include <string.h>

#include "io/number.h"
#include "io/read/vocabulary.h"
#include "io/read/words.h"
#include "marked_stream.h"
#include "num/array.h"

#define TAG_MEASURED_PMP "measured_pmp_W"
#define TAG_SENSORS "conditions_from"
#define TAG_ESTIMATED "stc_estimated"
#define TAG_ASSUMED "stc_assumed"
#define TAG_MEASURED_UNCERTAINTY "measured_pmp_uncertainty_pct"

#define UNTRANSLATED_PREFIX "untranslated_"
#define PERCENT 100.0

enum { UNCERTAINTY_DIGITS = 3, COEFFICIENT_DIGITS = 5 };

/* True of the measurement, but not of the translated curve. */
static const char *const untrue_tags[] = {
	TAG_REF_ISC, TAG_REF_VOC,     TAG_MODULE_TEMP,
	TAG_VOC_PRE, TAG_CAPACITANCE, COLUMN_EXTRAPOLATED,
};

static const char *const term_tags[TERM_COUNT] = {
	"stc_alpha_AK",	  "stc_beta_VK",   "stc_gamma_pctK", "stc_rs_ohm",
	"stc_kappa_ohmK", "stc_b1",	   "stc_b2",	     "stc_b_2009",
	"stc_cells",	  "stc_epsilon_V",
};

static const char *const weight_tags[MOST_ANCHORS] = { "stc_weight1",
						       "stc_weight2",
						       "stc_weight3" };

static const char *const budget_tags[ERROR_COUNT] = {
	"budget_voltage_pct", "budget_current_pct",   "budget_irradiance_pct",
	"budget_temp_pct",    "budget_ref_voc_pct",   "budget_alpha_pct",
	"budget_beta_pct",    "budget_gamma_pct",     "budget_rs_pct",
	"budget_kappa_pct",   "budget_procedure_pct",
};

static void remove_all(struct tags *tags, const char *const *names,
		       size_t count)
{
	for (size_t k = 0; k < count; k++)
		tags_remove(tags, names[k]);
}

/* An instrument's own results, such as "Pmax (W)", but not a nameplate's. */
static bool is_result(const char *name)
{
	struct words words;

	words_split(&words, (struct span){ name, strlen(name) });
	return words.count > 0 &&
	       word_in(words.items->letters,
		       ISC_WORDS " " VOC_WORDS " " RESULT_WORDS) &&
	       !words_have(&words, NOMINAL_WORDS);
}

/* Drop what is untrue, and mark results as those of the measured curve. In a
 * set of columns, each value is the name again. */
static void disown(struct tags *tags, bool are_columns)
{
	struct text name = { 0 };

	remove_all(tags, untrue_tags, COUNT_OF(untrue_tags));
	for (size_t k = 0; k < tags->count; k++) {
		struct tag *const tag = &tags->items[k];

		if (!is_result(tag_name(tags, k)))
			continue;
		text_set(&name, UNTRANSLATED_PREFIX);
		text_add(&name, tag_name(tags, k));
		text_set(&tag->name, text_string(&name));
		if (are_columns)
			text_set(&tag->value, text_string(&name));
		tags->failed |= name.failed || tag->name.failed;
	}
	text_release(&name);
}

static bool is_named_file(const char *path)
{
	return strcmp(path, "-") != 0;
}

static bool is_recorded(const struct stc_setup *setup, enum procedure procedure,
			enum term term)
{
	/* Gamma steers what is estimated from the model. */
	if (term == TERM_GAMMA && !isnan(setup->given.value[term]) &&
	    estimate_needs_fit(procedure, &setup->given))
		return true;
	return procedure_uses(procedure, term);
}

/* Without a figure of the tracer, that of the measured Pmp is unknown. */
static bool has_tracer_figures(const struct stc_setup *setup)
{
	const double *const figures = setup->options->figures;

	return !isnan(figures[ERROR_VOLTAGE]) || !isnan(figures[ERROR_CURRENT]);
}

static void add_uncertainty_columns(const struct stc_setup *setup,
				    struct columns *columns)
{
	if (!setup->has_uncertainty)
		return;
	columns_add(columns, TAG_MEASURED_UNCERTAINTY);
	columns_add(columns, TAG_UNCERTAINTY);
	for (enum error_source source = 0; source < ERROR_COUNT; source++)
		if (setup->options->budget && setup->deviations[source] > 0)
			columns_add(columns, budget_tags[source]);
}

void record_columns(const struct stc_setup *setup, struct columns *columns)
{
	const struct string_list *const files = &setup->options->input.files;
	const bool has_sensors = tags_get(&columns->names, TAG_REF_ISC) ||
				 tags_get(&columns->names, TAG_REF_VOC) ||
				 tags_get(&columns->names, TAG_MODULE_TEMP);

	columns->timed = false;
	disown(&columns->names, true);
	if (setup->options->input.files_from)
		columns_add(columns, TAG_FILE);
	for (size_t k = 0; k < files->count; k++)
		if (is_named_file(files->items[k]))
			columns_add(columns, TAG_FILE);
	columns_add(columns, TAG_IRRADIANCE);
	columns_add(columns, TAG_CELL_TEMP);
	columns_add(columns, TAG_MEASURED_IRRADIANCE);
	columns_add(columns, TAG_MEASURED_CELL_TEMP);
	columns_add(columns, TAG_MEASURED_PMP);
	if (has_sensors)
		columns_add(columns, TAG_SENSORS);
	columns_add(columns, TAG_PROCEDURE);
	for (enum term term = 0; term < TERM_COUNT; term++)
		if (is_recorded(setup, setup->procedure, term))
			columns_add(columns, term_tags[term]);
	if (procedure_uses(setup->procedure, TERM_ALPHA)) {
		columns_add(columns, TAG_ESTIMATED);
		columns_add(columns, TAG_ASSUMED);
	}
	add_uncertainty_columns(setup, columns);
}

void record_file(struct sweep *sweep)
{
	const char *const named = tags_get(&sweep->tags, TAG_FILE);

	if (!(named && *named) && is_named_file(text_string(&sweep->file)))
		tags_set(&sweep->tags, TAG_FILE, text_string(&sweep->file));
}

/* What an earlier translation said of itself. */
static void forget_translation(struct tags *tags)
{
	static const char *const names[] = { TAG_ESTIMATED, TAG_ASSUMED,
					     TAG_UNCERTAINTY };

	remove_all(tags, names, COUNT_OF(names));
	remove_all(tags, weight_tags, COUNT_OF(weight_tags));
	remove_all(tags, term_tags, COUNT_OF(term_tags));
	remove_all(tags, budget_tags, COUNT_OF(budget_tags));
}

void record_move(struct sweep *sweep, enum procedure procedure,
		 const struct specimen *specimen, struct conditions target)
{
	struct tags *const tags = &sweep->tags;
	const struct conditions from = specimen->conditions;

	if (sweep_is_translated(sweep)) {
		flags_set(&sweep->flags, FLAG_RETRANSLATED);
		forget_translation(tags);
	} else {
		tags_set_number(tags, TAG_MEASURED_IRRADIANCE,
				from.irradiance_wm2);
		tags_set_number(tags, TAG_MEASURED_CELL_TEMP, from.cell_temp_c);
		tags_set_number(tags, TAG_MEASURED_PMP, specimen->points.pmp_w);
	}
	disown(tags, false);
	record_file(sweep);
	tags_set_number(tags, TAG_IRRADIANCE, target.irradiance_wm2);
	tags_set_number(tags, TAG_CELL_TEMP, target.cell_temp_c);
	tags_set(tags, TAG_PROCEDURE, procedure_name(procedure));
	if (specimen->is_stepped)
		flags_set(&sweep->flags, FLAG_STEPS_TRANSLATED);
}

static void set_rounded(struct tags *tags, const char *name, double value,
			int digits)
{
	char number[NUMBER_SIZE];

	number_format(number, value, digits);
	tags_set(tags, name, number);
}

void record_weights(struct sweep *sweep, struct columns *columns,
		    const struct mixture *mixture)
{
	for (size_t k = 0; k < mixture->count && k < MOST_ANCHORS; k++) {
		columns_add(columns, weight_tags[k]);
		set_rounded(&sweep->tags, weight_tags[k], mixture->weights[k],
			    COEFFICIENT_DIGITS);
	}
}

static void add_item(struct text *list, const char *item)
{
	if (list->length)
		text_add_char(list, ';');
	text_add(list, item);
}

static void set_list(struct tags *tags, const char *name, struct text *list)
{
	if (list->length)
		tags_set(tags, name, text_string(list));
	tags->failed |= list->failed;
	text_release(list);
}

static void record_sensors(struct tags *tags, const struct sensed *sensed)
{
	struct text list = { 0 };

	if (sensed->by_reference)
		add_item(&list, TAG_REF_ISC);
	if (sensed->thermometer == THERMOMETER_REFERENCE)
		add_item(&list, TAG_REF_VOC);
	if (sensed->thermometer == THERMOMETER_BACK)
		add_item(&list, TAG_MODULE_TEMP);
	set_list(tags, TAG_SENSORS, &list);
}

static void record_coefficients(struct tags *tags,
				const struct stc_setup *setup,
				const struct translation *translation)
{
	const struct coefficients *const c = &translation->coefficients;
	const double scales[] = { c->isc_a, c->voc_v, PERCENT };
	struct text estimated = { 0 }, assumed = { 0 };

	for (enum term term = 0; term < TERM_COUNT; term++) {
		if (!is_recorded(setup, translation->procedure, term))
			continue;
		set_rounded(tags, term_tags[term],
			    c->value[term] *
				    (term <= TERM_GAMMA ? scales[term] : 1),
			    COEFFICIENT_DIGITS);
		if (c->origin[term] != ORIGIN_GIVEN)
			add_item(c->origin[term] == ORIGIN_ESTIMATED
					 ? &estimated
					 : &assumed,
				 term_name(term));
	}
	set_list(tags, TAG_ESTIMATED, &estimated);
	set_list(tags, TAG_ASSUMED, &assumed);
}

static void record_uncertainty(struct tags *tags, const struct stc_setup *setup,
			       const struct rating *rating)
{
	const struct budget budget =
		uncertainty_budget(rating, setup->deviations);

	if (has_tracer_figures(setup))
		set_rounded(tags, TAG_MEASURED_UNCERTAINTY,
			    PERCENT * budget.measured, UNCERTAINTY_DIGITS);
	set_rounded(tags, TAG_UNCERTAINTY, PERCENT * budget.translated,
		    UNCERTAINTY_DIGITS);
	for (enum error_source source = 0; source < ERROR_COUNT; source++)
		if (setup->options->budget && setup->deviations[source] > 0)
			tags_set_number(tags, budget_tags[source],
					round(1e4 * budget.share[source]) /
						PERCENT);
}

void record_translation(struct sweep *sweep, const struct stc_setup *setup,
			const struct intake *intake,
			const struct translation *translation)
{
	/* A second step knows too little of the first to state the whole. */
	if (setup->has_uncertainty && !sweep_is_translated(sweep))
		record_uncertainty(&sweep->tags, setup,
				   &(struct rating){ translation, &setup->given,
						     &intake->sensors,
						     &intake->readings });
	record_move(sweep, translation->procedure, &translation->specimen,
		    translation->target);
	record_sensors(&sweep->tags, &intake->sensed);
	record_coefficients(&sweep->tags, setup, translation);
	if (is_large_jump(translation->specimen.conditions,
			  translation->target))
		flags_set(&sweep->flags, FLAG_LARGE_JUMP);
	if (translation_hangs_on_shunt(translation))
		flags_set(&sweep->flags, FLAG_SHUNT_TRANSLATED);
}
