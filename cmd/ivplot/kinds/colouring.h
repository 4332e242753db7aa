/* Telling the rows of a sheet apart: by a legend, or by a colour scale. */
#ifndef IVPLOT_COLOURING_H
#define IVPLOT_COLOURING_H

#include "../data/collection.h"

/* Each ink, with each of three strokes or markers. */
enum { MOST_GROUPS = 3 * PALETTE_INKS };

/* Rows with a shade are in group 0, whose ink is then INK_SCALE. */
struct colouring {
	size_t group_count;
	const char *names[MOST_GROUPS]; /* NULL for no legend entry */
	size_t sizes[MOST_GROUPS];
	size_t *groups; /* of each row */
	double *shades; /* of each row; NULL unless there is a scale */
};

/* As the options ask. If they do not, translated rows are told from measured
 * ones; and failing that, if `each_row`, every row from the others. Sets the
 * figure's colour scale. False after a message: a usage error. */
bool colouring_choose(struct colouring *colouring, struct figure *figure,
		      const struct sheet *sheet,
		      const struct plot_options *options, bool each_row);

struct pen colouring_line(const struct colouring *colouring, size_t group);
struct pen colouring_marker(const struct colouring *colouring, size_t group);

#endif
