#include "generator_file.h"

#include <poll.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "num/array.h"
#include "num/stats.h"

static const struct {
	const char *name;
	double least, most;
} fields[FIELD_COUNT] = {
	[FIELD_ISC] = { "isc_A", 1e-12, 1e6 },
	[FIELD_VOC] = { "voc_V", 1e-3, 1e5 },
	[FIELD_IMP] = { "imp_A", 0, 1e6 },
	[FIELD_VMP] = { "vmp_V", 0, 1e5 },
	[FIELD_FLAGS] = { "flags", 0, 0 },
	[FIELD_SERIES] = { "series", 1, 1e4 },
	[FIELD_PARALLEL] = { "parallel", 1, 1e5 },
	[FIELD_IRRADIANCE] = { TAG_IRRADIANCE, LEAST_LIGHT_WM2, 1e6 },
	[FIELD_CELL_TEMP] = { TAG_CELL_TEMP, -100, 150 },
	[FIELD_STEPS] = { "steps", 0, 1e6 },
};

bool generator_file_is_offered(void)
{
	struct pollfd input = { .fd = STDIN_FILENO, .events = POLLIN };
	int waiting = 0;

	return !isatty(input.fd) && poll(&input, 1, -1) == 1 &&
	       ioctl(input.fd, FIONREAD, &waiting) == 0 && waiting != 0;
}

static bool has(const struct generator_file *file, enum generator_field field)
{
	return file->columns[field] != NO_COLUMN;
}

/* Results of ivanalyze are of the whole generator, whatever their tags say, and
 * are identified by the columns before isc_A. */
static void allow_for_analysis(struct generator_file *file)
{
	if (!has(file, FIELD_ISC) || !has(file, FIELD_STEPS) ||
	    table_find(file->table, "sweep") == NO_COLUMN)
		return;
	file->carried_width = file->columns[FIELD_ISC];
	file->columns[FIELD_SERIES] = file->columns[FIELD_PARALLEL] = NO_COLUMN;
}

static bool check_columns(const struct generator_file *file)
{
	const struct datasheet *const sheet = &file->fallback->datasheet;
	const bool lacks_isc = !has(file, FIELD_ISC) && isnan(sheet->isc_a);
	const bool lacks_voc = !has(file, FIELD_VOC) && isnan(sheet->voc_v);

	if (table_find(file->table, "current_A") != NO_COLUMN &&
	    !has(file, FIELD_ISC))
		report(file->reporter, SEVERITY_ERROR, file->path, 0,
		       "this is a curve, not a list of generators; pass it "
		       "through ivanalyze first");
	else if (lacks_isc || lacks_voc)
		report(file->reporter, SEVERITY_ERROR, file->path, 0,
		       "there is no column %s; add it, or give %s",
		       lacks_isc ? "isc_A" : "voc_V",
		       lacks_isc ? "--isc" : "--voc");
	else
		return true;
	return false;
}

bool generator_file_open(struct generator_file *file, const char *path,
			 const struct generator *fallback,
			 const struct reporter *reporter)
{
	static const char *const expected[] = { "isc_A", "voc_V", "series",
						"parallel", NULL };

	*file = (struct generator_file){
		.table = table_open(path, expected, reporter),
		.path = path,
		.fallback = fallback,
		.reporter = reporter,
	};
	if (!file->table)
		return false;
	for (int k = 0; k < FIELD_COUNT; k++)
		file->columns[k] = table_find(file->table, fields[k].name);
	file->carried_width = table_width(file->table);
	allow_for_analysis(file);
	if (check_columns(file))
		return true;
	generator_file_close(file);
	return false;
}

static void read_origin(const struct generator_file *file, struct sweep *origin)
{
	sweep_clear(origin);
	text_set(&origin->file, file->path);
	origin->line = table_line(file->table);
	sweep_add_flags(origin,
			table_text(file->table, file->columns[FIELD_FLAGS]));
	for (int column = 0; column < file->carried_width; column++) {
		bool carried = *table_name(file->table, column) != '\0';

		for (int k = 0; k < FIELD_SERIES; k++)
			carried &= column != file->columns[k];
		if (carried)
			tags_set(&origin->tags, table_name(file->table, column),
				 table_text(file->table, column));
	}
}

/* Empty cells are NAN. False after reporting one that makes no sense. */
static bool read_values(const struct generator_file *file, double *values)
{
	for (int k = 0; k < FIELD_COUNT; k++) {
		const char *const cell =
			table_text(file->table, file->columns[k]);
		const bool whole = k == FIELD_SERIES || k == FIELD_PARALLEL;

		values[k] = table_quantity(file->table, file->columns[k]);
		if (k == FIELD_FLAGS || !*cell ||
		    (values[k] >= fields[k].least &&
		     values[k] <= fields[k].most &&
		     (!whole || values[k] == floor(values[k]))))
			continue;
		report(file->reporter, SEVERITY_ERROR, file->path,
		       table_line(file->table),
		       "%s is '%s'; give a %snumber from %g to %g",
		       fields[k].name, cell, whole ? "whole " : "",
		       fields[k].least, fields[k].most);
		return false;
	}
	return true;
}

/* Beta is a share of Voc at 25 C, and the model is made at the row's. */
static void rebase_beta(struct datasheet *sheet, double cell_temp_c)
{
	if (isnan(sheet->beta.per_k))
		sheet->beta = (struct coefficient){ TYPICAL_BETA_PER_K, true };
	if (sheet->beta.relative)
		sheet->beta.per_k /=
			1 + sheet->beta.per_k * (cell_temp_c - STC_TEMP_C);
}

/* The row's own Isc and Voc, where it has such columns. */
static bool model_row(const struct generator_file *file, const double *values,
		      struct subject *subject)
{
	struct generator *const generator = &subject->generator;
	struct datasheet *const sheet = &generator->datasheet;

	if (has(file, FIELD_ISC)) {
		sheet->isc_a = values[FIELD_ISC];
		sheet->imp_a = values[FIELD_IMP];
	}
	if (has(file, FIELD_VOC)) {
		sheet->voc_v = values[FIELD_VOC];
		sheet->vmp_v = values[FIELD_VMP];
	}
	if (isnan(sheet->isc_a) || isnan(sheet->voc_v)) {
		report(file->reporter, SEVERITY_ERROR, file->path,
		       table_line(file->table),
		       "%s is empty, so the row was not sized; fill it in, or "
		       "measure again",
		       isnan(sheet->isc_a) ? "isc_A" : "voc_V");
		return false;
	}
	subject->known_at = (struct conditions){
		known_or(values[FIELD_IRRADIANCE], STC_IRRADIANCE_WM2),
		known_or(values[FIELD_CELL_TEMP], STC_TEMP_C),
	};
	rebase_beta(sheet, subject->known_at.cell_temp_c);
	if (!(values[FIELD_STEPS] > 0) &&
	    module_model_derive(&generator->model, sheet))
		return true;
	flags_set(&subject->origin.flags, FLAG_SHAPE_ASSUMED);
	sheet->imp_a = sheet->vmp_v = NAN;
	if (module_model_derive(&generator->model, sheet))
		return true;
	report(file->reporter, SEVERITY_ERROR, file->path,
	       table_line(file->table),
	       "no diode curve has this Isc and Voc with these coefficients; "
	       "check --alpha and --beta");
	return false;
}

/* The next row but for a spreadsheet's totals, which are no generator. */
static bool next_row(const struct generator_file *file)
{
	while (table_next(file->table)) {
		if (!table_is_total(file->table))
			return true;
		report(file->reporter, SEVERITY_NOTE, file->path,
		       table_line(file->table),
		       "the row '%s' is left out; if it is a generator, rename "
		       "it",
		       table_text(file->table, 0));
	}
	return false;
}

bool generator_file_next(struct generator_file *file, struct subject *subject)
{
	struct generator *const generator = &subject->generator;
	double values[FIELD_COUNT];

	if (!next_row(file))
		return false;
	read_origin(file, &subject->origin);
	*generator = *file->fallback;
	subject->known_at = STC;
	if (!read_values(file, values)) {
		generator->has_model = false;
		return true;
	}
	generator->series =
		(long)known_or(values[FIELD_SERIES], (double)generator->series);
	generator->parallel = (long)known_or(values[FIELD_PARALLEL],
					     (double)generator->parallel);
	if (has(file, FIELD_ISC) || has(file, FIELD_VOC))
		generator->has_model = model_row(file, values, subject);
	return true;
}

void generator_file_close(struct generator_file *file)
{
	table_close(file->table);
	file->table = NULL;
}
