#include "compose.h"

#include "kinds/chart.h"
#include "kinds/curves.h"
#include "kinds/transient.h"
#include "kinds/trend.h"
#include "report/report.h"

/* A model that was asked for is never just missing. */
static void explain_missing_models(const struct overlay *overlay)
{
	const struct plot_options *const options = overlay->options;
	const bool wants_fit = options->fit_model != OPTION_UNSET;

	if (!overlay->has_models) {
		if (wants_fit || options->generator.has_model)
			diag("models are drawn for up to %d sweeps with a "
			     "legend; use --kind report to see that of each",
			     PALETTE_INKS);
		return;
	}
	for (size_t k = 0; k < overlay->count; k++) {
		const struct trace *const trace = &overlay->traces[k];
		const struct sweep *const sweep = &trace->sweep;

		if (wants_fit && !trace->fit.valid)
			diag_at(text_string(&sweep->file), sweep->line,
				"sweep %s is drawn without a fit, as no diode "
				"model describes it; see its flags",
				text_string(&sweep->label));
		if (options->generator.has_model && !trace_has_expected(trace))
			diag_at(text_string(&sweep->file), sweep->line,
				"sweep %s is drawn without the expected curve, "
				"as its conditions are unknown; give "
				"--irradiance and --cell-temp",
				text_string(&sweep->label));
	}
}

static enum status draw_kind(struct figure *figure,
			     const struct collection *collection,
			     const struct plot_options *options)
{
	struct overlay overlay;

	if (options->kind == KIND_TREND)
		return draw_trend(figure, collection, options);
	if (options->kind == KIND_CHART)
		return draw_chart(figure, &collection->sheet) ? STATUS_OK
							      : STATUS_FAILED;
	if (!overlay_of_all(&overlay, figure, collection, options))
		return STATUS_USAGE;
	if (options->kind == KIND_TIME) {
		draw_transients(&overlay);
	} else {
		draw_curves(&overlay, (enum plot_kind)options->kind);
		explain_missing_models(&overlay);
	}
	return STATUS_OK;
}

static bool compose_report(struct document *document,
			   const struct collection *collection)
{
	if (document->canvas.medium == MEDIUM_HTML)
		return report_in_html(document, collection);
	if (document->canvas.medium == MEDIUM_TEXT)
		return report_in_text(document, collection);
	return report_on_pages(document, collection);
}

enum status compose(struct document *document,
		    const struct collection *collection)
{
	const struct plot_options *const options = document->options;

	if (options->kind == KIND_REPORT)
		return compose_report(document, collection) ? STATUS_OK
							    : STATUS_USAGE;

	struct pool pool = { 0 };
	struct figure figure = figure_begin(&pool, &document->canvas);
	const enum status status = draw_kind(&figure, collection, options);

	if (options->title)
		figure.title = options->title;
	if (status == STATUS_OK && document->canvas.medium == MEDIUM_HTML)
		figure_in_html(document, &figure);
	else if (status == STATUS_OK)
		document_add(document, &figure);
	pool_release(&pool);
	return status;
}
