#include "summary.h"

#include <math.h>
#include <string.h>

#include "../kinds/curves.h"
#include "../kinds/wording.h"
#include "num/array.h"

static const char *fixed(struct pool *pool, double value, int decimals)
{
	return isfinite(value) ? pool_printf(pool, "%.*f", decimals, value)
			       : "-";
}

/* Flags that ask for nothing, which are left to the sweep's own page. */
static const enum flag harmless_flags[] = {
	FLAG_ISC_EXTENDED,	  FLAG_VOC_EXTENDED,	 FLAG_INRUSH_REMOVED,
	FLAG_CAPACITANCE_REMOVED, FLAG_SHUNT_UNRESOLVED,
};

/* Flags that follow from others, or that most sweeps of a set share. */
static const enum flag lesser_flags[] = {
	FLAG_LARGE_JUMP,
	FLAG_STEPS_TRANSLATED,
	FLAG_SPIKES_REMOVED,
	FLAG_MODULE_TEMP_USED,
	FLAG_CONDITIONS_UNMATCHED,
	FLAG_COLUMNS_ASSUMED,
	FLAG_UNITS_ASSUMED,
	FLAG_TIME_UNIT_ASSUMED,
	FLAG_CONDITION_UNITS_ASSUMED,
	FLAG_VOLTAGE_FLIPPED,
	FLAG_CURRENT_FLIPPED,
	FLAG_AMBIGUOUS_DATE,
};

/* The weightiest come first, as the end may be cut off. */
static const char *findings_of(struct pool *pool, const struct trace *trace)
{
	struct sweep weighty = { .flags = trace->sweep.flags,
				 .foreign_flags = trace->sweep.foreign_flags };
	const char *words = NULL, *last = NULL;

	/* Steps are among the flags. */
	for (enum deviation k = DEVIATION_STEPS + 1; k < DEVIATION_COUNT; k++)
		if (trace->diagnosis.found[k])
			words = pool_join(pool, words, ", ", deviation_name(k));
	for (size_t k = 0; k < COUNT_OF(harmless_flags); k++)
		flags_clear(&weighty.flags, harmless_flags[k]);
	for (size_t k = 0; k < COUNT_OF(lesser_flags); k++) {
		if (flags_has(&weighty.flags, lesser_flags[k]))
			last = pool_join(pool, last, ", ",
					 flag_name(lesser_flags[k]));
		flags_clear(&weighty.flags, lesser_flags[k]);
	}
	words = pool_join(pool, words, ", ", flags_caption(pool, &weighty));
	return pool_join(pool, words, ", ", last);
}

/* Simulation and translation are named if only some of the sweeps have them. */
static const char *remarks_of(struct pool *pool, const struct trace *trace,
			      bool name_simulation, bool name_translation)
{
	const char *words = name_simulation && sweep_is_simulated(&trace->sweep)
				    ? SOURCE_SIMULATED
				    : NULL;

	if (name_translation && sweep_is_translated(&trace->sweep))
		words = pool_join(pool, words, ", ", "translated");
	return pool_join(pool, words, ", ", findings_of(pool, trace));
}

static struct conditions measured_conditions(const struct trace *trace)
{
	const struct tags *const tags = &trace->sweep.tags;

	if (!sweep_is_translated(&trace->sweep))
		return trace->conditions;
	return (struct conditions){ tags_number(tags, TAG_MEASURED_IRRADIANCE),
				    tags_number(tags, TAG_MEASURED_CELL_TEMP) };
}

static size_t count_translated(const struct collection *collection)
{
	size_t count = 0;

	for (size_t k = 0; k < collection->trace_count; k++)
		count += sweep_is_translated(&collection->traces[k].sweep);
	return count;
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
	const size_t translated = count_translated(collection);

	table.rows[0] = (struct fact_row){
		{ "No.", "Sweep", translated ? "From W/m²" : "W/m²", "°C",
		  "Isc", "Voc", "Pmp", "FF", "Perf.", "Remarks" }
	};
	for (size_t k = 0; k < count; k++) {
		const struct trace *const trace = &collection->traces[k];
		const struct key_points *const points = &trace->points;
		const struct conditions at = measured_conditions(trace);

		table.rows[k + 1] = (struct fact_row){
			{ pool_printf(pool, "%zu", k + 1),
			  names ? value_caption(pool, names, k)
				: row_caption(pool, &collection->sheet, k),
			  fixed(pool, at.irradiance_wm2, 0),
			  fixed(pool, at.cell_temp_c, 1),
			  pool_quantity(pool, points->isc_a, "A"),
			  pool_quantity(pool, points->voc_v, "V"),
			  pool_quantity(pool, points->pmp_w, "W"),
			  share_caption(pool, fill_factor(points)),
			  share_caption(pool,
					trace->diagnosis.performance_factor),
			  remarks_of(pool, trace, is_mixed,
				     translated < count) }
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
