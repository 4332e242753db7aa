#include "job.h"

#include <string.h>

#include "curves.h"
#include "rows.h"
#include "screen.h"
#include "summary.h"

struct run {
	const struct analyze_settings *settings;
	enum format format;
	const struct columns *columns;
	struct summary summary;
	bool has_group_column;
	size_t checked, failed_checks;
};

/* What is left of a sweep's findings for the steps that go in order. */
struct outcome {
	struct key_points points;
	enum verdict verdict;
};

static void write_header(const struct run *run, const struct columns *columns,
			 enum format format, struct text *out)
{
	static const struct sweep no_sweep;
	static const struct findings no_findings;
	const struct subject subject = { run->settings, columns, &no_sweep,
					 &no_findings };

	if (run->settings->curves)
		write_curves_header(
			out, (struct stream){ columns, format, .digits = 0 },
			run->settings);
	else if (run->settings->peaks)
		write_peak_rows(row_begin(out, format, true), &subject);
	else if (format != FORMAT_TABLE && !run->settings->summary)
		write_sweep_row(row_begin(out, format, true), &subject);
}

static void begin(void *context, const struct sweep *first,
		  struct columns *columns, struct text *out)
{
	struct run *const run = context;
	struct text own_names = { 0 };

	if (!run->settings->curves)
		tags_remove(&columns->names, TAG_FILE);
	else if (strcmp(text_string(&first->file), "-") != 0 ||
		 run->settings->input.files.count > 1)
		columns_add(columns, TAG_FILE);
	write_header(run, &(struct columns){ .timed = true }, FORMAT_CSV,
		     &own_names);
	columns_avoid(columns, text_string(&own_names));
	text_release(&own_names);
	run->columns = columns;
	write_header(run, columns, run->format, out);
}

/* A curve names the file that it was first read from: in a tag while it is a
 * curve, and in the first column of a result. */
static void settle_file(struct sweep *sweep, const struct run *run)
{
	const char *const origin = tags_get(&sweep->tags, TAG_FILE);
	const bool has_origin = origin && *origin;

	if (!run->settings->curves) {
		if (has_origin)
			text_set(&sweep->file, origin);
		tags_remove(&sweep->tags, TAG_FILE);
	} else if (!has_origin && tags_get(&run->columns->names, TAG_FILE)) {
		tags_set(&sweep->tags, TAG_FILE, text_string(&sweep->file));
	}
}

static bool work(const void *context, void *worker, struct batch_item *item)
{
	const struct run *const run = context;
	const struct analyze_settings *const settings = run->settings;
	struct findings *const findings = worker;
	struct outcome *const outcome = item->result;
	const struct subject subject = { settings, run->columns, &item->sweep,
					 findings };

	*outcome = (struct outcome){ unknown_key_points, VERDICT_NONE };
	if (!findings_gather(findings, settings, item))
		return false;
	*outcome = (struct outcome){ findings->assessment.analysis.points,
				     findings->verdict };
	settle_file(&item->sweep, run);
	if (settings->curves)
		return write_cleaned_curve(item->out,
					   (struct stream){ run->columns,
							    run->format,
							    .digits = 0 },
					   settings, &item->sweep, findings);
	if (settings->summary)
		return true;
	if (settings->peaks)
		write_peak_rows(row_begin(item->out, run->format, false),
				&subject);
	else if (run->format == FORMAT_TABLE)
		write_screen(item->out, &subject);
	else
		write_sweep_row(row_begin(item->out, run->format, false),
				&subject);
	return true;
}

static void release_worker(void *worker)
{
	findings_release(worker);
}

static void collect(void *context, struct batch_item *item)
{
	struct run *const run = context;
	const struct outcome *const outcome = item->result;

	run->checked += outcome->verdict != VERDICT_NONE;
	run->failed_checks += outcome->verdict == VERDICT_FAIL;
	if (!run->settings->summary)
		return;
	run->has_group_column |=
		summary_key(&run->summary, &item->sweep) != NULL;
	if (!summary_add(&run->summary, &item->sweep, &outcome->points))
		report(&item->reporter, SEVERITY_ERROR, NULL, 0,
		       "out of memory; the summary is incomplete");
}

static void end(void *context, struct text *out)
{
	const struct run *const run = context;
	struct text names = { 0 };

	if (run->has_group_column) {
		summary_write(out, &run->summary, run->format,
			      run->settings->peer_tolerance);
	} else if (run->settings->summary) {
		for (size_t k = 0; k < run->columns->names.count; k++)
			text_printf(&names, ", %s",
				    tag_name(&run->columns->names, k));
		diag("--summary=%s: no sweep has that column; choose from "
		     "file, "
		     "sweep%s",
		     run->settings->summary, text_string(&names));
		text_release(&names);
	}
}

enum status analyze_run(const struct analyze_settings *settings,
			struct output *output)
{
	const bool is_stream =
		settings->curves && settings->format == OPTION_UNSET;
	struct run run = {
		.settings = settings,
		.format = is_stream ? FORMAT_CSV
				    : output_format(output, settings->format),
		.summary.column = settings->summary,
	};
	const struct batch_job job = { &run,
				       sizeof(struct findings),
				       sizeof(struct outcome),
				       begin,
				       work,
				       release_worker,
				       collect,
				       end };
	enum status status =
		batch_run(&job, &settings->input, settings->jobs, output);

	if (run.summary.count && !run.has_group_column)
		status = STATUS_USAGE;
	summary_release(&run.summary);
	if (run.failed_checks && output_flush(output))
		diag("%zu of %zu sweeps failed the check; their Pmp is unknown "
		     "or not "
		     "within %g %% of the expected",
		     run.failed_checks, run.checked, 100 * settings->tolerance);
	return status == STATUS_OK && run.failed_checks ? STATUS_VERDICT
							: status;
}
