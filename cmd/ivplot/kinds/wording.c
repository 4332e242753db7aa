#include "wording.h"

#include <math.h>
#include <string.h>
#include <strings.h>

#include "io/number.h"
#include "io/row.h"
#include "num/array.h"

static const struct {
	const char *name, *caption;
} captions[] = {
	{ COLUMN_FILE, "File" },
	{ COLUMN_SWEEP, "Sweep" },
	{ TAG_TIMESTAMP, "Time" },
	{ TAG_IRRADIANCE, "Irradiance" },
	{ TAG_CELL_TEMP, "Cell temperature" },
	{ TAG_MODULE_TEMP, "Module temperature" },
	{ TAG_AMBIENT_TEMP, "Air temperature" },
	{ TAG_DIFFUSE, "Diffuse irradiance" },
	{ TAG_WIND, "Wind speed" },
	{ TAG_IRRADIANCE_DRIFT, "Irradiance drift" },
	{ TAG_REF_ISC, "Reference Isc" },
	{ TAG_REF_VOC, "Reference Voc" },
	{ TAG_VOC_PRE, "Voc before the sweep" },
	{ TAG_CAPACITANCE, "Load capacitor" },
	{ TAG_AREA, "Area" },
	{ TAG_SOURCE, "Source" },
	{ TAG_PROCEDURE, "Translation procedure" },
	{ TAG_MEASURED_IRRADIANCE, "Measured irradiance" },
	{ TAG_MEASURED_CELL_TEMP, "Measured cell temperature" },
	{ TAG_UNCERTAINTY, "Expanded uncertainty of Pmp" },
	{ "measured_pmp_uncertainty_pct", "Uncertainty as measured" },
	{ "measured_pmp_W", "Measured Pmp" },
	{ "stc_alpha_AK", "Translated with α" },
	{ "stc_beta_VK", "Translated with β" },
	{ "stc_gamma_pctK", "Translated with γ" },
	{ "stc_epsilon_V", "Translated with ε" },
	{ "stc_kappa_ohmK", "Translated with κ" },
	{ "stc_rs_ohm", "Translated with Rs" },
	{ "stc_b1", "Translated with B1" },
	{ "stc_b2", "Translated with B2" },
	{ "stc_b_2009", "Translated with b" },
	{ "conditions_from", "Conditions from" },
	{ "stc_cells", "Cells in series" },
	{ "stc_estimated", "Estimated from the curve" },
	{ "stc_assumed", "Assumed" },
	{ "isc_A", "Isc" },
	{ "voc_V", "Voc" },
	{ "imp_A", "Imp" },
	{ "vmp_V", "Vmp" },
	{ "pmp_W", "Pmp" },
	{ "ff", "Fill factor" },
	{ "steps", "Steps" },
	{ "peaks", "Peaks" },
	{ "efficiency", "Efficiency" },
	{ "performance_factor", "Performance factor" },
	{ "diagnosis", "Diagnosis" },
	{ "sweep_time_s", "Sweep time" },
	{ "iph_A", "Iph" },
	{ "i0_A", "I0" },
	{ "rs_ohm", "Rs" },
	{ "rsh_ohm", "Rsh" },
	{ "ideality", "Ideality" },
	{ "rmse_A", "RMSE" },
};

const char *column_caption(struct pool *pool, const char *name)
{
	size_t stem;

	for (size_t k = 0; k < COUNT_OF(captions); k++)
		if (strcasecmp(name, captions[k].name) == 0)
			return captions[k].caption;
	column_unit(name, &stem);
	return pool_printf(pool, "%.*s", (int)stem, name);
}

const char *cell_caption(struct pool *pool, const char *name, const char *words)
{
	const char *const unit = column_unit(name, NULL);
	double value;

	if (!unit || !number_parse(words, strlen(words), &value))
		return words;
	if (strcmp(unit, "m²") == 0 && value < 0.1)
		return pool_printf(pool, "%.4g cm²", value * 1e4);
	if (strcmp(unit, "W/m²") == 0 || strcmp(unit, "°C") == 0 ||
	    *unit == '%')
		return pool_printf(pool, "%.4g %s", value, unit);
	return pool_quantity(pool, value, unit);
}

const char *value_caption(struct pool *pool, const struct sheet_column *column,
			  size_t row)
{
	const char *const name = text_string(&column->name);
	const char *const words = sheet_words(column, row);

	if (!*words)
		return pool_printf(pool, "no %s", name);
	if (sheet_content(column) != CONTENT_NUMBER)
		return words;
	if (column_unit(name, NULL) && !column->is_result)
		return cell_caption(pool, name, words);
	return pool_join(pool, column_caption(pool, name), " ",
			 cell_caption(pool, name, words));
}

bool column_holds_names(const struct sheet_column *column)
{
	const char *const name = text_string(&column->name);

	if (strcmp(name, COLUMN_SWEEP) == 0)
		return sheet_content(column) == CONTENT_TEXT;
	return !column->is_result && !column_unit(name, NULL) &&
	       sheet_content(column) != CONTENT_DATE &&
	       !(fabs(fmod(sheet_value(column, 0), 1)) > 0) &&
	       strcmp(name, COLUMN_FILE) != 0 &&
	       strcmp(name, TAG_SOURCE) != 0 &&
	       strcmp(name, TAG_PROCEDURE) != 0 &&
	       strncmp(name, "stc_", 4) != 0;
}

static const char *zone_caption(struct pool *pool, double offset_s)
{
	const long minutes = lround(fabs(offset_s) / 60);

	return minutes ? pool_printf(pool, "UTC%c%02ld:%02ld",
				     offset_s < 0 ? '-' : '+', minutes / 60,
				     minutes % 60)
		       : "UTC";
}

struct axis column_axis(struct pool *pool, const struct sheet_column *column,
			struct extent extent, double spare)
{
	const char *const name = text_string(&column->name);
	const char *const unit = column_unit(name, NULL);
	bool is_whole = !unit;

	if (sheet_content(column) == CONTENT_DATE)
		return axis_around(AXIS_DATE, column_caption(pool, name),
				   column->has_zone
					   ? zone_caption(pool, column->zone_s)
					   : NULL,
				   extent, spare);
	for (size_t row = 0; is_whole && row < column->count; row++)
		is_whole = !(fabs(fmod(sheet_value(column, row), 1)) > 0);
	return axis_around(is_whole ? AXIS_COUNT : AXIS_LINEAR,
			   column_caption(pool, name), unit, extent, spare);
}

const char *conditions_caption(struct pool *pool, struct conditions conditions)
{
	return pool_join(
		pool,
		isnan(conditions.irradiance_wm2)
			? NULL
			: pool_printf(pool, "%.*f W/m²",
				      conditions.irradiance_wm2 < 10,
				      conditions.irradiance_wm2),
		", ",
		isnan(conditions.cell_temp_c)
			? NULL
			: pool_printf(pool, "%.3g °C", conditions.cell_temp_c));
}

const char *share_caption(struct pool *pool, double share)
{
	return isfinite(share) ? pool_printf(pool, "%.1f %%", 100 * share)
			       : "-";
}

const char *uncertainty_caption(struct pool *pool, const struct trace *trace)
{
	const double percent = tags_number(&trace->sweep.tags, TAG_UNCERTAINTY);

	return isnan(percent) || isnan(trace->points.pmp_w)
		       ? ""
		       : pool_printf(pool, "± %.*f %%", percent < 1 ? 2 : 1,
				     percent);
}

const char *count_caption(struct pool *pool, size_t count, const char *noun)
{
	return pool_printf(pool, "%zu %s%s", count, noun,
			   count == 1 ? "" : "s");
}

const char *flags_caption(struct pool *pool, const struct sweep *sweep)
{
	struct text list = { 0 }, caption = { 0 };

	text_add_sweep_flags(&list, sweep);
	for (const char *at = pool_adopt(pool, &list); *at; at++) {
		if (*at == ';')
			text_add(&caption, ", ");
		else
			text_add_char(&caption, *at);
	}
	return pool_adopt(pool, &caption);
}

const char *flag_counts_caption(struct pool *pool, const struct sheet *sheet)
{
	const struct sheet_column *const column =
		sheet_find(sheet, COLUMN_FLAGS);
	size_t counts[FLAG_COUNT] = { 0 };
	struct sweep sweep = { 0 };
	const char *list = NULL;

	for (size_t row = 0; row < sheet->rows; row++) {
		sweep_clear(&sweep);
		sweep_add_flags(&sweep, sheet_words(column, row));
		for (enum flag flag = 0; flag < FLAG_COUNT; flag++)
			counts[flag] += flags_has(&sweep.flags, flag);
	}
	sweep_release(&sweep);
	for (enum flag flag = 0; flag < FLAG_COUNT; flag++)
		if (counts[flag])
			list = pool_join(pool, list, ", ",
					 pool_printf(pool, "%s (%zu)",
						     flag_name(flag),
						     counts[flag]));
	return list ? pool_printf(pool, "Sweeps flagged: %s.", list) : "";
}

const char *base_name(const char *path)
{
	const char *const slash = strrchr(path, '/');

	return slash ? slash + 1 : path;
}

/* The file, from the last directory that it shares with its neighbours. */
static const char *short_file(const struct sheet_column *files, size_t row)
{
	const char *const file = sheet_words(files, row);
	const char *start = base_name(file);

	for (size_t k = 0; files && k < files->count; k++) {
		const char *const other = sheet_words(files, k);
		size_t shared = 0;

		while (file + shared < start && file[shared] == other[shared])
			shared++;
		while (shared > 0 && file[shared - 1] != '/')
			shared--;
		if (strcmp(base_name(other), base_name(file)) == 0 &&
		    file + shared < start)
			start = file + shared;
	}
	return strcmp(file, "-") == 0 ? "" : start;
}

const char *row_caption(struct pool *pool, const struct sheet *sheet,
			size_t row)
{
	const struct sheet_column *const files = sheet_find(sheet, COLUMN_FILE);
	const struct sheet_column *const labels =
		sheet_find(sheet, COLUMN_SWEEP);
	const char *const file = short_file(files, row);
	const char *const label = sheet_words(labels, row);
	const bool is_followed = row + 1 < sheet->rows &&
				 strcmp(sheet_words(files, row),
					sheet_words(files, row + 1)) == 0;

	if (*file && (!*label || (strcmp(label, "1") == 0 && !is_followed)))
		return file;
	if (!*label)
		return pool_printf(pool, "Row %zu", row + 1);
	if (isnan(sheet_value(labels, row)))
		return pool_join(pool, file, ", ", label);
	return *file ? pool_printf(pool, "%s, sweep %s", file, label)
		     : pool_printf(pool, "Sweep %s", label);
}
