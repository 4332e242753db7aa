#include "cli/quantity.h"
#include "support/run.h"

Test(quantity, is_read_as_people_type_it)
{
	const struct {
		const char *typed;
		enum unit unit;
		double value;
	} cases[] = {
		{ "16.7mF", UNIT_FARAD, 0.0167 },
		{ "220 µF", UNIT_FARAD, 220e-6 },
		{ "125ms", UNIT_SECOND, 0.125 },
		{ "10min", UNIT_SECOND, 600 },
		{ "0.16cm²", UNIT_AREA, 0.16e-4 },
		{ "1.6m^2", UNIT_AREA, 1.6 },
		{ "85mW/cm2", UNIT_IRRADIANCE, 850 },
		{ "−5 °C", UNIT_CELSIUS, -5 },
		{ "212F", UNIT_CELSIUS, 100 },
		{ "298.15K", UNIT_CELSIUS, 25 },
		{ "1.25mΩ/K", UNIT_OHM_PER_KELVIN, 0.00125 },
		{ "2%", UNIT_SHARE, 0.02 },
		{ "1e3", UNIT_VOLT, 1000 },
	};
	const char *bad[] = { "", "V", "5A", "1,5", "1 000", "nan", "3xV" };
	double value = 0;

	for (size_t k = 0; k < sizeof cases / sizeof *cases; k++) {
		cr_assert(quantity_parse(cases[k].typed, cases[k].unit, &value),
			  "%s", cases[k].typed);
		assert_close(value, cases[k].value, 1e-12);
	}
	for (size_t k = 0; k < sizeof bad / sizeof *bad; k++)
		cr_assert_not(quantity_parse(bad[k], UNIT_VOLT, &value), "%s",
			      bad[k]);
}

Test(quantity, a_coefficient_is_relative_or_absolute_but_never_bare)
{
	struct coefficient c;

	cr_assert(coefficient_parse("0.05%/°C", UNIT_AMPERE, &c) && c.relative);
	assert_close(c.per_k, 0.0005, 1e-12);
	cr_assert(coefficient_parse("4.5mA/K", UNIT_AMPERE, &c) && !c.relative);
	assert_close(c.per_k, 0.0045, 1e-12);
	cr_assert_not(coefficient_parse("0.05", UNIT_AMPERE, &c));
	cr_assert_not(coefficient_parse("4.5mV/K", UNIT_AMPERE, &c));
}

Test(options, each_mistake_is_told_what_to_do)
{
	const char *mistakes[][2] = {
		{ "--irradience 800", "did you mean --irradiance?" },
		{ "--temp 25", "did you mean --cell-temp?" },
		{ "--fit", "write --fit MODEL" },
		{ "--fit triple", "choose ideal, single or double" },
		{ "--peaks=yes", "takes no value" },
		{ "--cells 6O", "give a whole number" },
		{ "--isc 9,2", "with a point for decimals" },
		{ "--isc -9", "must be above zero" },
		{ "--alpha 0.05", "needs its unit" },
		{ "--isc 9 --imp 10", "are they swapped?" },
		{ "--isc 9 --voc 38 --beta 0.3%/K", "check its sign" },
		{ "--tolerance 5 --check", "such as 2%" },
		{ "--objective weighted", "add --fit" },
		{ "--peaks --curves", "choose one" },
	};

	for (size_t k = 0; k < sizeof mistakes / sizeof *mistakes; k++)
		assert_fails(run("ivanalyze %s", mistakes[k][0]), 2,
			     mistakes[k][1]);
}

Test(options, come_in_any_form_and_order)
{
	const char *terse = output_of(
		"ivsweep --simulate >./-a; ivanalyze -j2 --fit=single -- -a");

	cr_assert_str_eq(terse,
			 output_of("ivanalyze --fit single --jobs 2 -- -a"));
	cr_assert_eq(csv_rows(output_of("ivanalyze ./-a --peaks ./-a")), 2);
}

Test(options, a_terminal_gets_usage_and_a_report)
{
	struct result bare = run("script -qec ivanalyze /dev/null");

	cr_assert_eq(bare.status, 2);
	assert_contains(bare.out, "Usage: ivanalyze");
	assert_contains(output_of("script -qec 'ivsweep --simulate | "
				  "ivanalyze' /dev/null"),
			"Pmp  292.6 W");
}
