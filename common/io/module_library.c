#include "io/module_library.h"

#include <ctype.h>
#include <stdint.h>
#include <string.h>

#include "io/spelling.h"
#include "io/table.h"
#include "num/stats.h"

/* Below this, N_s counts half cells that are in parallel. */
#define LEAST_CELL_VOC_V 0.42

enum { SUGGESTIONS = 5, KEY_SIZE = 128 };

struct suggestion {
	size_t distance;
	struct text name;
};

struct search {
	char key[KEY_SIZE];
	size_t loose_matches;
	struct suggestion nearest[SUGGESTIONS];
};

/* A name without its case and punctuation, which pvlib for one rewrites. */
static void make_key(char key[KEY_SIZE], const char *name)
{
	size_t used = 0;

	for (; *name && used + 1 < KEY_SIZE; name++)
		if (isalnum((unsigned char)*name) || (unsigned char)*name > 127)
			key[used++] = (char)tolower((unsigned char)*name);
	key[used] = '\0';
}

static double cell(const struct table *table, const char *column)
{
	return table_number(table, table_find(table, column));
}

static long series_cells(double stated, double voc_v)
{
	if (!(stated >= 1 && stated < 1e5 && voc_v > 0))
		return 0;
	while (stated >= 2 && voc_v / stated < LEAST_CELL_VOC_V)
		stated /= 2;
	return lround(stated);
}

static void read_module(const struct table *table, struct generator *generator)
{
	const double gamma_pct =
		known_or(cell(table, "gamma_r"), cell(table, "gamma_pmp"));
	const double adjust = known_or(cell(table, "Adjust"), 0) / 100;
	struct module_model *const model = &generator->model;

	generator->datasheet = (struct datasheet){
		.isc_a = cell(table, "I_sc_ref"),
		.voc_v = cell(table, "V_oc_ref"),
		.imp_a = cell(table, "I_mp_ref"),
		.vmp_v = cell(table, "V_mp_ref"),
		.area_m2 = cell(table, "A_c"),
		.alpha = { cell(table, "alpha_sc"), false },
		.beta = { cell(table, "beta_oc"), false },
		.gamma = { gamma_pct / 100, true },
		.cells = series_cells(cell(table, "N_s"),
				      cell(table, "V_oc_ref")),
	};
	*model = (struct module_model){
		.stc = { cell(table, "I_L_ref"), cell(table, "I_o_ref"),
			 cell(table, "R_s"), 1 / cell(table, "R_sh_ref"),
			 cell(table, "a_ref") },
		.alpha_ak = generator->datasheet.alpha.per_k * (1 - adjust),
		.band_gap_ev = SILICON_BAND_GAP_EV,
	};
	generator->has_model =
		model->stc.iph_a > 0 && model->stc.i0_a > 0 &&
		model->stc.rs_ohm >= 0 && model->stc.gsh_s >= 0 &&
		isfinite(model->stc.gsh_s) && model->stc.nnsvth_v > 0 &&
		!isnan(model->alpha_ak);
}

/* People often give the model alone, so a name's end is compared too. */
static size_t distance_to(const char *typed, const char *key)
{
	const size_t typed_length = strlen(typed), length = strlen(key);

	if (strstr(key, typed))
		return length > typed_length;

	const size_t whole = spelling_distance(typed, key);
	const size_t end =
		length > typed_length
			? 1 + spelling_distance(typed,
						key + length - typed_length)
			: whole;

	return 1 + (whole < end ? whole : end);
}

static void consider(struct search *search, const char *name, size_t distance)
{
	struct suggestion *const nearest = search->nearest;
	size_t at = SUGGESTIONS - 1;

	if (distance >= nearest[at].distance)
		return;

	struct suggestion entry = { distance, nearest[at].name };

	text_set(&entry.name, name);
	for (; at > 0 && nearest[at - 1].distance > distance; at--)
		nearest[at] = nearest[at - 1];
	nearest[at] = entry;
}

static void suggest(const struct search *search, const char *path,
		    const char *name, const struct reporter *reporter)
{
	const size_t farthest =
		search->loose_matches ? 0 : 2 + strlen(search->key) / 3;
	struct text names = { 0 };

	for (size_t k = 0; k < SUGGESTIONS; k++)
		if (search->nearest[k].distance <= farthest)
			text_printf(&names, "%s'%s'", k ? ", " : "",
				    text_string(&search->nearest[k].name));
	if (names.length)
		report(reporter, SEVERITY_ERROR, path, 0,
		       "no module is named exactly '%s'; did you mean %s?",
		       name, text_string(&names));
	else
		report(reporter, SEVERITY_ERROR, path, 0,
		       "no module is named anything like '%s'; search the file "
		       "for "
		       "its maker, or give --isc, --voc, --imp and --vmp",
		       name);
	text_release(&names);
}

static bool scan(struct table *table, const char *name, struct search *search,
		 struct generator *generator)
{
	const int column = table_find(table, "Name");

	while (table_next(table)) {
		const char *const listed = table_text(table, column);
		char key[KEY_SIZE];

		/* The rows of units and of SAM's own names. */
		if (strcmp(listed, "Units") == 0 || strcmp(listed, "[0]") == 0)
			continue;
		if (strcmp(listed, name) == 0) {
			read_module(table, generator);
			return true;
		}
		make_key(key, listed);
		consider(search, listed, distance_to(search->key, key));
		if (strcmp(key, search->key) == 0 &&
		    search->loose_matches++ == 0)
			read_module(table, generator);
	}
	return search->loose_matches == 1;
}

enum lookup module_library_find(const char *path, const char *name,
				struct generator *generator,
				const struct reporter *reporter)
{
	static const char *const expected[] = { "I_sc_ref", "V_oc_ref", NULL };
	struct table *const table = table_open(path, expected, reporter);
	struct search search = { .loose_matches = 0 };
	enum lookup result = LOOKUP_BAD_FILE;

	if (!table)
		return result;
	make_key(search.key, name);
	for (size_t k = 0; k < SUGGESTIONS; k++)
		search.nearest[k].distance = SIZE_MAX;
	if (table_find(table, "Name") == NO_COLUMN ||
	    table_find(table, "I_sc_ref") == NO_COLUMN) {
		report(reporter, SEVERITY_ERROR, path, 0,
		       "no columns Name and I_sc_ref; give SAM's \"CEC "
		       "Modules.csv\"");
	} else if (!scan(table, name, &search, generator)) {
		suggest(&search, path, name, reporter);
		result = LOOKUP_NO_MODULE;
	} else if (!(generator->datasheet.isc_a > 0 &&
		     generator->datasheet.voc_v > 0)) {
		report(reporter, SEVERITY_ERROR, path, table_line(table),
		       "'%s' has no I_sc_ref or V_oc_ref; mend the row", name);
	} else {
		result = LOOKUP_FOUND;
	}
	for (size_t k = 0; k < SUGGESTIONS; k++)
		text_release(&search.nearest[k].name);
	table_close(table);
	return result;
}
