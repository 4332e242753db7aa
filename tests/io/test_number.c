#include <stdio.h>
#include <stdlib.h>

#include "io/number.h"
#include "num/random.h"
#include "support/run.h"

/* Mostly everyday sizes, some short decimals that tie, and some extremes. */
static double any_number(struct random *random)
{
	double value = random_uniform(random, -1, 1);

	switch (random_bits(random) % 4) {
	case 0:
		return value * pow(10, random_uniform(random, -300, 300));
	case 1:
		return round(value * 1e5) / 1e3;
	case 2:
		return pow(10, round(value * 20)) *
		       (1 + random_uniform(random, -1e-9, 1e-9));
	default:
		return value * pow(10, random_uniform(random, -12, 12));
	}
}

Test(number, prints_as_printf_and_reads_as_strtod)
{
	struct random random = random_seeded(7);

	for (int trial = 0; trial < 300000; trial++) {
		double value = any_number(&random) + 0.0, read = 0;
		int digits = 1 + (int)(random_bits(&random) % 17);
		char ours[NUMBER_SIZE], theirs[64];
		size_t length = number_format(ours, value, digits);

		snprintf(theirs, sizeof theirs, "%.*g", digits, value);
		if (strcmp(ours, theirs) != 0 ||
		    !number_parse(ours, length, &read) ||
		    read != strtod(theirs, NULL))
			cr_assert_fail("%a: %s, not %s", value, ours, theirs);
	}
}

Test(number, refuses_what_is_not_a_finite_decimal)
{
	const char *bad[] = { "",    "-",   ".",     "1e",  "1.2.3", "nan",
			      "inf", "0x1", "1e999", "1 2", "1,5",   "--1" };
	double value;

	for (size_t k = 0; k < sizeof bad / sizeof *bad; k++)
		cr_assert_not(number_parse(bad[k], strlen(bad[k]), &value),
			      "%s", bad[k]);
}

static const char *shown(double value, const char *unit)
{
	struct text text = { 0 };

	text_add_quantity(&text, value, unit, 4);
	return kept(text.bytes);
}

Test(number, quantities_get_prefixes_after_rounding)
{
	cr_assert_str_eq(shown(0.0167, "F"), "16.70 mF");
	cr_assert_str_eq(shown(999.96, "W"), "1.000 kW");
	cr_assert_str_eq(shown(-2.9e-6, "F"), "-2.900 µF");
	cr_assert_str_eq(shown(1000, "W/m²"), "1000 W/m²");
	cr_assert_str_eq(shown(3600, "s"), "3600 s");
	cr_assert_str_eq(shown(NAN, "V"), "-");
}
