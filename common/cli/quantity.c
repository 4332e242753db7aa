#include "cli/quantity.h"

#include <math.h>
#include <string.h>

#include "io/number.h"
#include "num/array.h"

static const struct {
	const char *symbol, *example;
} units[] = {
	[UNIT_NONE] = { "", "a number" },
	[UNIT_SHARE] = { "", "a share such as 2% or 0.02" },
	[UNIT_VOLT] = { "V", "a voltage such as 38V or 620mV" },
	[UNIT_AMPERE] = { "A", "a current such as 9.2A or 35mA" },
	[UNIT_WATT] = { "W", "a power such as 300W or 7kW" },
	[UNIT_OHM] = { "Ω", "a resistance such as 47ohm or 5mohm" },
	[UNIT_FARAD] = { "F", "a capacitance such as 4.7mF or 220uF" },
	[UNIT_SECOND] = { "s", "a time such as 100ms, 5s or 10min" },
	[UNIT_HERTZ] = { "Hz", "a frequency such as 12.5kHz" },
	[UNIT_JOULE] = { "J", "an energy such as 50J" },
	[UNIT_CELSIUS] = { "°C", "a temperature such as 47, 320K or 117F" },
	[UNIT_KELVIN] = { "K", "a temperature difference such as 3K" },
	[UNIT_IRRADIANCE] = { "W/m²", "an irradiance such as 850 or 85mW/cm2" },
	[UNIT_AREA] = { "m²", "an area such as 1.6m2 or 0.16cm2" },
	[UNIT_SPEED] = { "m/s", "a speed such as 3m/s" },
	[UNIT_VOLT_PER_SECOND] = { "V/s", "a rate such as 20V/s" },
	[UNIT_AMPERE_PER_SECOND] = { "A/s", "a rate such as 4A/s" },
	[UNIT_OHM_PER_KELVIN] = { "Ω/K", "a coefficient such as 1.25mohm/K" },
	[UNIT_FARAD_PER_VOLT] = { "F/V", "a slope such as 0.78uF/V" },
};

/* value = (number + offset) x scale */
static const struct spelling {
	enum unit unit;
	bool takes_prefix;
	const char *text;
	double scale, offset;
} spellings[] = {
	{ UNIT_SHARE, false, "%", 0.01, 0 },
	{ UNIT_VOLT, true, "V", 1, 0 },
	{ UNIT_VOLT, true, "v", 1, 0 },
	{ UNIT_AMPERE, true, "A", 1, 0 },
	{ UNIT_WATT, true, "W", 1, 0 },
	{ UNIT_WATT, true, "Wp", 1, 0 },
	{ UNIT_OHM, true, "ohm", 1, 0 },
	{ UNIT_FARAD, true, "F", 1, 0 },
	{ UNIT_SECOND, true, "s", 1, 0 },
	{ UNIT_SECOND, false, "min", 60, 0 },
	{ UNIT_SECOND, false, "h", 3600, 0 },
	{ UNIT_SECOND, false, "d", 86400, 0 },
	{ UNIT_HERTZ, true, "Hz", 1, 0 },
	{ UNIT_HERTZ, true, "S/s", 1, 0 },
	{ UNIT_JOULE, true, "J", 1, 0 },
	{ UNIT_CELSIUS, false, "C", 1, 0 },
	{ UNIT_CELSIUS, false, "K", 1, -ZERO_CELSIUS_K },
	{ UNIT_CELSIUS, false, "F", 5.0 / 9, -32 },
	{ UNIT_KELVIN, false, "K", 1, 0 },
	{ UNIT_KELVIN, false, "C", 1, 0 },
	{ UNIT_IRRADIANCE, true, "W/m2", 1, 0 },
	{ UNIT_IRRADIANCE, true, "Wm2", 1, 0 },
	{ UNIT_IRRADIANCE, true, "W/cm2", 1e4, 0 },
	{ UNIT_IRRADIANCE, false, "sun", STC_IRRADIANCE_WM2, 0 },
	{ UNIT_IRRADIANCE, false, "suns", STC_IRRADIANCE_WM2, 0 },
	{ UNIT_AREA, false, "m2", 1, 0 },
	{ UNIT_AREA, false, "cm2", 1e-4, 0 },
	{ UNIT_AREA, false, "mm2", 1e-6, 0 },
	{ UNIT_SPEED, false, "m/s", 1, 0 },
	{ UNIT_SPEED, false, "km/h", 1 / 3.6, 0 },
	{ UNIT_VOLT_PER_SECOND, true, "V/s", 1, 0 },
	{ UNIT_VOLT_PER_SECOND, true, "V/ms", 1e3, 0 },
	{ UNIT_AMPERE_PER_SECOND, true, "A/s", 1, 0 },
	{ UNIT_AMPERE_PER_SECOND, true, "A/ms", 1e3, 0 },
	{ UNIT_OHM_PER_KELVIN, true, "ohm/K", 1, 0 },
	{ UNIT_OHM_PER_KELVIN, true, "ohm/C", 1, 0 },
	{ UNIT_FARAD_PER_VOLT, true, "F/V", 1, 0 },
};

const char *unit_symbol(enum unit unit)
{
	return units[unit].symbol;
}

const char *unit_example(enum unit unit)
{
	return units[unit].example;
}

struct typed {
	double number;
	char unit[32]; /* in plain ASCII */
};

/* Split what was typed, which may have been pasted from a datasheet. */
static bool split(const char *string, struct typed *typed)
{
	static const char *const synonyms[][2] = {
		{ " ", "" },	     { "\u00a0", "" },	{ "\u2212", "-" },
		{ "\u00b5", "u" },   { "\u03bc", "u" }, { "\u03a9", "ohm" },
		{ "\u2126", "ohm" }, { "Ohm", "ohm" },	{ "ohms", "ohm" },
		{ "²", "2" },	     { "^2", "2" },	{ "°", "" },
		{ "deg", "" },
	};
	struct text plain = { 0 };

	while (*string) {
		size_t k = 0;

		while (k < COUNT_OF(synonyms) &&
		       strncmp(string, synonyms[k][0],
			       strlen(synonyms[k][0])) != 0)
			k++;
		/* Two numbers must not close up into one. */
		if (k == COUNT_OF(synonyms) ||
		    (plain.length && *string == ' ' && string[1] >= '0' &&
		     string[1] <= '9')) {
			text_add_char(&plain, *string++);
		} else {
			text_add(&plain, synonyms[k][1]);
			string += strlen(synonyms[k][0]);
		}
	}

	const size_t used =
		number_scan(plain.bytes, plain.length, &typed->number);
	const bool valid = used && !plain.failed &&
			   plain.length - used < sizeof typed->unit;

	if (valid)
		memcpy(typed->unit, text_string(&plain) + used,
		       plain.length - used + 1);
	text_release(&plain);
	return valid;
}

/* NAN if the letter is no prefix. Dividing keeps 125ms at exactly 0.125. */
static double with_prefix(double number, char letter)
{
	switch (letter) {
	case 'p':
		return number / 1e12;
	case 'n':
		return number / 1e9;
	case 'u':
		return number / 1e6;
	case 'm':
		return number / 1e3;
	case 'k':
		return number * 1e3;
	case 'M':
		return number * 1e6;
	case 'G':
		return number * 1e9;
	default:
		return NAN;
	}
}

static double convert(const struct typed *typed, enum unit unit)
{
	if (!*typed->unit)
		return typed->number;
	for (size_t k = 0; k < COUNT_OF(spellings); k++) {
		const struct spelling *const s = &spellings[k];

		if (s->unit != unit)
			continue;
		if (strcmp(typed->unit, s->text) == 0)
			return (typed->number + s->offset) * s->scale;
		if (s->takes_prefix && strcmp(typed->unit + 1, s->text) == 0)
			return with_prefix(typed->number, *typed->unit) *
			       s->scale;
	}
	return NAN;
}

bool quantity_parse(const char *string, enum unit unit, double *value)
{
	struct typed typed;
	const double converted =
		split(string, &typed) ? convert(&typed, unit) : NAN;

	if (isfinite(converted))
		*value = converted;
	return isfinite(converted);
}

bool coefficient_parse(const char *string, enum unit unit,
		       struct coefficient *coefficient)
{
	struct typed typed;

	if (!split(string, &typed))
		return false;

	char *const slash = strrchr(typed.unit, '/');

	if (!*typed.unit && typed.number == 0) {
		*coefficient = (struct coefficient){ 0, true };
		return true;
	}
	if (!slash || (strcmp(slash, "/K") != 0 && strcmp(slash, "/C") != 0))
		return false;
	*slash = '\0';

	const bool relative = !*typed.unit || strcmp(typed.unit, "%") == 0;
	const double per_k = convert(&typed, relative ? UNIT_SHARE : unit);

	if (isfinite(per_k))
		*coefficient = (struct coefficient){ per_k, relative };
	return isfinite(per_k);
}
