#include "../draw/layout.h"
#include "num/stats.h"
#include "report.h"
#include "summary.h"

#define MARGIN 52.0
#define GUTTER 36.0
#define ROW 18.0
#define SECTION_GAP 14.0
#define LEAD_WIDTH 170.0
#define FIGURE_HEIGHT 480.0
#define LEAST_FIGURE_HEIGHT 300.0
#define OVERVIEW_HEIGHT 420.0

enum { MOST_FACT_ROWS = 14 };

struct book {
	struct document *document;
	const struct collection *collection;
	size_t page_count; /* in all */
};

static void put(struct figure *page, double x, double y, const char *words,
		enum style style, enum alignment alignment)
{
	if (words && *words)
		figure_add_caption(page, (struct caption){ x, y, words, style,
							   INK_DARK, alignment,
							   NULL });
}

static struct figure begin_page(const struct book *book, struct pool *pool)
{
	const struct canvas *const canvas = &book->document->canvas;
	struct figure page = figure_begin(pool, canvas);
	const double y = canvas->height - MARGIN + ROW / 2;
	struct caption foot = { MARGIN,	     y,	       REPORT_CREDIT,
				STYLE_SMALL, INK_GREY, ALIGN_LEFT,
				NULL };

	page.area = (struct box){ MARGIN, MARGIN - 8, canvas->width - MARGIN,
				  y - 1.5 * ROW };
	figure_add_rule(&page, page.area.left, page.area.right, y - 0.7 * ROW);
	figure_add_caption(&page, foot);
	foot.x = page.area.right;
	foot.alignment = ALIGN_RIGHT;
	foot.words =
		pool_printf(pool, "Page %zu of %zu",
			    book->document->script.pages + 1, book->page_count);
	if (book->page_count > 1)
		figure_add_caption(&page, foot);
	return page;
}

/* Now, so that what follows knows where the heading ends. */
static void put_heading(struct figure *page, const char *title,
			const char *subtitle, const char *badge)
{
	page->title = title;
	page->subtitle = subtitle;
	page->badge = badge;
	figure_lay_out_heading(page);
	page->title = page->subtitle = page->badge = NULL;
}

static const char *clip(const struct figure *page, const char *words,
			enum style style, double width)
{
	return canvas_clip(page->canvas, page->pool, style, words ? words : "",
			   width);
}

static const char *clip_end(const struct figure *page, const char *words,
			    enum style style, double width)
{
	const char *line = "";

	canvas_wrap(page->canvas, page->pool, style, words, width, &line, 1);
	return line;
}

/* Of two cells, the name gives way to the value until each has half. */
static void put_fact_row(struct figure *page, const struct fact_row *row,
			 size_t cells, struct box box, enum style style)
{
	const double width = box.right - box.left, pitch = width / 4;
	const double value_width =
		cells > 2 ? 3 * pitch
			  : canvas_measure(page->canvas, style,
					   row->cells[1] ? row->cells[1] : "");
	const char *const name =
		clip(page, row->cells[0], style,
		     greater(width / 2, width - value_width - 12));
	const double rest =
		width - canvas_measure(page->canvas, style, name) - 12;

	put(page, box.left, box.top, name, style, ALIGN_LEFT);
	for (size_t k = 1; k < cells; k++)
		put(page, box.right - (double)(cells - 1 - k) * 0.95 * pitch,
		    box.top, clip(page, row->cells[k], style, rest), style,
		    ALIGN_RIGHT);
}

/* Returns where the next thing may start. */
static double put_facts(struct figure *page, const struct fact_table *table,
			struct box box)
{
	const size_t shown = table->count > MOST_FACT_ROWS + 1 ? MOST_FACT_ROWS
							       : table->count;

	if (table->count == 1)
		return box.top;
	figure_add_rule(page, box.left, box.right, box.top + ROW + 1);
	box.top += ROW / 2;
	for (size_t row = 0; row < shown; row++) {
		put_fact_row(page, &table->rows[row], table->width, box,
			     row ? STYLE_BODY : STYLE_STRONG);
		box.top += row ? ROW : ROW + 4;
	}
	if (shown < table->count) {
		put(page, box.left, box.top,
		    pool_printf(page->pool, "and %zu more",
				table->count - shown),
		    STYLE_BODY, ALIGN_LEFT);
		box.top += ROW;
	}
	return box.top - ROW / 2 + SECTION_GAP;
}

/* Brief remarks are their leads alone, in one paragraph. */
static double put_remarks(struct figure *page, const struct remarks *remarks,
			  double y, bool is_brief)
{
	const struct box *const area = &page->area;
	const double width = area->right - area->left;
	struct caption words = { .x = area->left,
				 .style = STYLE_SMALL,
				 .ink = INK_DARK };

	put(page, area->left, y + ROW / 2, remarks->heading, STYLE_STRONG,
	    ALIGN_LEFT);
	figure_add_rule(page, area->left, area->right, y + ROW + 1);
	y += ROW + 5;
	if (is_brief) {
		for (size_t k = 0; k < remarks->count; k++)
			words.words = pool_join(page->pool, words.words, ", ",
						remarks->items[k].lead);
		figure_add_paragraph(page, words, width, 4, &y);
		return y + SECTION_GAP;
	}
	words.x += LEAD_WIDTH;
	for (size_t k = 0; k < remarks->count; k++) {
		put(page, area->left,
		    y + canvas_line(page->canvas, STYLE_SMALL) / 2,
		    remarks->items[k].lead, STYLE_SMALL, ALIGN_LEFT);
		words.words = remarks->items[k].words;
		figure_add_paragraph(page, words, width - LEAD_WIDTH, 4, &y);
		y += 3;
	}
	return y + SECTION_GAP - 3;
}

/* Returns where it all ends. */
static double put_all_facts(struct figure *page, const struct facts *facts,
			    double top, bool is_brief)
{
	const struct box *const area = &page->area;
	const double middle = (area->left + area->right) / 2;
	struct box sides[] = { { area->left, top, middle - GUTTER / 2, 0 },
			       { middle + GUTTER / 2, top, area->right, 0 } };

	for (size_t k = 0; k < FACT_TABLES; k++)
		sides[k / 2].top =
			put_facts(page, &facts->tables[k], sides[k / 2]);
	top = put_remarks(page, &facts->diagnosis,
			  greater(sides[0].top, sides[1].top), is_brief);
	return put_remarks(page, &facts->flags, top, is_brief) - SECTION_GAP;
}

/* The height that the words leave to the figure, by a trial on a spare page. */
static double figure_room(const struct figure *page, const struct facts *facts,
			  bool is_brief)
{
	struct figure spare = figure_begin(page->pool, page->canvas);

	spare.area = page->area;
	return page->area.bottom - SECTION_GAP -
	       put_all_facts(&spare, facts, page->area.top, is_brief);
}

static void add_sweep_page(const struct book *book, size_t index)
{
	const struct plot_options *const options = book->document->options;
	struct pool pool = { 0 };
	struct figure page = begin_page(book, &pool);
	const struct facts facts =
		facts_gather(&pool, book->collection, index, options);

	if (book->page_count == 1)
		put_heading(&page, report_title(options), facts.name,
			    facts.badge);
	else
		put_heading(&page, facts.name, report_title(options),
			    facts.badge);

	const bool is_brief =
		figure_room(&page, &facts, false) < LEAST_FIGURE_HEIGHT;
	const double bottom =
		page.area.top + clamp(figure_room(&page, &facts, is_brief),
				      LEAST_FIGURE_HEIGHT / 2, FIGURE_HEIGHT);

	put_all_facts(&page, &facts, bottom + SECTION_GAP, is_brief);
	page.area.bottom = bottom;
	sweep_figure(&page, &book->collection->traces[index], options);
	document_add(book->document, &page);
	pool_release(&pool);
}

/* Numbers get the width that they need; the name and the remarks share the
 * rest. Gives each column's left edge, and one more for the last's right. */
static void place_columns(const struct figure *page,
			  const struct fact_table *table,
			  double edges[MOST_CELLS + 1])
{
	const size_t last = table->width - 1;
	double widths[MOST_CELLS] = { 0 },
	       rest = page->area.right - page->area.left;

	for (size_t column = 0; column <= last; column++) {
		for (size_t row = 0; row < table->count; row++)
			widths[column] = greater(
				widths[column],
				10 + canvas_measure(
					     page->canvas,
					     row ? STYLE_SMALL : STYLE_STRONG,
					     table->rows[row].cells[column]));
		if (!summary_is_words(table, column))
			rest -= widths[column];
	}
	widths[SUMMARY_NAME] = lesser(widths[SUMMARY_NAME],
				      greater(rest / 2, rest - widths[last]));
	widths[last] = rest - widths[SUMMARY_NAME];
	edges[0] = page->area.left;
	for (size_t column = 0; column <= last; column++)
		edges[column + 1] = edges[column] + widths[column];
}

static void put_summary_row(struct figure *page, const struct fact_table *table,
			    size_t row, const double *edges, double y)
{
	const enum style style = row ? STYLE_SMALL : STYLE_STRONG;

	for (size_t k = 0; k < table->width; k++) {
		const char *const words = table->rows[row].cells[k];

		if (summary_is_words(table, k))
			put(page, edges[k] + 4, y + ROW / 2,
			    (k == SUMMARY_NAME ? clip : clip_end)(
				    page, words, style,
				    edges[k + 1] - edges[k] - 6),
			    style, ALIGN_LEFT);
		else
			put(page, edges[k + 1] - 4, y + ROW / 2, words, style,
			    ALIGN_RIGHT);
	}
	figure_add_rule(page, page->area.left, page->area.right, y + ROW);
}

/* The first page has the overview above its part of the table. */
static double table_top(const struct figure *page, bool is_first)
{
	return page->area.top + 4 * ROW + (is_first ? OVERVIEW_HEIGHT : 0);
}

static size_t rows_on(const struct figure *page, bool is_first)
{
	return (size_t)((page->area.bottom - table_top(page, is_first)) / ROW) -
	       1;
}

/* Adds the page that starts at *row, and moves that on. */
static bool add_summary_page(const struct book *book,
			     const struct fact_table *table,
			     const double *edges, size_t *row)
{
	const struct plot_options *const options = book->document->options;
	const bool is_first = *row == 1;
	struct pool pool = { 0 };
	struct figure page = begin_page(book, &pool);
	const size_t end = *row + rows_on(&page, is_first);
	double y = table_top(&page, is_first) - (is_first ? 0 : 2 * ROW);
	const bool done =
		!is_first || summary_figure(&page, book->collection, options);

	put_heading(&page, report_title(options),
		    pool_join(&pool, page.title, ", ", page.subtitle),
		    collection_badge(book->collection));
	y = greater(y, page.area.top);
	put_summary_row(&page, table, 0, edges, y);
	for (double top = y; *row < end && *row < table->count; ++*row)
		put_summary_row(&page, table, *row, edges, top += ROW);
	page.area.bottom = y - SECTION_GAP;
	if (done)
		document_add(book->document, &page);
	pool_release(&pool);
	return done;
}

static bool add_summary(struct book *book)
{
	struct pool pool = { 0 };
	const struct fact_table table = summary_table(&pool, book->collection);
	const struct figure blank = begin_page(book, &pool);
	const size_t first = rows_on(&blank, true),
		     later = rows_on(&blank, false);
	double edges[MOST_CELLS + 1] = { 0 };
	bool done = true;

	book->page_count += (table.count - 1 + 2 * later - first - 1) / later;
	place_columns(&blank, &table, edges);
	for (size_t row = 1; done && row < table.count;)
		done = add_summary_page(book, &table, edges, &row);
	pool_release(&pool);
	return done;
}

bool report_on_pages(struct document *document,
		     const struct collection *collection)
{
	const size_t count = collection->trace_count;
	struct book book = { document, collection, count };

	if (count > 1 && document->canvas.medium != MEDIUM_PDF) {
		diag("a report of %zu sweeps has several pages; give -o a file "
		     "that ends in .pdf or .html, or pass one sweep",
		     count);
		return false;
	}
	if (count > 1 && !add_summary(&book))
		return false;
	for (size_t k = 0; k < count; k++)
		add_sweep_page(&book, k);
	return true;
}
