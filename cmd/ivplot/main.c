/* ivplot: draw curves, trends, the sizing chart and reports through gnuplot. */
#include <signal.h>

#include "compose.h"
#include "data/holding.h"

/* False after a message, if the kind that was asked for needs sweeps. */
static bool settle_table_kind(struct plot_options *options,
			      enum holding holding)
{
	if (options->kind == OPTION_UNSET)
		options->kind =
			holding == HOLDS_CHART ? KIND_CHART : KIND_TREND;
	if (options->kind == KIND_CHART || options->kind == KIND_TREND)
		return true;
	diag_at(options->input.files.count ? options->input.files.items[0]
					   : "-",
		0,
		"this kind of figure needs the samples, but these are results; "
		"pass the sweeps themselves, or leave out --kind");
	return false;
}

static enum status read_input(struct collection *collection,
			      struct plot_options *options)
{
	const enum holding holding = input_holding(options);
	const bool is_table =
		holding != HOLDS_SWEEPS || options->kind == KIND_CHART;

	if (is_table && !settle_table_kind(options, holding))
		return STATUS_FAILED;
	if (options->kind == OPTION_UNSET && options->medium == MEDIUM_HTML)
		options->kind = KIND_REPORT;
	if (options->kind != OPTION_UNSET && !plot_options_suit_kind(options))
		return STATUS_USAGE;

	const enum status status =
		is_table ? collect_rows(collection, options)
			 : collect_sweeps(collection, options);

	if (options->kind == OPTION_UNSET)
		options->kind =
			collection->trace_count == 1 ? KIND_BOTH : KIND_IV;
	if (status == STATUS_OK && collection->sheet.rows == 0) {
		diag("there is nothing to draw; pass sweeps, or the output of "
		     "ivanalyze or ivsize --chart");
		return STATUS_FAILED;
	}
	return status;
}

/* What could be read is drawn, even if some of the input was bad. */
static enum status run(struct plot_options *options)
{
	struct collection collection = { 0 };
	enum status status = read_input(&collection, options);

	if (collection.sheet.rows > 0) {
		struct document document = document_open(options);
		enum status drawn = compose(&document, &collection);

		if (drawn == STATUS_OK)
			drawn = document_deliver(&document);
		if (drawn != STATUS_OK)
			status = drawn;
		document_release(&document);
	}
	collection_release(&collection);
	return status;
}

int main(int argc, char *argv[])
{
	struct plot_options options = { 0 };
	enum status status;

	if (!options_parse(&plot_program, argc, argv, &options,
			   &options.input.files, &status))
		return (int)status;
	/* A pipe that closes and a file over its limit are then plain errors.
	 */
	signal(SIGPIPE, SIG_IGN);
	signal(SIGXFSZ, SIG_IGN);
	status = plot_options_resolve(&options);
	if (status == STATUS_OK)
		status = input_is_missing(&options.input)
				 ? options_usage(&plot_program)
				 : run(&options);
	options_release(&plot_program, &options, &options.input.files);
	return (int)status;
}
