#include "../draw/quote.h"
#include "report.h"
#include "summary.h"

/* The policy lets the page load and run nothing. */
static const char head[] =
	"<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n"
	"<meta charset=\"utf-8\">\n"
	"<meta name=\"viewport\" content=\"width=device-width, "
	"initial-scale=1\">\n"
	"<meta http-equiv=\"Content-Security-Policy\" content=\"default-src "
	"'none'; style-src 'unsafe-inline'\">\n"
	"<style>\n"
	"body { font: 14px/1.45 sans-serif; color: #222; background: #fff;\n"
	"  max-width: 60em; margin: 2em auto; padding: 0 1em }\n"
	"h1, h2, td, dd { overflow-wrap: anywhere }\n"
	"h1 { font-size: 1.7em }\n"
	"h2 { font-size: 1.3em }\n"
	"h3 { font-size: 1em; margin: 1em 0 .3em }\n"
	"a { color: #0072b2; text-decoration: none }\n"
	"section { margin-top: 3em; border-top: 2px solid #222 }\n"
	"figure { margin: 0 }\n"
	"svg { display: block; width: 100%; height: auto }\n"
	"table { border-collapse: collapse; width: 100%; margin-top: 1em;\n"
	"  font-variant-numeric: tabular-nums }\n"
	"th, td { text-align: right; padding: .1em .4em;\n"
	"  vertical-align: top }\n"
	"th, h3, .summary td { border-bottom: 1px solid #e2e2e2 }\n"
	".summary { overflow-x: auto; font-size: 13px }\n"
	".summary td { white-space: nowrap }\n"
	".summary .words { text-align: left; white-space: normal;\n"
	"  min-width: 9em }\n"
	".facts { display: grid; gap: 0 3em;\n"
	"  grid-template-columns: repeat(auto-fit, minmax(20em, 1fr)) }\n"
	".facts tr > :first-child { text-align: left; padding-left: 0;\n"
	"  min-width: 6em }\n"
	"dl { display: grid; grid-template-columns: 13em 1fr;\n"
	"  gap: .3em; margin: 0 }\n"
	"dd { margin: 0 }\n"
	"footer { margin-top: 3em; color: #666; font-size: 12px }\n"
	"@media (max-width: 36em) { dl { display: block }\n"
	"  dt { font-style: italic } }\n"
	"@media print { body { font-size: 12px; margin: 0 auto }\n"
	"  section { break-before: page; border: 0; margin: 0 } }\n"
	"</style>\n";

static void add_element(struct text *page, const char *name,
			const char *attributes, const char *words)
{
	text_printf(page, "<%s%s>", name, attributes);
	quote_html(page, words ? words : "");
	text_printf(page, "</%s>", name);
}

static void open_page(struct text *page, const char *title)
{
	text_add(page, head);
	add_element(page, "title", "", title && *title ? title : "ivplot");
	text_add(page, "\n</head>\n<body>\n");
}

static void close_page(struct text *page)
{
	text_add(page,
		 "<footer>" REPORT_CREDIT "</footer>\n</body>\n</html>\n");
}

static void add_figure(struct document *document, struct figure *figure)
{
	text_add(&document->frame, "<figure>");
	document_add(document, figure);
	text_add(&document->frame, "</figure>\n");
}

static void add_table(struct text *page, const struct fact_table *table)
{
	if (table->count == 1)
		return;
	text_add(page, "<table>\n");
	for (size_t row = 0; row < table->count; row++) {
		text_add(page, "<tr>");
		for (size_t k = 0; k < table->width; k++)
			add_element(page, row ? "td" : "th", "",
				    table->rows[row].cells[k]);
		text_add(page, "</tr>\n");
	}
	text_add(page, "</table>\n");
}

static void add_remarks(struct text *page, const struct remarks *remarks)
{
	add_element(page, "h3", "", remarks->heading);
	text_add(page, "\n<dl>\n");
	for (size_t k = 0; k < remarks->count; k++) {
		add_element(page, "dt", "", remarks->items[k].lead);
		add_element(page, "dd", "", remarks->items[k].words);
		text_add_char(page, '\n');
	}
	text_add(page, "</dl>\n");
}

static void add_sweep(struct document *document,
		      const struct collection *collection, size_t index)
{
	struct text *const page = &document->frame;
	struct pool pool = { 0 };
	struct figure figure = figure_begin(&pool, &document->canvas);
	const struct facts facts =
		facts_gather(&pool, collection, index, document->options);
	const char *const element =
		collection->trace_count > 1 ? "section" : "main";

	text_printf(page, "<%s id=\"sweep-%zu\">\n", element, index + 1);
	add_element(page, "h2", "", facts.name);
	figure.badge = facts.badge;
	sweep_figure(&figure, &collection->traces[index], document->options);
	add_figure(document, &figure);
	text_add(page, "<div class=\"facts\">\n");
	for (size_t k = 0; k < FACT_TABLES; k += 2) {
		text_add(page, "<div>\n");
		add_table(page, &facts.tables[k]);
		add_table(page, &facts.tables[k + 1]);
		text_add(page, "</div>\n");
	}
	text_add(page, "</div>\n");
	add_remarks(page, &facts.diagnosis);
	add_remarks(page, &facts.flags);
	text_printf(page, "</%s>\n", element);
	pool_release(&pool);
}

static void add_summary_row(struct text *page, const struct fact_table *table,
			    size_t row)
{
	text_add(page, "<tr>");
	for (size_t k = 0; k < table->width; k++) {
		const char *const words = table->rows[row].cells[k];

		if (row && k == SUMMARY_NAME) {
			text_printf(
				page,
				"<td class=\"words\"><a href=\"#sweep-%zu\">",
				row);
			quote_html(page, words);
			text_add(page, "</a></td>");
		} else {
			add_element(page, row ? "td" : "th",
				    summary_is_words(table, k)
					    ? " class=\"words\""
					    : "",
				    words);
		}
	}
	text_add(page, "</tr>\n");
}

static bool add_summary(struct document *document,
			const struct collection *collection)
{
	struct text *const page = &document->frame;
	struct pool pool = { 0 };
	struct figure figure = figure_begin(&pool, &document->canvas);
	const struct fact_table table = summary_table(&pool, collection);
	const bool done =
		summary_figure(&figure, collection, document->options);

	if (done)
		add_figure(document, &figure);
	text_add(page, "<div class=\"summary\"><table>\n");
	for (size_t row = 0; row < table.count; row++)
		add_summary_row(page, &table, row);
	text_add(page, "</table></div>\n");
	pool_release(&pool);
	return done;
}

bool report_in_html(struct document *document,
		    const struct collection *collection)
{
	const char *const title = report_title(document->options);

	open_page(&document->frame, title);
	add_element(&document->frame, "h1", "", title);
	if (collection->trace_count > 1 && !add_summary(document, collection))
		return false;
	for (size_t k = 0; k < collection->trace_count; k++)
		add_sweep(document, collection, k);
	close_page(&document->frame);
	return true;
}

void figure_in_html(struct document *document, struct figure *figure)
{
	open_page(&document->frame, figure->title);
	add_figure(document, figure);
	close_page(&document->frame);
}
