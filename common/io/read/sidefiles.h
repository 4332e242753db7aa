/* Files that lie beside curves, known by their names. */
#ifndef IV_READ_SIDEFILES_H
#define IV_READ_SIDEFILES_H

#include "io/read/facts.h"

/* Licences, pictures, an IV Swinger 2's raw counts and the like. */
bool is_side_file(const char *path);

/* Whether the name promises a table, as .csv does and .txt does not. */
bool is_named_as_table(const char *path);

/* For an IV Swinger 2's curve, read the time from its name and the conditions
 * from the run_info file beside it. */
void read_run_info(struct facts *facts, const char *path);

#endif
