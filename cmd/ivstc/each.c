#include <stdlib.h>

#include "jobs.h"
#include "key_table.h"
#include "marked_stream.h"
#include "record.h"

/* Outside these, --cells is of another device and its beta would be absurd. */
#define LEAST_CELL_V 0.4
#define MOST_CELL_V 0.85

/* Of the datasheet's Isc: more than light on the rear side adds. */
#define MOST_ISC_SHARE 1.35

/* Conditions as they are written and read back. */
#define SAME_SHARE 1e-6
#define SAME_K 1e-4

/* What is said once in a run, at the first sweep to which it applies. */
struct remarks {
	bool doubts[TERM_COUNT];
	struct plausibility reasons[TERM_COUNT];
	const char *misfit; /* "Isc" or "Voc", if unlike the datasheet's */
	double misfit_share;
	bool was_there; /* it had already been translated to the target */
};

struct run {
	const struct stc_setup *setup;
	const struct columns *columns;
	struct remarks said;
};

struct translator {
	struct intake intake;
	struct marks marks;
};

/* The file comes first, and so leaves the tags. */
static void write_power(struct text *out, const struct run *run, bool header,
			struct sweep *sweep, double pmp_w)
{
	struct row row = row_begin(out, run->setup->format, header);
	const char *const file = tags_get(&sweep->tags, TAG_FILE);

	row_text(&row, TAG_FILE, file && *file ? file : "-");
	tags_remove(&sweep->tags, TAG_FILE);
	row_text(&row, "sweep", text_string(&sweep->label));
	row_carried(&row, run->columns, &sweep->tags);
	row_number(&row, "pmp_W", pmp_w);
	row_sweep_flags(&row, sweep);
	row_extra(&row, run->columns, &sweep->tags);
	row_end(&row);
}

static void begin(void *context, const struct sweep *first,
		  struct columns *columns, struct text *out)
{
	struct run *const run = context;

	(void)first;
	run->columns = columns;
	record_columns(run->setup, columns);
	if (run->setup->procedure != PROCEDURE_POWER) {
		marked_write_header(out, columns, run->setup->format);
		return;
	}
	tags_remove(&columns->names, TAG_FILE);

	write_power(out, run, true, &(struct sweep){ 0 }, NAN);
}

/* A shift of the current would lift a shaded step as much as a lit one. */
static enum procedure procedure_for(const struct stc_setup *setup,
				    const struct specimen *specimen)
{
	return specimen->is_stepped && setup->procedure != PROCEDURE_POWER
		       ? PROCEDURE_STEPPED
		       : setup->procedure;
}

/* Whether the procedure takes its beta from the number of cells. */
static bool leans_on_cells(const struct translation *translation)
{
	return translation->procedure == PROCEDURE_4 ||
	       (procedure_uses(translation->procedure, TERM_BETA) &&
		translation->coefficients.origin[TERM_BETA] != ORIGIN_GIVEN);
}

/* Gamma steers whatever is estimated from the diode model. */
static bool has_effect(const struct translation *translation, enum term term)
{
	if (term == TERM_CELLS)
		return leans_on_cells(translation);
	return term == TERM_GAMMA ||
	       procedure_uses(translation->procedure, term);
}

/* The user's coefficients are questioned, but used. */
static void find_doubts(const struct translation *translation,
			struct batch_item *item)
{
	const struct coefficients *const c = &translation->coefficients;
	struct remarks *const remarks = item->result;

	for (enum term term = 0; term < TERM_COUNT; term++) {
		if (!has_effect(translation, term) ||
		    c->origin[term] != ORIGIN_GIVEN)
			continue;

		const struct plausibility reason =
			term_plausibility(term, c, &translation->specimen);

		remarks->reasons[term] = reason;
		remarks->doubts[term] = reason.value < reason.least ||
					reason.value > reason.most;
		if (remarks->doubts[term])
			flags_set(&item->sweep.flags,
				  FLAG_DOUBTFUL_COEFFICIENT);
	}
}

/* A low Voc may be a fault, which is ivanalyze's to tell; it matters here only
 * if beta is in V/K, and so cannot follow it. */
static void find_misfit(const struct given *given, const struct coefficients *c,
			struct batch_item *item)
{
	const struct key_points *const plate = &given->nameplate;
	struct remarks *const remarks = item->result;
	const bool is_high = c->own_voc_v > plate->voc_v;

	if (is_unlike_nameplate(c->own_voc_v, plate->voc_v) &&
	    (is_high || given->is_absolute[TERM_BETA])) {
		remarks->misfit = "Voc";
		remarks->misfit_share = c->own_voc_v / plate->voc_v;
		flags_set(&item->sweep.flags,
			  is_high ? FLAG_ABOVE_EXPECTED
				  : FLAG_DOUBTFUL_COEFFICIENT);
	} else if (c->own_isc_a > MOST_ISC_SHARE * plate->isc_a) {
		remarks->misfit = "Isc";
		remarks->misfit_share = c->own_isc_a / plate->isc_a;
		flags_set(&item->sweep.flags, FLAG_ABOVE_EXPECTED);
	}
}

static bool check_cells(const struct stc_setup *setup,
			const struct translation *translation,
			struct batch_item *item)
{
	const double cell_v =
		term_plausibility(TERM_CELLS, &translation->coefficients,
				  &translation->specimen)
			.value;

	if (!leans_on_cells(translation) ||
	    !isnan(setup->given.value[TERM_EPSILON]) ||
	    (cell_v >= LEAST_CELL_V && cell_v <= MOST_CELL_V))
		return true;
	return stc_reject(item,
			  "a Voc of %.4g V is not that of %g silicon cells in "
			  "series; check --cells (60 for 120 half cells) and "
			  "--series, or give --alpha and --beta",
			  translation->specimen.points.voc_v,
			  setup->given.value[TERM_CELLS]);
}

static bool plan(const struct stc_setup *setup, const struct intake *intake,
		 struct batch_item *item, struct translation *translation)
{
	const struct specimen *const specimen = &intake->specimen;
	const enum procedure procedure = procedure_for(setup, specimen);

	if (procedure == PROCEDURE_POWER && !(specimen->points.pmp_w > 0))
		return stc_reject(item, "its Pmp is unknown; ivanalyze tells "
					"why");
	if (procedure == PROCEDURE_MODEL && isnan(specimen->diode.iph_a))
		return stc_reject(item, "no diode model fits it; use "
					"--procedure 1");
	*translation = translation_plan(procedure, &setup->given, specimen,
					setup->target);
	if (!check_cells(setup, translation, item))
		return false;
	find_doubts(translation, item);
	find_misfit(&setup->given, &translation->coefficients, item);
	return translation_is_sound(translation) ||
	       stc_reject(item, "it would deliver no power at the target; "
				"check its conditions and the coefficients");
}

static bool is_already_there(const struct sweep *sweep,
			     struct conditions target)
{
	if (!sweep_is_translated(sweep))
		return false;

	const struct conditions at = sweep_conditions(sweep);

	return fabs(at.irradiance_wm2 / target.irradiance_wm2 - 1) <
		       SAME_SHARE &&
	       fabs(at.cell_temp_c - target.cell_temp_c) < SAME_K;
}

static bool work_on_power(const struct run *run, struct intake *intake,
			  struct batch_item *item)
{
	struct remarks *const remarks = item->result;
	struct translation translation;

	if (!intake_sweep(intake, run->setup, item) ||
	    !plan(run->setup, intake, item, &translation))
		return true;
	if (remarks->was_there)
		record_file(&item->sweep);
	else
		record_translation(&item->sweep, run->setup, intake,
				   &translation);
	write_power(item->out, run, false, &item->sweep,
		    map_power_w(&translation.map,
				(struct sample){ intake->specimen.points.pmp_w,
						 1, NAN }));
	return true;
}

static bool work(const void *context, void *worker, struct batch_item *item)
{
	const struct run *const run = context;
	const struct stc_setup *const setup = run->setup;
	struct translator *const translator = worker;
	struct intake *const intake = &translator->intake;
	struct remarks *const remarks = item->result;
	struct sweep *const sweep = &item->sweep;
	struct translation translation;
	struct extension extension;

	*remarks = (struct remarks){ .was_there = is_already_there(
					     sweep, setup->target) };
	if (setup->procedure == PROCEDURE_POWER)
		return work_on_power(run, intake, item);
	if (remarks->was_there) {
		record_file(sweep);
		return marked_write_sweep(item->out, run->columns,
					  setup->format, sweep, NULL,
					  &translator->marks);
	}
	if (!intake_sweep(intake, setup, item) ||
	    !plan(setup, intake, item, &translation))
		return true;
	record_translation(sweep, setup, intake, &translation);
	return translation_apply(&translation, &intake->assessment.analysis,
				 &sweep->curve, &extension, &sweep->flags) &&
	       marked_write_sweep(item->out, run->columns, setup->format, sweep,
				  &extension, &translator->marks);
}

static void collect(void *context, struct batch_item *item)
{
	struct remarks *const said = &((struct run *)context)->said;
	const struct remarks *const remarks = item->result;
	const char *const file = text_string(&item->sweep.file);

	if (remarks->was_there && !said->was_there)
		report(&item->reporter, SEVERITY_NOTE, file, item->sweep.line,
		       "already translated to the target; such sweeps pass "
		       "unchanged");
	said->was_there |= remarks->was_there;
	if (remarks->misfit && !said->misfit) {
		report(&item->reporter, SEVERITY_NOTE, file, item->sweep.line,
		       "%s at STC comes to %.0f %% of the datasheet's; check "
		       "--series, --parallel and the conditions",
		       remarks->misfit, 100 * remarks->misfit_share);
		said->misfit = remarks->misfit;
	}
	for (enum term term = 0; term < TERM_COUNT; term++) {
		const struct plausibility *const r = &remarks->reasons[term];

		if (remarks->doubts[term] && !said->doubts[term])
			report(&item->reporter, SEVERITY_NOTE, file,
			       item->sweep.line,
			       "--%s comes to %.3g%s, where %g to %g is usual; "
			       "check its sign and unit, and that it is for "
			       "one module, with --series and --parallel",
			       term_name(term), r->value, r->measure, r->least,
			       r->most);
		said->doubts[term] |= remarks->doubts[term];
	}
}

static void release_translator(void *worker)
{
	struct translator *const translator = worker;

	intake_release(&translator->intake);
	free(translator->marks.values);
}

enum status stc_translate_each(const struct stc_setup *setup,
			       struct output *output)
{
	struct run run = { .setup = setup };
	const struct batch_job job = { .context = &run,
				       .worker_size = sizeof(struct translator),
				       .result_size = sizeof(struct remarks),
				       .begin = begin,
				       .work = work,
				       .release_worker = release_translator,
				       .collect = collect };

	return stc_run_job(&job, setup, output);
}
