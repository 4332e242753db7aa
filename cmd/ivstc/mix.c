#include <stdlib.h>

#include "jobs.h"
#include "marked_stream.h"
#include "pv/translate/interpolation.h"
#include "record.h"

struct mixer {
	const struct stc_setup *setup;
	struct columns *columns;
	struct anchor anchors[MOST_ANCHORS];
	struct sweep sweeps[MOST_ANCHORS];
	size_t count; /* may pass MOST_ANCHORS */
	bool failed;
};

struct finding {
	bool is_usable;
	struct specimen specimen;
};

static void begin(void *context, const struct sweep *first,
		  struct columns *columns, struct text *out)
{
	(void)first;
	(void)out;
	((struct mixer *)context)->columns = columns;
}

/* The sweep goes on with its cleaned samples. */
static bool work(const void *context, void *worker, struct batch_item *item)
{
	const struct mixer *const mixer = context;
	struct intake *const intake = worker;
	const struct analysis *const analysis = &intake->assessment.analysis;
	struct finding *const finding = item->result;

	finding->is_usable =
		intake_sweep(intake, mixer->setup, item) &&
		(!isnan(analysis->points.isc_a + analysis->points.voc_v) ||
		 stc_reject(item,
			    "procedure 3 needs its Isc and Voc; sweep "
			    "the whole curve, within the tracer's range"));
	finding->specimen = intake->specimen;
	return !finding->is_usable ||
	       curve_copy(&item->sweep.curve, &analysis->curve);
}

static void collect(void *context, struct batch_item *item)
{
	struct mixer *const mixer = context;
	const struct finding *const finding = item->result;

	if (!finding->is_usable || mixer->count++ >= MOST_ANCHORS)
		return;

	struct anchor *const anchor = &mixer->anchors[mixer->count - 1];

	anchor->specimen = finding->specimen;
	if (!anchor_trace(anchor, &item->sweep.curve) ||
	    !sweep_copy(&mixer->sweeps[mixer->count - 1], &item->sweep)) {
		stc_reject(item, "out of memory");
		mixer->count--;
	}
}

/* The result takes the place of the curve that weighs most, and has the flags
 * of all. */
static struct sweep *describe(struct mixer *mixer,
			      const struct mixture *mixture)
{
	struct sweep *const sweep = &mixer->sweeps[mixture->heaviest];

	record_move(sweep, PROCEDURE_3,
		    &mixer->anchors[mixture->heaviest].specimen,
		    mixture->reached);
	for (size_t k = 0; k < mixer->count; k++) {
		flags_merge(&sweep->flags, &mixer->sweeps[k].flags);
		if (mixer->anchors[k].specimen.is_stepped)
			flags_set(&sweep->flags, FLAG_STEPS_TRANSLATED);
		if (sweep_is_simulated(&mixer->sweeps[k]))
			tags_set(&sweep->tags, TAG_SOURCE, SOURCE_SIMULATED);
	}
	if (mixture_extrapolates(mixture))
		flags_set(&sweep->flags, FLAG_OUTSIDE_CURVES);
	return sweep;
}

static bool write_mixture(struct mixer *mixer, const struct mixture *mixture,
			  struct text *out)
{
	const enum format format = mixer->setup->format;
	struct sweep *const sweep = describe(mixer, mixture);
	struct extension extension;
	struct marks marks = { 0 };
	bool is_whole = mixture_trace(mixture, mixer->anchors, &sweep->curve,
				      &extension);

	if (is_whole && sweep->curve.count < 2) {
		diag("the curves give no power at the target; check their "
		     "conditions");
		return false;
	}
	if (extension.after > 1)
		flags_set(&sweep->flags, FLAG_VOC_EXTENDED);
	record_columns(mixer->setup, mixer->columns);
	record_weights(sweep, mixer->columns, mixture);
	marked_write_header(out, mixer->columns, format);
	is_whole = is_whole && !sweep_failed(sweep) &&
		   marked_write_sweep(out, mixer->columns, format, sweep,
				      &extension, &marks);
	free(marks.values);
	if (!is_whole)
		diag("out of memory");
	return is_whole;
}

static void end(void *context, struct text *out)
{
	struct mixer *const mixer = context;
	const struct conditions target = mixer->setup->target;

	mixer->failed = true;
	if (mixer->count < 2 || mixer->count > MOST_ANCHORS) {
		diag("procedure 3 mixes two or three curves, not %zu; give "
		     "those that lie around the target",
		     mixer->count);
		return;
	}

	const struct mixture mixture =
		mixture_for(mixer->anchors, mixer->count, target);

	if (mixture_reaches(&mixture, target))
		mixer->failed = !write_mixture(mixer, &mixture, out);
	else
		diag("the conditions of these curves lie on a line that misses "
		     "%g W/m2 and %g °C; use three curves that are not in a "
		     "line, or give --to-irradiance %.0f --to-temp %.1f",
		     target.irradiance_wm2, target.cell_temp_c,
		     mixture.reached.irradiance_wm2,
		     mixture.reached.cell_temp_c);
}

enum status stc_interpolate(const struct stc_setup *setup,
			    struct output *output)
{
	struct mixer mixer = { .setup = setup };
	const struct batch_job job = { .context = &mixer,
				       .worker_size = sizeof(struct intake),
				       .result_size = sizeof(struct finding),
				       .begin = begin,
				       .work = work,
				       .release_worker = intake_release,
				       .collect = collect,
				       .end = end };
	const enum status status = batch_run(&job, &setup->options->input,
					     setup->options->jobs, output);

	for (size_t k = 0; k < MOST_ANCHORS; k++) {
		curve_release(&mixer.anchors[k].curve);
		sweep_release(&mixer.sweeps[k]);
	}
	return mixer.failed ? STATUS_FAILED : status;
}
