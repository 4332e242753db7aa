#include "io/read/heading.h"

#include <math.h>
#include <strings.h>

#include "io/columns.h"
#include "io/read/vocabulary.h"
#include "num/array.h"

/* No device is measured above this in °C, or below it in kelvin. */
#define KELVIN_FROM 200.0

static const struct {
	const char *name;
	enum meaning meaning;
	enum dimension dimension;
} our_columns[] = {
	{ "voltage_V", MEANS_VOLTAGE, DIMENSION_VOLTAGE },
	{ "current_A", MEANS_CURRENT, DIMENSION_CURRENT },
	{ "time_s", MEANS_TIME, DIMENSION_TIME },
	{ "sweep", MEANS_SWEEP, DIMENSION_NONE },
	{ "samples", MEANS_SAMPLES, DIMENSION_NONE },
	{ "flags", MEANS_FLAGS, DIMENSION_NONE },
	{ "extrapolated", MEANS_EXTRAPOLATED, DIMENSION_NONE },
	{ "file", MEANS_IDENTITY, DIMENSION_NONE },
	{ COLUMN_EXTRA, MEANS_EXTRA, DIMENSION_NONE },
	{ TAG_TIMESTAMP, MEANS_DATE, DIMENSION_NONE },
	{ TAG_IRRADIANCE, MEANS_IRRADIANCE, DIMENSION_IRRADIANCE },
	{ TAG_DIFFUSE, MEANS_DIFFUSE, DIMENSION_IRRADIANCE },
	{ TAG_CELL_TEMP, MEANS_CELL_TEMP, DIMENSION_TEMPERATURE },
	{ TAG_MODULE_TEMP, MEANS_MODULE_TEMP, DIMENSION_TEMPERATURE },
	{ TAG_AMBIENT_TEMP, MEANS_AMBIENT_TEMP, DIMENSION_TEMPERATURE },
	{ TAG_WIND, MEANS_WIND, DIMENSION_SPEED },
	{ TAG_AREA, MEANS_AREA, DIMENSION_AREA },
	{ TAG_REF_ISC, MEANS_REF_ISC, DIMENSION_CURRENT },
	{ TAG_REF_VOC, MEANS_REF_VOC, DIMENSION_VOLTAGE },
	{ TAG_VOC_PRE, MEANS_VOC_PRE, DIMENSION_VOLTAGE },
	{ TAG_CAPACITANCE, MEANS_CAPACITANCE, DIMENSION_CAPACITANCE },
	{ TAG_MEASURED_IRRADIANCE, MEANS_OTHER_QUANTITY, DIMENSION_IRRADIANCE },
	{ TAG_MEASURED_CELL_TEMP, MEANS_OTHER_QUANTITY, DIMENSION_TEMPERATURE },
};

/* Conditions in any case; "current_a" may well stand beside "current_b". */
static bool is_our_column(struct span text, size_t index)
{
	const struct span name = span_of(our_columns[index].name);

	if (!is_condition(our_columns[index].meaning))
		return span_equals(text, name);
	return text.size == name.size &&
	       strncasecmp(text.bytes, name.bytes, name.size) == 0;
}

/* A name taken apart. A bare letter is the unit only where the rest agrees. */
struct name {
	struct span text;
	struct words words;
	struct file_unit unit, letter;
};

static bool has(const struct name *name, const char *list)
{
	return words_have(&name->words, list);
}

/* Apart from numbers. */
static bool has_only(const struct name *name, const char *list)
{
	for (size_t k = 0; k < name->words.count; k++)
		if (!is_ascii_digit(*name->words.items[k].letters) &&
		    !word_in(name->words.items[k].letters, list))
			return false;
	return true;
}

static bool is_only(const struct name *name, const char *list)
{
	return name->words.count == 1U + (name->letter.dimension != 0) &&
	       word_in(name->words.items[0].letters, list);
}

/* With the stated unit, or else the bare letter if it has this dimension. */
static struct heading heading_of(const struct name *name, enum meaning meaning,
				 enum rank rank, enum dimension dimension)
{
	return (struct heading){ meaning, rank,
				 name->letter.dimension == dimension &&
						 !name->unit.dimension
					 ? name->letter
					 : name->unit };
}

static bool unit_allows(const struct name *name, enum dimension dimension)
{
	return !name->unit.dimension || name->unit.dimension == dimension;
}

static bool read_result(const struct name *name, struct heading *heading)
{
	const bool reference = has(name, "ref reference");
	const bool nominal = has(name, NOMINAL_WORDS " setpoint model");

	if (has(name, ISC_WORDS " sc") ||
	    (has(name, "short") && has(name, "circuit")))
		*heading = heading_of(name, MEANS_ISC, RANK_NAMED,
				      DIMENSION_CURRENT);
	else if (has(name, VOC_WORDS " oc") ||
		 (has(name, "open") && has(name, "circuit")))
		*heading = heading_of(name, MEANS_VOC, RANK_NAMED,
				      DIMENSION_VOLTAGE);
	else if (has(name, RESULT_WORDS))
		*heading = (struct heading){ MEANS_RESULT, RANK_NAMED,
					     name->unit };
	else
		return false;
	if (reference || nominal)
		heading->meaning = MEANS_RESULT;
	return true;
}

static bool read_irradiance(const struct name *name, struct heading *heading)
{
	const bool named = has(name, IRRADIANCE_WORDS) || is_only(name, "g");
	const bool stated = name->unit.dimension == DIMENSION_IRRADIANCE;
	const bool diffuse = has(name, "diffuse dhi diffus difusa");

	if (!stated && (name->unit.dimension || !(named || diffuse) ||
			has(name, TEMPERATURE_WORDS " serial type")))
		return false;
	*heading = (struct heading){ diffuse ? MEANS_DIFFUSE : MEANS_IRRADIANCE,
				     named ? RANK_NAMED : RANK_BY_UNIT,
				     name->unit };
	if (has(name, "model set setpoint effective ref reference"))
		heading->rank = RANK_DOUBTFUL;
	/* Power density has this unit too; the others lie in other planes. */
	if (has(name, NOMINAL_WORDS " p pd dni direct beam rear back albedo") ||
	    (!diffuse && has(name, "ghi horizontal")) ||
	    (has(name, "power leistung") && !has(name, "light incident lamp")))
		heading->meaning = MEANS_OTHER_QUANTITY;
	return true;
}

static enum meaning temperature_place(const struct name *name)
{
	if (has(name, NOMINAL_WORDS) || has(name, ELSEWHERE_WORDS))
		return MEANS_OTHER_QUANTITY;
	if (has(name, AMBIENT_TEMP_WORDS " " AMBIENT_WORDS))
		return MEANS_AMBIENT_TEMP;
	if (has(name, CELL_TEMP_WORDS " " CELL_WORDS))
		return MEANS_CELL_TEMP;
	if (has(name, MODULE_TEMP_WORDS " " MODULE_WORDS))
		return MEANS_MODULE_TEMP;
	return has_only(name, TEMPERATURE_WORDS " " PLAIN_TEMPERATURE_WORDS
						" " MEASURED_WORDS)
		       ? MEANS_CELL_TEMP
		       : MEANS_OTHER_QUANTITY;
}

static bool read_temperature(const struct name *name, struct heading *heading)
{
	const char *const places =
		CELL_WORDS " " MODULE_WORDS " " AMBIENT_WORDS;
	const enum dimension stated = name->unit.dimension
					      ? name->unit.dimension
					      : name->letter.dimension;
	const bool symbol =
		has(name, "t") &&
		(has(name, places) || stated == DIMENSION_TEMPERATURE ||
		 span_equals(name->text, span_of("T")));
	const bool named =
		symbol || has(name, TEMPERATURE_WORDS " " CELL_TEMP_WORDS
						      " " MODULE_TEMP_WORDS
						      " " AMBIENT_TEMP_WORDS);

	if (!named && name->unit.dimension != DIMENSION_TEMPERATURE)
		return false;
	*heading = heading_of(name, temperature_place(name),
			      named ? RANK_NAMED : RANK_BY_UNIT,
			      DIMENSION_TEMPERATURE);
	if (stated == DIMENSION_CAPACITANCE)
		heading->unit = unit_named(span_of("degF"));
	else if (!unit_allows(name, DIMENSION_TEMPERATURE))
		return false;
	if (has(name, "model set setpoint"))
		heading->rank = RANK_DOUBTFUL;
	else if (has(name, CELL_TEMP_WORDS " " CELL_WORDS))
		heading->rank = RANK_MEASURED;
	return true;
}

static bool read_surroundings(const struct name *name, struct heading *heading)
{
	const enum dimension stated = name->unit.dimension;

	*heading = (struct heading){ MEANS_AREA, RANK_NAMED, name->unit };
	/* A potentiostat's electrode area is seldom set to that of the cell. */
	if (stated == DIMENSION_AREA && !has(name, "electrode ref reference "
						   "cable wire section")) {
		if (!has(name, AREA_WORDS))
			heading->rank = RANK_DOUBTFUL;
		return has(name,
			   AREA_WORDS " " CELL_WORDS " a device aperture");
	}
	if (!has(name, "wind windspeed viento vent windgeschwindigkeit") ||
	    has(name, "direction dir gust max"))
		return false;
	heading->meaning = MEANS_WIND;
	if (stated == DIMENSION_TIME) /* wind_speed_ms */
		heading->unit = unit_named(span_of("m/s"));
	return heading->unit.dimension == DIMENSION_SPEED || !stated;
}

static bool read_time(const struct name *name, struct heading *heading)
{
	const bool stated = name->unit.dimension == DIMENSION_TIME;
	const bool date = has(name, DATE_WORDS);

	if (!unit_allows(name, DIMENSION_TIME) ||
	    !(date || has(name, TIME_WORDS) || (stated && !name->words.count)))
		return false;
	*heading = heading_of(name, date ? MEANS_DATE : MEANS_TIME, RANK_NAMED,
			      DIMENSION_TIME);
	if (has(name, OTHER_TIME_WORDS))
		heading->meaning = MEANS_OTHER_QUANTITY;
	else if (!date && has(name, "min"))
		heading->unit = unit_named(span_of("minutes"));
	return true;
}

/* Whether a word is one of the symbols with an ending, as in "vpv". */
static bool is_symbol(const char *word, const char *symbols)
{
	return *word && strchr(symbols, *word) &&
	       word_in(word + 1, SYMBOL_ENDINGS);
}

static bool has_ending(const struct name *name, const char *list)
{
	for (size_t k = 0; k < name->words.count; k++) {
		const char *const word = name->words.items[k].letters;

		if (word_in(word, list) ||
		    (is_symbol(word, "vuij") && word_in(word + 1, list)))
			return true;
	}
	return false;
}

/* By the words outside brackets, as in V(I), or else by those inside. */
static enum meaning channel_named(const struct name *name, bool bracketed)
{
	bool voltage = false, current = false;

	for (size_t k = 0; k < name->words.count; k++) {
		const struct word *const word = &name->words.items[k];

		if ((word->bracket != 0) != bracketed)
			continue;
		voltage |= word_in(word->letters, VOLTAGE_WORDS) ||
			   is_symbol(word->letters, "vu");
		current |= word_in(word->letters, CURRENT_WORDS) ||
			   is_symbol(word->letters, "ij");
	}
	if (voltage != current)
		return voltage ? MEANS_VOLTAGE : MEANS_CURRENT;
	return MEANS_NOTHING;
}

static enum meaning channel_by_unit(struct file_unit unit)
{
	if (unit.dimension == DIMENSION_VOLTAGE)
		return MEANS_VOLTAGE;
	return unit.dimension == DIMENSION_CURRENT ||
			       unit.dimension == DIMENSION_DENSITY
		       ? MEANS_CURRENT
		       : MEANS_NOTHING;
}

static enum rank channel_rank(const struct name *name, bool named)
{
	if (has_ending(name, AUXILIARY_WORDS))
		return RANK_DOUBTFUL;
	if (!named && name->words.count)
		return RANK_BY_UNIT;
	return has_ending(name, MEASURED_WORDS) ? RANK_MEASURED : RANK_NAMED;
}

/* An unstated density has no dimension yet, but the scale of mA/cm². */
static bool read_channel(const struct name *name, struct heading *heading)
{
	const bool lone_letter =
		name->words.count == 1 && name->letter.dimension;
	const enum meaning by_unit =
		channel_by_unit(lone_letter ? name->letter : name->unit);
	enum meaning named = channel_named(name, false);

	if (!named)
		named = channel_named(name, true);
	if (!by_unit && (!named || !unit_allows(name, DIMENSION_COUNTS)))
		return false;

	/* The word may be the other channel's, as in "I at V0 (mA)". Only a
	 * current in volts keeps its name: it is that across a shunt. */
	const enum meaning meaning =
		by_unit == MEANS_CURRENT || !named ? by_unit : named;

	*heading = heading_of(name, meaning, channel_rank(name, named),
			      meaning == MEANS_VOLTAGE ? DIMENSION_VOLTAGE
						       : DIMENSION_CURRENT);
	if (!heading->unit.dimension)
		heading->unit = unit_within(&name->words);
	if (span_equals(name->text, span_of("I(V)")))
		heading->unit = NO_UNIT;
	if (meaning == MEANS_CURRENT && !heading->unit.dimension &&
	    (has(name, DENSITY_WORDS) ||
	     is_symbol(name->words.items[0].letters, "j")))
		heading->unit.scale = 1e-3;
	if (has(name, "compliance limit cmpl") && meaning == MEANS_CURRENT)
		heading->meaning = MEANS_COMPLIANCE;
	else if (has(name, SETTING_WORDS " compliance limit points pairs"))
		heading->meaning = MEANS_OTHER_QUANTITY;
	return true;
}

static enum meaning other_meaning(const struct name *name)
{
	if (has(name, "points pairs npoints npts") || is_only(name, "n"))
		return MEANS_POINT_COUNT;
	if (name->unit.dimension ||
	    has(name, "p power leistung potencia puissance potenza r "
		      "resistance capacitance eqe wavelength frequency"))
		return MEANS_OTHER_QUANTITY;
	if (has(name, SWEEP_WORDS) &&
	    has_only(name, SWEEP_WORDS " " NUMBERING_WORDS))
		return MEANS_SWEEP;
	if (has(name, IDENTITY_WORDS) &&
	    has_only(name, IDENTITY_WORDS " " NUMBERING_WORDS))
		return MEANS_IDENTITY;
	return MEANS_NOTHING;
}

/* In "I 800 W/m2" the unit belongs to the number, not to the column. */
static bool ends_in_level(const struct name *name)
{
	if (!name->words.count ||
	    (name->unit.dimension != DIMENSION_IRRADIANCE &&
	     name->unit.dimension != DIMENSION_TEMPERATURE))
		return false;

	const char *const last =
		name->words.items[name->words.count - 1].letters;

	return is_ascii_digit(last[0]) && is_ascii_digit(last[1]) &&
	       name->text.bytes[name->text.size - 1] != ')' &&
	       name->text.bytes[name->text.size - 1] != ']' &&
	       channel_named(name, false);
}

/* Part the unit from "currentmA" or "Vmv". */
static void unglue(struct name *name)
{
	struct words *const words = &name->words;
	const size_t stem = name->text.size - 2;
	struct words first, second;

	if (name->text.size < 3 || words->count > 3 ||
	    !strchr("mu", name->text.bytes[stem]) ||
	    !strchr("VAva", name->text.bytes[stem + 1]))
		return;
	words_split(&first, (struct span){ name->text.bytes, stem });
	words_split(&second, span_from(name->text, stem));
	if (first.count != 1 || second.count != 1 ||
	    !word_in(first.items[0].letters, VOLTAGE_WORDS " " CURRENT_WORDS))
		return;
	words->items[0] = first.items[0];
	words->items[1] = second.items[0];
	words->count = 2;
}

struct heading heading_parse(struct span text, struct file_unit unit)
{
	struct name name;
	struct heading heading;
	bool bare;

	for (size_t k = 0; k < COUNT_OF(our_columns) && !unit.dimension; k++)
		if (is_our_column(text, k))
			return (struct heading){ our_columns[k].meaning,
						 RANK_OURS,
						 { our_columns[k].dimension, 1,
						   0 } };
	name.text = text;
	words_split(&name.words, text);
	unglue(&name);
	if (name.words.cut)
		return (struct heading){ MEANS_NOTHING, RANK_NONE, unit };

	const struct file_unit found = unit_take(&name.words, &bare);

	name.letter = bare ? found : NO_UNIT;
	name.unit = unit.dimension || bare ? unit : found;
	if (ends_in_level(&name))
		name.unit = NO_UNIT;
	if (read_result(&name, &heading) || read_irradiance(&name, &heading) ||
	    read_temperature(&name, &heading) ||
	    read_surroundings(&name, &heading) ||
	    read_channel(&name, &heading) || read_time(&name, &heading))
		return heading;
	return (struct heading){ other_meaning(&name), RANK_NAMED, name.unit };
}

const char *condition_tag(enum meaning meaning)
{
	size_t k = 0;

	while (our_columns[k].meaning != meaning)
		k++;
	return our_columns[k].name;
}

static bool is_temperature(enum meaning meaning)
{
	return meaning >= MEANS_CELL_TEMP && meaning <= MEANS_AMBIENT_TEMP;
}

double condition_value(struct heading heading, double number)
{
	const double value = unit_apply(heading.unit, number);

	if (heading.meaning == MEANS_AREA)
		return value > 0 ? value : NAN;
	if (!is_temperature(heading.meaning))
		return value > -99 ? value : NAN;
	if (!(fabs(value) < 999))
		return NAN;
	return !heading.unit.dimension && value > KELVIN_FROM
		       ? value - ZERO_CELSIUS_K
		       : value;
}

bool condition_is_unsure(struct heading heading)
{
	return !heading.unit.dimension &&
	       (heading.meaning == MEANS_IRRADIANCE ||
		is_temperature(heading.meaning));
}
