/* Putting gnuplot's SVG into a page that has several. */
#ifndef IVPLOT_INLINE_SVG_H
#define IVPLOT_INLINE_SVG_H

#include "io/text.h"

/* Add the next <svg> element of `drawings`, with the number in front of each of
 * its ids and without gnuplot's tooltips. Returns what follows it. */
const char *inline_svg(struct text *page, const char *drawings, size_t number);

#endif
