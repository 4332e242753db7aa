#include "facts.h"

#include <math.h>
#include <string.h>

#include "../kinds/wording.h"
#include "io/stream.h"
#include "num/array.h"

enum { OWN_ROWS = 16 }; /* the most in a table, but for tags and peaks */

static struct fact_table begin_table(struct pool *pool, size_t more_rows,
				     size_t width, struct fact_row heading)
{
	const struct fact_table table = {
		pool_array(pool, OWN_ROWS + more_rows, sizeof heading), 1, width
	};

	table.rows[0] = heading;
	return table;
}

static void add_known(struct fact_table *table, const char *name,
		      const char *words)
{
	if (*words && strcmp(words, "-") != 0)
		table->rows[table->count++] =
			(struct fact_row){ { name, words } };
}

/* A unit of NULL stands for a share. */
static void add_key_point(struct fact_table *table, struct pool *pool,
			  const char *name, double value, double expected,
			  const char *unit)
{
	const double excess = value / expected - 1;

	table->rows[table->count++] = (struct fact_row){
		{ name,
		  unit ? pool_quantity(pool, value, unit)
		       : share_caption(pool, value),
		  unit ? pool_quantity(pool, expected, unit)
		       : share_caption(pool, expected),
		  isfinite(excess)
			  ? pool_printf(pool, "%+.1f %%",
					round(1000 * excess) / 10 + 0.0)
			  : "-" }
	};
}

static const char *stage_of(const struct trace *trace)
{
	if (sweep_is_translated(&trace->sweep))
		return "Translated";
	return sweep_is_simulated(&trace->sweep) ? "Simulated" : "Measured";
}

static struct fact_table key_points(struct pool *pool,
				    const struct trace *trace)
{
	const struct key_points *const own = &trace->points;
	const struct key_points *const due = &trace->diagnosis.expected;
	struct fact_table table =
		begin_table(pool, 0, trace_has_expected(trace) ? 4 : 2,
			    (struct fact_row){ { "Key points", stage_of(trace),
						 "Expected", "Off by" } });

	add_key_point(&table, pool, "Pmp", own->pmp_w, due->pmp_w, "W");
	add_known(&table, "Uncertainty", uncertainty_caption(pool, trace));
	add_key_point(&table, pool, "Vmp", own->vmp_v, due->vmp_v, "V");
	add_key_point(&table, pool, "Imp", own->imp_a, due->imp_a, "A");
	add_key_point(&table, pool, "Voc", own->voc_v, due->voc_v, "V");
	add_key_point(&table, pool, "Isc", own->isc_a, due->isc_a, "A");
	add_key_point(&table, pool, "Fill factor", fill_factor(own),
		      fill_factor(due), NULL);
	add_known(&table, "Efficiency", share_caption(pool, trace->efficiency));
	return table;
}

static void add_fit(struct fact_table *table, struct pool *pool,
		    const struct trace *trace)
{
	const struct fit *const fit = &trace->fit;
	const struct {
		const char *name, *unit;
		double value;
	} values[] = {
		{ "Fitted Iph", "A", fit->diode.iph_a },
		{ "Fitted I0", "A", fit->diode.i0_a },
		{ "Fitted nNsVth", "V", fit->diode.nnsvth_v },
		{ "Fitted ideality", "",
		  fit->diode.nnsvth_v / trace->thermal_v },
		{ "Fitted second I0", "A", fit->i02_a },
		{ "Fitted second nNsVth", "V", fit->nnsvth2_v },
		{ "Fitted Rs", "Ω", fit->diode.rs_ohm },
		{ "Fitted Rsh", "Ω", 1 / fit->diode.gsh_s },
		{ "RMSE of the fit", "A", fit->rmse_a },
	};

	for (size_t k = 0; fit->valid && k < COUNT_OF(values); k++)
		add_known(table, values[k].name,
			  pool_quantity(pool, values[k].value, values[k].unit));
}

static const char *mark_name(struct pool *pool, const struct trace *trace,
			     size_t index)
{
	if (trace->is_split)
		return index ? "Pmp, falling" : "Pmp, rising";
	return pool_printf(pool, "Peak %zu", index + 1);
}

static struct fact_table shape(struct pool *pool, const struct trace *trace)
{

	struct fact_table table = begin_table(pool, trace->mark_count, 2,
					      (struct fact_row){ { "Shape" } });

	add_known(&table, "Slope at Voc",
		  pool_quantity(pool, trace->r_oc_ohm, "Ω"));
	add_known(&table, "Slope at Isc",
		  pool_quantity(pool, trace->r_sc_ohm, "Ω"));
	if (trace->has_curve)
		add_known(&table, "Steps",
			  pool_printf(pool, "%zu", trace->steps));
	for (size_t k = 0; k < trace->mark_count && trace->mark_count > 1; k++)
		add_known(
			&table, mark_name(pool, trace, k),
			pool_join(pool,
				  pool_quantity(pool, trace->marks[k].power_w,
						"W"),
				  " at ",
				  pool_quantity(pool, trace->marks[k].voltage_v,
						"V")));
	add_fit(&table, pool, trace);
	return table;
}

static bool is_condition(const char *name)
{
	static const char *const names[] = {
		TAG_TIMESTAMP,
		TAG_IRRADIANCE,
		TAG_CELL_TEMP,
		TAG_MEASURED_IRRADIANCE,
		TAG_MEASURED_CELL_TEMP,
		TAG_MODULE_TEMP,
		TAG_AMBIENT_TEMP,
		TAG_DIFFUSE,
		TAG_WIND,
		TAG_IRRADIANCE_DRIFT,
	};

	for (size_t k = 0; k < COUNT_OF(names); k++)
		if (strcmp(name, names[k]) == 0)
			return true;
	return false;
}

static void add_tags(struct fact_table *table, struct pool *pool,
		     const struct tags *tags, bool conditions)
{
	for (size_t k = 0; k < tags->count; k++) {
		const char *const name = tag_name(tags, k);

		if (is_condition(name) == conditions &&
		    strcmp(name, TAG_FILE) != 0 &&
		    strcmp(name, TAG_UNCERTAINTY) != 0)
			add_known(table, column_caption(pool, name),
				  cell_caption(pool, name, tag_value(tags, k)));
	}
}

static struct fact_table conditions(struct pool *pool,
				    const struct trace *trace)
{
	const struct tags *const tags = &trace->sweep.tags;
	struct fact_table table = begin_table(
		pool, tags->count, 2, (struct fact_row){ { "Conditions" } });

	add_tags(&table, pool, tags, true);
	if (isnan(trace->conditions.irradiance_wm2))
		add_known(&table, "Irradiance", "not recorded");
	if (isnan(trace->conditions.cell_temp_c))
		add_known(&table, "Cell temperature", "not recorded");
	return table;
}

static struct fact_table record(struct pool *pool, const struct trace *trace,
				const struct plot_options *options)
{
	const struct generator *const generator = &options->generator;
	const char *const module = options->generator_options.module;
	struct fact_table table =
		begin_table(pool, trace->sweep.tags.count, 2,
			    (struct fact_row){ { "Record" } });

	add_known(&table, "File", trace_file(trace));
	add_known(&table, "Samples",
		  trace->has_curve
			  ? pool_printf(pool, "%zu used of %zu",
					trace->samples_used, trace->samples)
			  : pool_printf(pool, "%zu", trace->samples));
	add_known(&table, "Sweep time",
		  pool_quantity(pool, trace->timing.sweep_time_s, "s"));
	add_known(&table, "Module", module ? module : "");
	if (generator->series > 1 || generator->parallel > 1)
		add_known(&table, "Modules",
			  pool_printf(pool, "%ld in series, %ld in parallel",
				      generator->series, generator->parallel));
	add_tags(&table, pool, &trace->sweep.tags, false);
	return table;
}

/* What is left to say when no deviation was found. */
static struct remark verdict(const struct trace *trace, bool has_datasheet)
{
	if (trace->diagnosis.is_complete)
		return (struct remark){
			"healthy",
			"Current, voltage and shape are as good as the "
			"datasheet promises for these conditions."
		};
	if (!trace->has_curve || trace_has_expected(trace))
		return (struct remark){ "not judged",
					"The sweep does not show enough of the "
					"curve; see its flags." };
	return (struct remark){
		"not judged",
		has_datasheet
			? "No step was found. The conditions are not known, so "
			  "the curve was not compared with the datasheet."
			: "No step was found. No datasheet was given to "
			  "compare the curve with."
	};
}

static struct remarks diagnosis(struct pool *pool, const struct trace *trace,
				bool has_datasheet)
{
	struct remarks remarks = {
		"Diagnosis",
		pool_array(pool, DEVIATION_COUNT, sizeof(struct remark)), 0
	};

	for (enum deviation k = 0; k < DEVIATION_COUNT; k++)
		if (trace->diagnosis.found[k])
			remarks.items[remarks.count++] =
				(struct remark){ deviation_name(k),
						 deviation_causes(k) };
	if (remarks.count == 0)
		remarks.items[remarks.count++] = verdict(trace, has_datasheet);
	return remarks;
}

static struct remarks flags(struct pool *pool, const struct sweep *sweep)
{
	struct remarks remarks = {
		"Flags",
		pool_array(pool, FLAG_COUNT + 1, sizeof(struct remark)), 0
	};

	for (enum flag flag = 0; flag < FLAG_COUNT; flag++)
		if (flags_has(&sweep->flags, flag))
			remarks.items[remarks.count++] =
				(struct remark){ flag_name(flag),
						 flag_advice(flag) };
	if (sweep->foreign_flags.length)
		remarks.items[remarks.count++] =
			(struct remark){ "from the file",
					 text_string(&sweep->foreign_flags) };
	if (remarks.count == 0)
		remarks.items[remarks.count++] =
			(struct remark){ "none", "No warning was raised." };
	return remarks;
}

struct facts facts_gather(struct pool *pool,
			  const struct collection *collection, size_t index,
			  const struct plot_options *options)
{
	const struct trace *const trace = &collection->traces[index];
	const char *const name = row_caption(pool, &collection->sheet, index);

	return (struct facts){
		collection->trace_count > 1
			? pool_printf(pool, "%zu. %s", index + 1, name)
			: name,
		simulation_badge(sweep_is_simulated(&trace->sweep), 1),
		{ key_points(pool, trace), shape(pool, trace),
		  conditions(pool, trace), record(pool, trace, options) },
		diagnosis(pool, trace, options->generator.has_model),
		flags(pool, &trace->sweep)
	};
}

const char *report_title(const struct plot_options *options)
{
	return options->title ? options->title : "I-V curve report";
}
