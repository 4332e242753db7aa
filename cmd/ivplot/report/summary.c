#include "summary.h"

#include <math.h>
#include <string.h>

#include "../kinds/curves.h"
#include "../kinds/wording.h"

static const char *fixed(struct pool *pool, double value, int decimals)
{
	return isfinite(value) ? pool_printf(pool, "%.*f", decimals, value)
			       : "-";
}

/* The diagnosis comes first, as the end may be cut off. */
static const char *remarks_of(struct pool *pool, const struct trace *trace,
			      bool name_simulation)
{
	const char *words = name_simulation && sweep_is_simulated(&trace->sweep)
				    ? SOURCE_SIMULATED
				    : NULL;

	if (sweep_is_translated(&trace->sweep))
		words = pool_join(pool, words, ", ", "translated");
	/* Steps are among the flags. */
	for (enum deviation k = DEVIATION_STEPS + 1; k < DEVIATION_COUNT; k++)
		if (trace->diagnosis.found[k])
			words = pool_join(pool, words, ", ", deviation_name(k));
	return pool_join(pool, words, ", ", flags_caption(pool, &trace->sweep));
}

static bool varies(const struct sheet_column *column, size_t rows)
{
	for (size_t row = 1; row < rows; row++)
		if (strcmp(sheet_words(column, row), sheet_words(column, 0)) !=
		    0)
			return true;
	return false;
}

/* What tells the sweeps of one file apart better than their numbers do. */
static const struct sheet_column *naming_column(const struct sheet *sheet)
{
	const struct sheet_column *const times =
		sheet_find(sheet, TAG_TIMESTAMP);

	if (varies(sheet_find(sheet, COLUMN_FILE), sheet->rows))
		return NULL;
	for (size_t k = 0; k < sheet->column_count; k++)
		if (column_holds_names(&sheet->columns[k]) &&
		    varies(&sheet->columns[k], sheet->rows))
			return &sheet->columns[k];
	return varies(times, sheet->rows) ? times : NULL;
}

static bool has_values(const struct fact_table *table, size_t column)
{
	for (size_t row = 1; row < table->count; row++)
		if (strcmp(table->rows[row].cells[column], "-") != 0)
			return true;
	return false;
}

static void drop_empty_columns(struct fact_table *table)
{
	size_t kept = 0;

	for (size_t column = 0; column < table->width; column++) {
		if (!summary_is_words(table, column) &&
		    !has_values(table, column))
			continue;
		for (size_t row = 0; row < table->count; row++)
			table->rows[row].cells[kept] =
				table->rows[row].cells[column];
		kept++;
	}
	table->width = kept;
}

struct fact_table summary_table(struct pool *pool,
				const struct collection *collection)
{
	const size_t count = collection->trace_count;
	struct fact_table table = { pool_array(pool, count + 1,
					       sizeof *table.rows),
				    count + 1, MOST_CELLS };
	const struct sheet_column *const names =
		naming_column(&collection->sheet);
	const bool is_mixed =
		varies(sheet_find(&collection->sheet, TAG_SOURCE), count);

	table.rows[0] =
		(struct fact_row){ { "No.", "Sweep", "W/m²", "°C", "Isc", "Voc",
				     "Pmp", "FF", "Perf.", "Remarks" } };
	for (size_t k = 0; k < count; k++) {
		const struct trace *const trace = &collection->traces[k];
		const struct key_points *const points = &trace->points;

		table.rows[k + 1] = (struct fact_row){
			{ pool_printf(pool, "%zu", k + 1),
			  names ? value_caption(pool, names, k)
				: row_caption(pool, &collection->sheet, k),
			  fixed(pool, trace->conditions.irradiance_wm2, 0),
			  fixed(pool, trace->conditions.cell_temp_c, 1),
			  pool_quantity(pool, points->isc_a, "A"),
			  pool_quantity(pool, points->voc_v, "V"),
			  pool_quantity(pool, points->pmp_w, "W"),
			  share_caption(pool, fill_factor(points)),
			  share_caption(pool,
					trace->diagnosis.performance_factor),
			  remarks_of(pool, trace, is_mixed) }
		};
	}
	drop_empty_columns(&table);
	return table;
}

bool summary_figure(struct figure *figure, const struct collection *collection,
		    const struct plot_options *options)
{
	struct overlay overlay;

	if (!overlay_of_all(&overlay, figure, collection, options))
		return false;
	overlay.has_models = false;
	draw_curves(&overlay, KIND_IV);
	return true;
}

void sweep_figure(struct figure *figure, const struct trace *trace,
		  const struct plot_options *options)
{
	struct overlay overlay;

	overlay_of_one(&overlay, figure, trace, options);
	draw_curves(&overlay, KIND_BOTH);
}
