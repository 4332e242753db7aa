/* The coefficients of one module as a CSV row: --derive writes it, and
 * --coefficients reads it. */
#ifndef IVSTC_COEFFICIENT_FILE_H
#define IVSTC_COEFFICIENT_FILE_H

#include "io/row.h"
#include "pv/translate/derivation.h"

struct coefficient_sheet {
	struct given given;
	int procedure; /* that its Rs and kappa are for, or OPTION_UNSET */
};

/* Fill in what the file has; the values must start as NAN, and the procedure
 * as OPTION_UNSET. False after a message. */
bool coefficient_file_read(const char *path, struct coefficient_sheet *sheet);

/* Add the cells of the procedure and of each coefficient, with its error. */
void coefficient_file_cells(struct row *row, enum procedure procedure,
			    const struct derivation *module);

#endif
