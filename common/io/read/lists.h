/* Whole runs of numbers in one cell: "[0.1, 0.2]", "1;2;3", "V*I#0*8#1*7". */
#ifndef IV_READ_LISTS_H
#define IV_READ_LISTS_H

#include "io/read/cell.h"

struct list {
	struct span rest;
	struct span title; /* the "V*I" before the numbers */
	struct span gap;   /* the punctuation before the last number taken */
	bool decimal_comma, damaged;
};

/* `paired` says that the cell holds voltages and currents in turn. */
struct list list_open(struct span cell, bool paired);

/* The next number, NAN for "nan" or "null". False at the end, or where the
 * list is damaged. */
bool list_take(struct list *list, double *value);

bool cell_is_list(struct span cell);

/* Whether its punctuation groups the numbers in twos. */
bool cell_is_paired(struct span cell);

#endif
