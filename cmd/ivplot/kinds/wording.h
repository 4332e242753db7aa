/* Columns, sweeps and conditions, as a figure names them. */
#ifndef IVPLOT_WORDING_H
#define IVPLOT_WORDING_H

#include "../data/collection.h"

/* "Irradiance" for irradiance_Wm2. A user's own name stays, less its unit. */
const char *column_caption(struct pool *pool, const char *name);

/* A cell with its column's unit, such as "850 W/m²". */
const char *cell_caption(struct pool *pool, const char *name,
			 const char *words);

/* The same for a row; a bare number gets its column's name. */
const char *value_caption(struct pool *pool, const struct sheet_column *column,
			  size_t row);

/* Whether it has names that the user gave, as of strings or modules. */
bool column_holds_names(const struct sheet_column *column);

/* An axis for a column's numbers or dates. */
struct axis column_axis(struct pool *pool, const struct sheet_column *column,
			struct extent extent, double spare);

/* "850 W/m², 47 °C", or as much of it as is known. */
const char *conditions_caption(struct pool *pool, struct conditions conditions);

/* "76.4 %", or "-" if unknown. */
const char *share_caption(struct pool *pool, double share);

/* "± 3.4 %" for a Pmp with a stated uncertainty, else "". */
const char *uncertainty_caption(struct pool *pool, const struct trace *trace);

/* "1 sample", "2 samples". */
const char *count_caption(struct pool *pool, size_t count, const char *noun);

/* The flags, joined by commas. */
const char *flags_caption(struct pool *pool, const struct sweep *sweep);

/* A sentence with the number of rows that have each flag; "" if none has any.
 */
const char *flag_counts_caption(struct pool *pool, const struct sheet *sheet);

const char *base_name(const char *path);

/* A row by its file and, unless that is enough, its sweep. */
const char *row_caption(struct pool *pool, const struct sheet *sheet,
			size_t row);

#endif
