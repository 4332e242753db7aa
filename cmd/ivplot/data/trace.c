#include "trace.h"

#include <stdlib.h>
#include <string.h>

#include "io/stream.h"
#include "num/array.h"
#include "num/root.h"
#include "num/stats.h"
#include "pv/sort.h"

/* A stretch is about a pixel of a figure of the usual size. */
#define CURVE_STRETCH (1 / 400.0) /* of the voltage and current at Pmp */
#define MOST_STRETCHES 1500.0

#define CALM_NOISE 0.004 /* of the current: no wider than the line */
#define SMOOTH_POINTS 400.0
#define LEAST_BLOCK 5.0

static int compare_progress(const void *one, const void *other)
{
	const double a = ((const struct point *)one)->shade;
	const double b = ((const struct point *)other)->shade;

	return (a > b) - (a < b);
}

/* Room for a point a sample, for the caller to free. */
static struct path as_points(const struct curve *curve)
{
	const struct path path = {
		calloc(curve->count + 1, sizeof *path.points), curve->count
	};

	need_memory(path.points);
	for (size_t k = 0; k < curve->count; k++)
		path.points[k] = (struct point){ curve->samples[k].voltage_v,
						 curve->samples[k].current_a,
						 (double)k };
	return path;
}

static struct path thin_and_free(struct pool *pool, struct path all,
				 double least_stretch)
{
	const struct path thinned = path_thin(
		pool, all,
		greater(least_stretch, path_length(all) / MOST_STRETCHES));

	free(all.points);
	return thinned;
}

static struct path in_given_order(struct pool *pool, const struct curve *curve)
{
	return thin_and_free(pool, as_points(curve), 0);
}

/* How many samples to average, so that noise does not bury a dense curve. */
static size_t smoothing(const struct analysis *analysis)
{
	const double noise =
		analysis->scale.noise_a / analysis->scale.current_a;
	const double block =
		lesser(squared(noise / CALM_NOISE),
		       (double)analysis->curve.count / SMOOTH_POINTS);

	return block >= LEAST_BLOCK ? (size_t)block : 1;
}

static void average_blocks(struct curve *curve, size_t block)
{
	size_t count = 0;

	for (size_t first = 0; block > 1 && first < curve->count;
	     first += block) {
		struct tally voltage_v = { 0 }, current_a = { 0 };

		for (size_t k = first; k < first + block && k < curve->count;
		     k++) {
			tally_add(&voltage_v, curve->samples[k].voltage_v);
			tally_add(&current_a, curve->samples[k].current_a);
		}
		curve->samples[count++] =
			(struct sample){ voltage_v.mean, current_a.mean, NAN };
	}
	if (count)
		curve->count = count;
}

/* Progress is measured along the diagonal from Isc to Voc. Samples of one pass
 * keep their order; others are put in that one, since in voltage order noise
 * would make a scribble of the steep leg. */
static struct path along_curve(struct pool *pool, struct curve *curve,
			       const struct analysis *analysis,
			       bool is_one_pass)
{
	average_blocks(curve, smoothing(analysis));

	const struct scale *const scale = &analysis->scale;
	const struct path all = as_points(curve);
	struct point *const points = all.points;

	for (size_t k = 0; k < all.count; k++)
		points[k].shade =
			known_or(points[k].x / scale->voltage_v -
					 points[k].y / scale->current_a,
				 0);
	if (!is_one_pass)
		qsort(points, all.count, sizeof *points, compare_progress);

	const double way = path_length(all) < 0 ? -1 : 1;

	for (size_t k = 0; k < all.count; k++)
		points[k].shade = greater(way * points[k].shade,
					  k ? points[k - 1].shade : -INFINITY);
	return thin_and_free(pool, all, CURVE_STRETCH);
}

static struct path against_time(struct pool *pool, const struct curve *curve,
				bool is_current)
{
	struct path all = as_points(curve);

	all.count = 0;
	for (size_t k = 0; k < curve->count; k++) {
		const struct sample *const sample = &curve->samples[k];

		if (!isnan(sample->time_s))
			all.points[all.count++] =
				(struct point){ sample->time_s,
						is_current ? sample->current_a
							   : sample->voltage_v,
						sample->time_s };
	}
	qsort(all.points, all.count, sizeof *all.points, compare_progress);
	return thin_and_free(pool, all, 0);
}

/* Leave in room->samples those of the sequence that the cleaning took out. */
static void find_strays(struct trace_room *room,
			const struct analysis *analysis)
{
	struct curve *const strays = &room->samples;
	const struct curve *const kept = &analysis->curve;
	size_t next = 0, count = 0;

	need_memory(curve_copy(strays, &analysis->sequence.curve) &&
		    curve_reserve(&room->spare, strays->count));
	sort_by_voltage(strays->samples, strays->count, room->spare.samples);
	for (size_t k = 0; k < strays->count; k++) {
		if (next < kept->count &&
		    !sample_precedes(&strays->samples[k], &kept->samples[next]))
			next++;
		else
			strays->samples[count++] = strays->samples[k];
	}
	strays->count = count;
}

static void gather_branches(struct curve *into, const struct sequence *sequence,
			    bool rising)
{
	into->count = 0;
	for (size_t k = 0; k < sequence->branch_count; k++) {
		const struct branch *const branch = &sequence->branches[k];

		for (size_t n = 0;
		     n < branch->count && branch->rising == rising; n++)
			need_memory(curve_append(
				into,
				sequence->curve.samples[branch->first + n]));
	}
}

/* A branch is not cleaned: against the other, much of it would be stray. */
static bool trace_branches(struct trace *trace, struct pool *pool,
			   struct trace_room *room)
{
	const struct analysis *const analysis = &room->assessment.analysis;

	gather_branches(&room->samples, &analysis->sequence, true);
	gather_branches(&room->spare, &analysis->sequence, false);
	if (room->samples.count == 0 || room->spare.count == 0)
		return false;

	const bool is_one_cycle = analysis->sequence.branch_count == 2;

	trace->curve =
		along_curve(pool, &room->samples, analysis, is_one_cycle);
	trace->falling =
		along_curve(pool, &room->spare, analysis, is_one_cycle);
	return true;
}

static void trace_samples(struct trace *trace, struct pool *pool,
			  const struct curve *raw, struct trace_room *room,
			  bool as_they_are)
{
	const struct analysis *const analysis = &room->assessment.analysis;

	if (as_they_are || !analysis->has_curve) {
		trace->curve = in_given_order(pool, raw);
		return;
	}
	trace->idle_count = raw->count - analysis->sequence.curve.count;
	if (smoothing(analysis) > 1)
		trace->cloud = in_given_order(pool, &analysis->curve);
	if (trace_branches(trace, pool, room))
		return;
	need_memory(analysis_samples(analysis, &room->samples));
	trace->curve = along_curve(pool, &room->samples, analysis,
				   analysis->sequence.branch_count == 1);
	find_strays(room, analysis);
	trace->strays = in_given_order(pool, &room->samples);
	trace->stray_count = room->samples.count;
}

static struct peak peak_of(const struct key_points *points)
{
	return (struct peak){ points->vmp_v, points->imp_a, points->pmp_w, NAN,
			      NAN };
}

static void keep_marks(struct trace *trace, struct pool *pool,
		       const struct assessment *assessment)
{
	const struct peak pair[] = { peak_of(&assessment->hysteresis.rising),
				     peak_of(&assessment->hysteresis.falling) };
	const size_t count =
		trace->is_split ? COUNT_OF(pair) : trace->peak_count;
	struct peak *const marks = pool_array(pool, count, sizeof *marks);

	memcpy(marks, trace->is_split ? pair : assessment->analysis.peaks,
	       count * sizeof *marks);
	trace->marks = marks;
	trace->mark_count = count;
}

static void keep_results(struct trace *trace,
			 const struct assessment *assessment)
{
	const struct analysis *const analysis = &assessment->analysis;

	*trace = (struct trace){ .samples_used = analysis->curve.count,
				 .has_curve = analysis->has_curve,
				 .points = analysis->points,
				 .r_sc_ohm = analysis->r_sc_ohm,
				 .r_oc_ohm = analysis->r_oc_ohm,
				 .efficiency = assessment->efficiency,
				 .is_split = flags_has(&analysis->flags,
						       FLAG_HYSTERESIS),
				 .peak_count = analysis->peak_count,
				 .steps = analysis->steps,
				 .conditions = assessment->conditions,
				 .timing = assessment->timing,
				 .diagnosis = assessment->diagnosis };
}

static void find_models(struct trace *trace, struct sweep *sweep,
			struct analysis *analysis,
			const struct plot_options *options)
{
	const struct generator *const generator = &options->generator;

	if (trace_has_expected(trace))
		trace->expected = generator_diode(generator, trace->conditions);
	if (options->fit_model == OPTION_UNSET)
		return;
	trace->thermal_v = generator_cells(generator) *
			   thermal_voltage_v(trace->conditions.cell_temp_c);
	trace->fit = fit_curve(
		analysis,
		(struct fit_request){ (enum fit_model)options->fit_model,
				      (enum fit_objective)options->objective,
				      trace->thermal_v });
	flags_merge(&sweep->flags, &trace->fit.flags);
}

void trace_make(struct trace *trace, struct pool *pool, struct sweep *sweep,
		struct trace_room *room, const struct plot_options *options)
{
	need_memory(sweep_assess(&room->assessment, sweep, &options->generator,
				 &options->rules) &&
		    !sweep_failed(sweep));
	keep_results(trace, &room->assessment);
	keep_marks(trace, pool, &room->assessment);
	trace->samples = sweep->curve.count;
	trace_samples(trace, pool, &sweep->curve, room, options->raw);
	find_models(trace, sweep, &room->assessment.analysis, options);
	if (options->kind == KIND_TIME) {
		trace->voltage = against_time(pool, &sweep->curve, false);
		trace->current = against_time(pool, &sweep->curve, true);
	}
	trace->sweep = *sweep;
	trace->sweep.curve = (struct curve){ 0 };
	*sweep = (struct sweep){ .curve = sweep->curve };
}

void trace_room_release(struct trace_room *room)
{
	assessment_release(&room->assessment);
	curve_release(&room->samples);
	curve_release(&room->spare);
}

const char *trace_file(const struct trace *trace)
{
	const char *file = tags_get(&trace->sweep.tags, TAG_FILE);

	if (!file || !*file || strcmp(file, "-") == 0)
		file = text_string(&trace->sweep.file);
	return strcmp(file, "-") == 0 ? "" : file;
}

bool trace_has_expected(const struct trace *trace)
{
	return !isnan(trace->diagnosis.expected.pmp_w);
}

struct operating_point {
	const struct fit *fit;
	double voltage_v;
};

static double two_diode_excess_a(double current_a, const void *context)
{
	const struct operating_point *const at = context;
	const struct diode *const first = &at->fit->diode;
	const double junction_v = at->voltage_v + current_a * first->rs_ohm;

	return first->iph_a -
	       first->i0_a * expm1(junction_v / first->nnsvth_v) -
	       at->fit->i02_a * expm1(junction_v / at->fit->nnsvth2_v) -
	       first->gsh_s * junction_v - current_a;
}

double trace_fitted_a(const struct trace *trace, double voltage_v)
{
	const struct fit *const fit = &trace->fit;
	const struct operating_point at = { fit, voltage_v };
	const double one_diode_a = diode_current_a(&fit->diode, voltage_v);

	if (!(fit->i02_a > 0))
		return one_diode_a;

	/* The excess falls by at least 1 A for each ampere, which brackets it.
	 */
	const double tolerance_a = 1e-9 * fit->diode.iph_a;
	const double reach_a =
		2 * fabs(two_diode_excess_a(one_diode_a, &at)) + tolerance_a;

	return root_find(two_diode_excess_a, &at, one_diode_a - reach_a,
			 one_diode_a + reach_a, tolerance_a);
}

double trace_expected_a(const struct trace *trace, double voltage_v)
{
	return diode_current_a(&trace->expected, voltage_v);
}
