#include <stdlib.h>

#include "coefficient_file.h"
#include "intake.h"
#include "jobs.h"
#include "key_table.h"
#include "num/array.h"

struct deriver {
	const struct stc_setup *setup;
	struct specimen *specimens;
	size_t count, capacity;
	struct flags flags;
	bool is_simulated, failed;
};

struct candidate {
	bool is_usable;
	struct specimen specimen;
};

static bool check_candidate(const struct intake *intake,
			    struct batch_item *item)
{
	const struct key_points *const points = &intake->specimen.points;
	const struct flags *const flags = &item->sweep.flags;

	if (sweep_is_translated(&item->sweep))
		return stc_reject(item, "it has been translated; derive from "
					"the measured curves");
	if (intake->specimen.is_stepped)
		return stc_reject(item, "it has steps; derive from curves in "
					"even light");
	if (!(points->pmp_w > 0) || points->isc_a <= 0 || points->voc_v <= 0 ||
	    flags_has(flags, FLAG_NO_ISC) || flags_has(flags, FLAG_NO_VOC))
		return stc_reject(item, "its key points are not all known; "
					"ivanalyze tells why");
	return true;
}

static bool work(const void *context, void *worker, struct batch_item *item)
{
	const struct deriver *const deriver = context;
	struct intake *const intake = worker;
	struct candidate *const candidate = item->result;

	candidate->is_usable = intake_sweep(intake, deriver->setup, item) &&
			       check_candidate(intake, item);
	candidate->specimen = intake->specimen;
	return true;
}

/* The specimens are kept as those of one module. */
static void collect(void *context, struct batch_item *item)
{
	struct deriver *const deriver = context;
	const struct generator_options *const generator =
		&deriver->setup->options->generator;
	const struct candidate *const candidate = item->result;

	if (!candidate->is_usable)
		return;

	struct specimen *const specimens =
		array_reserve(deriver->specimens, &deriver->capacity,
			      deriver->count + 1, sizeof *specimens);

	if (!specimens) {
		stc_reject(item, "out of memory");
		return;
	}
	deriver->specimens = specimens;
	specimens[deriver->count++] = specimen_scaled(
		&candidate->specimen, 1 / (double)generator->series,
		1 / (double)generator->parallel);
	deriver->is_simulated |= sweep_is_simulated(&item->sweep);
	if (flags_has(&item->sweep.flags, FLAG_MODULE_TEMP_USED))
		flags_set(&deriver->flags, FLAG_MODULE_TEMP_USED);
}

/* Name those of the terms that were not found; returns how many were. */
static size_t say_missing(struct deriver *deriver,
			  const struct derivation *found, bool of_light)
{
	const enum term last = deriver->setup->procedure == PROCEDURE_2_2009
				       ? TERM_B_2009
				       : TERM_B2;
	struct text names = { 0 };
	size_t count = 0;

	for (enum term term = 0; term <= last; term++) {
		if ((term == TERM_RS || term >= TERM_B1) != of_light)
			continue;
		if (isnan(found->value[term]))
			text_printf(&names, "%s%s", names.length ? ", " : "",
				    term_name(term));
		else
			count++;
	}
	if (names.length) {
		diag("the set cannot determine %s; add curves %s",
		     text_string(&names),
		     of_light ? "from 200 to 1100 W/m2 at one temperature"
			      : "that span 30 K at one irradiance");
		flags_set(&deriver->flags, FLAG_UNDETERMINED);
	}
	text_release(&names);
	return count;
}

static void find_doubts(struct deriver *deriver, const struct derivation *found)
{
	const struct specimen at_stc = { STC, found->stc,
					 .diode.nnsvth_v = NAN };
	struct coefficients c = { .isc_a = found->stc.isc_a,
				  .voc_v = found->stc.voc_v,
				  .own_voc_v = found->stc.voc_v };

	for (enum term term = 0; term <= TERM_B_2009; term++) {
		c.value[term] = found->value[term];

		const struct plausibility r =
			term_plausibility(term, &c, &at_stc);

		if (!(r.value < r.least || r.value > r.most))
			continue;
		diag("%s comes to %.3g%s, where %g to %g is usual; check the "
		     "conditions, and that all curves are of one device",
		     term_name(term), r.value, r.measure, r.least, r.most);
		flags_set(&deriver->flags, FLAG_DOUBTFUL_COEFFICIENT);
	}
}

static void write_row(struct text *out, const struct deriver *deriver,
		      const struct derivation *found, bool header)
{
	struct row row = row_begin(out, deriver->setup->format, header);

	coefficient_file_cells(&row, deriver->setup->procedure, found);
	row_number(&row, "curves", (double)deriver->count);
	row_digits(&row, "pmp_scatter_pct", 100 * found->scatter, 3);
	row_text(&row, TAG_SOURCE,
		 deriver->is_simulated ? SOURCE_SIMULATED : NULL);
	row_flags(&row, &deriver->flags);
	row_end(&row);
}

static void end(void *context, struct text *out)
{
	struct deriver *const deriver = context;

	if (deriver->count == 0)
		return;

	const struct derivation found = derive_coefficients(
		deriver->setup->procedure, deriver->specimens, deriver->count);
	const size_t of_warmth = say_missing(deriver, &found, false);
	const size_t of_light = say_missing(deriver, &found, true);

	deriver->failed = of_warmth + of_light == 0;
	find_doubts(deriver, &found);
	write_row(out, deriver, &found, true);
	write_row(out, deriver, &found, false);
}

enum status stc_derive(const struct stc_setup *setup, struct output *output)
{
	struct deriver deriver = { .setup = setup };
	const struct batch_job job = { .context = &deriver,
				       .worker_size = sizeof(struct intake),
				       .result_size = sizeof(struct candidate),
				       .work = work,
				       .release_worker = intake_release,
				       .collect = collect,
				       .end = end };
	const enum status status = stc_run_job(&job, setup, output);

	free(deriver.specimens);
	return deriver.failed ? STATUS_FAILED : status;
}
