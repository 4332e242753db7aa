#include "num/stats.h"
#include "report.h"
#include "summary.h"

enum { GAP = 2, INDENT = 4, WIDEST_CELL = 40, WIDEST_NAME = 24 };

struct writer {
	struct text *out;
	const struct canvas *canvas;
	struct pool pool;
};

static const char *cell_words(struct writer *writer,
			      const struct fact_table *table, size_t row,
			      size_t column, bool is_summary)
{
	const char *const words = table->rows[row].cells[column];
	const double most = !is_summary		     ? WIDEST_CELL
			    : column == SUMMARY_NAME ? WIDEST_NAME
						     : INFINITY;

	return canvas_clip(writer->canvas, &writer->pool, STYLE_BODY,
			   words ? words : "", most);
}

static void write_table(struct writer *writer, const struct fact_table *table,
			bool is_summary)
{
	double widths[MOST_CELLS] = { 0 };

	if (table->count == 1)
		return;
	for (size_t row = 0; row < table->count; row++)
		for (size_t k = 0; k < table->width; k++)
			widths[k] = greater(
				widths[k],
				canvas_measure(writer->canvas, STYLE_BODY,
					       cell_words(writer, table, row, k,
							  is_summary)));
	for (size_t row = 0; row < table->count; row++) {
		double edge = 0;

		text_add_char(writer->out, '\n');
		for (size_t k = 0; k < table->width; k++) {
			const char *const words =
				cell_words(writer, table, row, k, is_summary);
			const bool is_left =
				is_summary ? summary_is_words(table, k)
					   : k == 0;
			const double spare =
				widths[k] - canvas_measure(writer->canvas,
							   STYLE_BODY, words);

			if (*words)
				text_pad(
					writer->out,
					(size_t)(edge + (is_left ? 0 : spare)));
			text_add(writer->out, words);
			edge += widths[k] + GAP;
		}
	}
	text_add_char(writer->out, '\n');
}

static void write_remarks(struct writer *writer, const struct remarks *remarks)
{
	text_printf(writer->out, "\n%s\n", remarks->heading);
	for (size_t k = 0; k < remarks->count; k++) {
		text_add_wrapped(
			writer->out,
			canvas_clip(writer->canvas, &writer->pool, STYLE_BODY,
				    pool_join(&writer->pool,
					      remarks->items[k].lead, ": ",
					      remarks->items[k].words),
				    INFINITY),
			INDENT, (size_t)writer->canvas->width);
		text_add_char(writer->out, '\n');
	}
}

static void write_sweep(struct document *document,
			const struct collection *collection, size_t index)
{
	struct writer writer = { &document->frame, &document->canvas, { 0 } };
	struct figure figure = figure_begin(&writer.pool, writer.canvas);
	const struct facts facts = facts_gather(&writer.pool, collection, index,
						document->options);

	if (collection->trace_count > 1)
		text_add_char(writer.out, '\n');
	figure.title = pool_join(&writer.pool, document->options->title, ": ",
				 facts.name);
	figure.badge = facts.badge;
	sweep_figure(&figure, &collection->traces[index], document->options);
	document_add(document, &figure);
	for (size_t k = 0; k < FACT_TABLES; k++)
		write_table(&writer, &facts.tables[k], false);
	write_remarks(&writer, &facts.diagnosis);
	write_remarks(&writer, &facts.flags);
	pool_release(&writer.pool);
}

static bool write_summary(struct document *document,
			  const struct collection *collection)
{
	struct writer writer = { &document->frame, &document->canvas, { 0 } };
	struct figure figure = figure_begin(&writer.pool, writer.canvas);
	const struct fact_table table = summary_table(&writer.pool, collection);
	const bool done =
		summary_figure(&figure, collection, document->options);

	figure.title = pool_join(&writer.pool, document->options->title, ": ",
				 figure.title);
	if (done)
		document_add(document, &figure);
	write_table(&writer, &table, true);
	pool_release(&writer.pool);
	return done;
}

bool report_in_text(struct document *document,
		    const struct collection *collection)
{
	if (collection->trace_count > 1 && !write_summary(document, collection))
		return false;
	for (size_t k = 0; k < collection->trace_count; k++)
		write_sweep(document, collection, k);
	return true;
}
