#include "document.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "cli/output.h"
#include "draw/gnuplot.h"
#include "draw/inline_svg.h"
#include "save.h"

/* Stands for a figure in the frame; gnuplot parts pages of text with it too. */
#define SLOT "\f"

/* Gnuplot gives this a line of its own, which would scroll the top away. */
#define COLOUR_RESET "\033[0;39;49m"

static bool terminal_takes_colour(void)
{
	const char *const refusal = getenv("NO_COLOR"), *const kind =
								getenv("TERM");

	return isatty(STDOUT_FILENO) && !(refusal && *refusal) && kind &&
	       *kind && strcmp(kind, "dumb") != 0;
}

struct document document_open(const struct plot_options *options)
{
	const enum medium medium = options->medium;
	const bool has_pages = options->kind == KIND_REPORT &&
			       medium != MEDIUM_HTML && medium != MEDIUM_TEXT;
	struct document document = {
		.options = options,
		.canvas = canvas_make(medium,
				      has_pages ? SHAPE_PAGE : SHAPE_FIGURE,
				      options->dimensions),
		.script.path = options->script ? options->output : NULL,
	};

	if (medium == MEDIUM_TEXT && !options->output)
		document.canvas.coloured = terminal_takes_colour();
	return document;
}

void document_add(struct document *document, struct figure *figure)
{
	script_add_page(&document->script, figure);
	text_add(&document->frame, SLOT);
}

/* Add the next page of text without its trailing spaces; returns the rest. */
static const char *add_text_page(struct text *out, const char *at)
{
	at += strspn(at, SLOT);
	while (*at && *at != *SLOT) {
		const size_t length = strcspn(at, "\n" SLOT);
		size_t kept = length;

		while (kept > 0 && at[kept - 1] == ' ')
			kept--;
		text_add_bytes(out, at, kept);
		if (strncmp(at, COLOUR_RESET "\n", sizeof COLOUR_RESET) != 0)
			text_add_char(out, '\n');
		at += length + (at[length] == '\n');
	}
	return at;
}

static void fill_slots(const struct document *document, struct text *drawing)
{
	const char *frame = text_string(&document->frame);
	const char *rest = text_string(drawing);
	struct text whole = { 0 };

	for (size_t number = 1; *frame; number++) {
		const size_t length = strcspn(frame, SLOT);

		text_add_bytes(&whole, frame, length);
		frame += length;
		if (!*frame)
			break;
		frame++;
		rest = document->canvas.medium == MEDIUM_HTML
			       ? inline_svg(&whole, rest, number)
			       : add_text_page(&whole, rest);
	}
	need_memory(!whole.failed);
	text_release(drawing);
	*drawing = whole;
}

/* The escapes in it are gnuplot's colours: users' text has none left. */
static enum status print(struct text *content)
{
	struct output output = output_open();

	output.terminal = false;
	output_write(&output, content);
	return output_close(&output, STATUS_OK);
}

enum status document_deliver(struct document *document)
{
	const struct plot_options *const options = document->options;
	const enum medium medium = document->canvas.medium;
	struct text drawing = { 0 };
	enum status status = STATUS_FAILED;

	need_memory(!document->script.text.failed && !document->frame.failed);
	if (options->script)
		return print(&document->script.text);
	if (gnuplot_run(&document->script.text, medium, &drawing)) {
		if (medium == MEDIUM_HTML || medium == MEDIUM_TEXT)
			fill_slots(document, &drawing);
		if (!options->output)
			status = print(&drawing);
		else if (save_whole(options->output, &drawing))
			status = STATUS_OK;
	}
	text_release(&drawing);
	return status;
}

void document_release(struct document *document)
{
	text_release(&document->script.text);
	text_release(&document->frame);
}
