/* What is drawn on: its format, its size, and how much room text takes. */
#ifndef IVPLOT_CANVAS_H
#define IVPLOT_CANVAS_H

#include "../pool.h"

enum medium { MEDIUM_TEXT, MEDIUM_SVG, MEDIUM_PNG, MEDIUM_PDF, MEDIUM_HTML };

/* A figure or a page of a report: each has its own usual size. */
enum sheet_shape { SHAPE_FIGURE, SHAPE_PAGE };

/* Lengths are in the units of the design, from the top left corner. One unit
 * is `scale` pixels, at 96 to the inch; in text it is a character. */
struct canvas {
	enum medium medium;
	double width, height, scale;
	bool coloured;
};

/* As --size gives it; all zeroes if it was not given. */
struct dimensions {
	double width, height; /* pixels or characters */
	bool physical;	      /* converted from a length */
};

enum style { STYLE_BODY, STYLE_SMALL, STYLE_STRONG, STYLE_TITLE };

#define PIXELS_PER_INCH 96.0

/* By the extension, in any case. False if it is none of ours. */
bool medium_of_path(const char *path, enum medium *medium);

/* WxH or W,H, perhaps with px, mm, cm or in. NULL, or what is wrong. */
const char *dimensions_parse(const char *string, enum medium medium,
			     struct dimensions *size);

struct canvas canvas_make(enum medium medium, enum sheet_shape shape,
			  struct dimensions size);

/* A length of the design, or its counterpart in characters. */
static inline double canvas_pick(const struct canvas *canvas, double drawn,
				 double characters)
{
	return canvas->medium == MEDIUM_TEXT ? characters : drawn;
}

double style_size(enum style style);
double canvas_line(const struct canvas *canvas, enum style style);

/* An estimate, for the widest of the usual sans-serif fonts. */
double canvas_measure(const struct canvas *canvas, enum style style,
		      const char *words);

/* The words on one clean line, shortened in the middle if they are wider. */
const char *canvas_clip(const struct canvas *canvas, struct pool *pool,
			enum style style, const char *words, double width);

/* Break the words into at most `most` lines, and return how many there are.
 * What does not fit is clipped from the last. */
size_t canvas_wrap(const struct canvas *canvas, struct pool *pool,
		   enum style style, const char *words, double width,
		   const char **lines, size_t most);

#endif
