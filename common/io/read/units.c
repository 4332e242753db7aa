#include "io/read/units.h"

#include "num/array.h"
#include "pv/conditions.h"

enum { UNIT_SIZE = 32, MOST_UNIT_WORDS = 6 };

/* Spelled without case or punctuation, so that mA/cm^2 is "macm2". */
static const struct {
	const char *spellings;
	struct file_unit unit;
	bool prefixed;
} units[] = {
	{ "v volt volts vdc voltsdc voltdc voltios в В",
	  { DIMENSION_VOLTAGE, 1, 0 },
	  true },
	{ "a amp amps ampsdc ampdc ampere amperes amperios а А",
	  { DIMENSION_CURRENT, 1, 0 },
	  true },
	{ "acm2 apercm2 asqcm ampscm2", { DIMENSION_DENSITY, 1, 0 }, true },
	{ "am2 aperm2", { DIMENSION_DENSITY, 1e-4, 0 }, true },
	{ "amm2", { DIMENSION_DENSITY, 100, 0 }, true },
	{ "w watt watts wp", { DIMENSION_POWER, 1, 0 }, true },
	{ "wm2 wperm2 wsqm wqm wm wattsm2",
	  { DIMENSION_IRRADIANCE, 1, 0 },
	  true },
	{ "wcm2", { DIMENSION_IRRADIANCE, 1e4, 0 }, true },
	{ "sun suns", { DIMENSION_IRRADIANCE, STC_IRRADIANCE_WM2, 0 }, false },
	{ "%sun %suns",
	  { DIMENSION_IRRADIANCE, STC_IRRADIANCE_WM2 / 100, 0 },
	  false },
	{ "c degc oc celsius degreesc degreescelsius degcelsius gradc",
	  { DIMENSION_TEMPERATURE, 1, 0 },
	  false },
	{ "k degk kelvin",
	  { DIMENSION_TEMPERATURE, 1, -ZERO_CELSIUS_K },
	  false },
	{ "degf fahrenheit degreesf degreesfahrenheit",
	  { DIMENSION_TEMPERATURE, 5.0 / 9, -32 * 5.0 / 9 },
	  false },
	{ "s sec secs second seconds", { DIMENSION_TIME, 1, 0 }, true },
	{ "millis", { DIMENSION_TIME, 1e-3, 0 }, false },
	{ "micros", { DIMENSION_TIME, 1e-6, 0 }, false },
	{ "minutes", { DIMENSION_TIME, 60, 0 }, false },
	{ "m2 sqm qm", { DIMENSION_AREA, 1, 0 }, false },
	{ "cm2 sqcm", { DIMENSION_AREA, 1e-4, 0 }, false },
	{ "mm2 sqmm", { DIMENSION_AREA, 1e-6, 0 }, false },
	{ "mps", { DIMENSION_SPEED, 1, 0 }, false },
	{ "kmh kph", { DIMENSION_SPEED, 1 / 3.6, 0 }, false },
	{ "mph", { DIMENSION_SPEED, 0.44704, 0 }, false },
	{ "f farad", { DIMENSION_CAPACITANCE, 1, 0 }, true },
	{ "ohm ohms", { DIMENSION_RESISTANCE, 1, 0 }, true },
	{ "counts count lsb adc bits au pu div",
	  { DIMENSION_COUNTS, 1, 0 },
	  false },
	{ "% pct percent hz lux lx nm ohmcm2 vs vk ak vdegc adegc %k %degc ah "
	  "wh",
	  { DIMENSION_OTHER, 1, 0 },
	  true },
};

static struct file_unit look_up(const char *spelling, double prefix)
{
	for (size_t k = 0; k < COUNT_OF(units); k++)
		if ((prefix == 1 || units[k].prefixed) &&
		    word_in(spelling, units[k].spellings)) {
			struct file_unit unit = units[k].unit;

			unit.scale *= prefix;
			return unit;
		}
	return NO_UNIT;
}

/* Capitals tell nothing, as loggers write MV and MA; nothing here is mega. */
static struct file_unit spelled(const char *spelling)
{
	static const struct {
		const char *letters;
		double factor;
	} prefixes[] = { { "milli", 1e-3 }, { "micro", 1e-6 }, { "kilo", 1e3 },
			 { "m", 1e-3 },	    { "u", 1e-6 },     { "n", 1e-9 },
			 { "k", 1e3 },	    { "м", 1e-3 } };
	struct file_unit unit = look_up(spelling, 1);

	for (size_t k = 0; k < COUNT_OF(prefixes) && !unit.dimension; k++) {
		const size_t size = strlen(prefixes[k].letters);

		if (strncmp(spelling, prefixes[k].letters, size) == 0)
			unit = look_up(spelling + size, prefixes[k].factor);
	}
	return unit;
}

static struct file_unit unit_of(const struct words *words, size_t first,
				size_t end)
{
	char spelling[UNIT_SIZE];
	size_t length = 0;

	if (first == end || end - first > MOST_UNIT_WORDS)
		return NO_UNIT;
	for (size_t k = first; k < end; k++) {
		const size_t size = strlen(words->items[k].letters);

		if (length + size >= sizeof spelling)
			return NO_UNIT;
		memcpy(spelling + length, words->items[k].letters, size + 1);
		length += size;
	}
	if (end - first == 2 && strcmp(spelling, "ms") == 0)
		return (struct file_unit){ DIMENSION_SPEED, 1, 0 };
	/* Outside brackets PV and Pa are words, not picovolts and picoamperes.
	 */
	if (words->items[first].bracket && word_in(spelling, "pa pf"))
		return look_up(spelling + 1, 1e-12);
	/* The end of V_oc is no °C, and that of I_n_A has no prefix. */
	if (strcmp(spelling, "oc") == 0 && first > 0 &&
	    word_in(words->items[first - 1].letters, "v u"))
		return NO_UNIT;
	return words->items[first].letters[1] ? spelled(spelling)
					      : look_up(spelling, 1);
}

struct file_unit unit_named(struct span name)
{
	struct words words;

	words_split(&words, name);
	return unit_of(&words, 0, words.count);
}

static void remove_words(struct words *words, size_t first, size_t end)
{
	memmove(words->items + first, words->items + end,
		(words->count - end) * sizeof *words->items);
	words->count -= end - first;
}

static struct file_unit take_bracketed(struct words *words)
{
	for (size_t end = words->count, first; end > 0; end = first) {
		const int bracket = words->items[end - 1].bracket;

		for (first = end - 1;
		     first > 0 && words->items[first - 1].bracket == bracket;)
			first--;

		const struct file_unit unit =
			bracket ? unit_of(words, first, end) : NO_UNIT;

		if (unit.dimension) {
			remove_words(words, first, end);
			return unit;
		}
	}
	return NO_UNIT;
}

static bool is_electrical(struct file_unit unit)
{
	return unit.dimension >= DIMENSION_VOLTAGE &&
	       unit.dimension <= DIMENSION_DENSITY;
}

struct file_unit unit_within(const struct words *words)
{
	for (size_t first = 1; first < words->count; first++)
		for (size_t end = words->count; end > first; end--) {
			const struct file_unit unit =
				unit_of(words, first, end);

			if (is_electrical(unit) &&
			    (unit.scale != 1 ||
			     unit.dimension == DIMENSION_DENSITY))
				return unit;
		}
	return NO_UNIT;
}

/* Whether the brackets around a word open with a number, as in "(x10 mA)". */
static bool follows_factor(const struct words *words, size_t index)
{
	const int bracket = words->items[index].bracket;

	while (bracket && index > 0 &&
	       words->items[index - 1].bracket == bracket)
		index--;
	return bracket && (is_ascii_digit(*words->items[index].letters) ||
			   word_in(words->items[index].letters, "x"));
}

struct file_unit unit_take(struct words *words, bool *bare)
{
	struct file_unit unit = take_bracketed(words);

	*bare = false;
	for (size_t first = 0; first < words->count && !unit.dimension;
	     first++) {
		const struct word *const word = &words->items[first];
		const bool after_in =
			first > 1 && word_in(word[-1].letters, "in en");

		unit = unit_of(words, first, words->count);
		if (!unit.dimension)
			continue;
		if (follows_factor(words, first))
			return is_electrical(unit)
				       ? (struct file_unit){ DIMENSION_COUNTS,
							     1, 0 }
				       : NO_UNIT;
		*bare = first + 1 == words->count && !word->letters[1] &&
			word->before != '/' && *word->letters != '%' &&
			!after_in;
		if (!*bare)
			words->count = first - after_in;
	}
	return unit;
}

bool cell_quantity(struct span cell, enum decimal_mark mark, double *value,
		   struct file_unit *unit)
{
	struct text name = { 0 };

	*unit = NO_UNIT;
	if (cell_number(cell, mark, value))
		return true;
	cell = span_trim(cell);

	const size_t size = cell_scan(cell, mark, value);
	const struct span rest = span_trim(span_from(cell, size));

	if (size == 0 || rest.size == 0 || rest.size > UNIT_SIZE ||
	    strchr("-_#:./,;", *rest.bytes))
		return false;
	decode_bytes(&name, rest.bytes, rest.size);
	*unit = unit_named(span_of_text(&name));
	text_release(&name);
	return unit->dimension != DIMENSION_NONE;
}
