/* The output of a run: figures from gnuplot, and in HTML and text the words
 * that stand around them. */
#ifndef IVPLOT_DOCUMENT_H
#define IVPLOT_DOCUMENT_H

#include "draw/script.h"
#include "options.h"

struct document {
	const struct plot_options *options;
	struct canvas canvas;
	struct script script;
	struct text frame; /* HTML or text, which must hold no control character
			      but the newline */
};

struct document document_open(const struct plot_options *options);

/* Add a figure at the end of the frame, or as a page of its own. */
void document_add(struct document *document, struct figure *figure);

/* Draw and write it all, or print the script. Says what fails. */
enum status document_deliver(struct document *document);

void document_release(struct document *document);

#endif
