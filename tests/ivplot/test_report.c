#include "plots.h"

#define AT_STC "--irradiance 1000 --cell-temp 25 "

Test(plot_report, says_the_same_in_every_format)
{
	static const char *const ways[] = { "-o r.pdf && pdftotext r.pdf -",
					    "-o r.html && cat r.html",
					    "-o r.svg && cat r.svg", "" };
	const struct key_points truth = write_module("a.csv", 1000, 0.4);
	const double pmp_w =
		csv_number(output_of("ivanalyze a.csv"), 0, "pmp_W");

	assert_close(pmp_w, truth.pmp_w, 0.003);
	for (size_t k = 0; k < sizeof ways / sizeof *ways; k++) {
		const char *report = output_of(
			"ivplot --kind report " DATASHEET AT_STC "a.csv %s",
			ways[k]);

		assert_contains(report, formatted("%.1f W", pmp_w));
		assert_contains(report,
				"292.6 W"); /* the datasheet's Imp x Vmp */
		assert_contains(report, "1000 W/m²");
		assert_contains(report, "partial shade");
		assert_contains(report, "stepped");
	}
}

Test(plot_report, and_a_figure_state_the_uncertainty)
{
	output_of("ivsweep --simulate --tag pmp_uncertainty_pct=3.44 >a.csv");
	assert_contains(output_of("ivplot --kind report a.csv | tr -s ' '"),
			" W\nUncertainty ± 3.4 %\n");
	assert_contains(output_of("ivplot a.csv"), " W ± 3.4 %");
}

Test(plot_report, follows_the_field_rules)
{
	write_module("a.csv", 800, 1);
	cr_assert_not(
		strstr(output_of("ivplot --kind report --irradiance 800 a.csv"),
		       "low_irradiance"));
	assert_contains(output_of("ivplot --kind report --irradiance 800 "
				  "--min-irradiance 900 a.csv"),
			"low_irradiance: The light was too weak");
}

Test(plot_report, has_a_summary_and_then_a_page_a_sweep)
{
	output_of("ivsweep --simulate --count 28 --samples 30 >a.csv && ivplot "
		  "--kind report -o r.pdf a.csv");
	assert_contains(output_of("pdfinfo r.pdf | tr -s ' '"), "Pages: 30\n");
	assert_contains(output_of("pdftotext -f 2 -l 2 r.pdf -"), "sweep 28");
	assert_contains(output_of("pdftotext -f 30 r.pdf -"), "Page 30 of 30");
	cr_assert_eq(
		occurrences(output_of("pdftotext r.pdf -"), "simulated data"),
		30);
	assert_fails(run("ivplot --kind report -o r.png a.csv"), 2,
		     ".pdf or .html");
}

Test(plot_report, summarises_what_was_measured_and_what_matters)
{
	output_of("for g in 400 900; do ivsweep --simulate --irradiance $g "
		  "--cell-temp 47; done | ivstc --cells 60 >a.csv");

	const char *table = output_of("ivplot --kind report a.csv | grep -A2 "
				      "Remarks | tr -s ' '");

	assert_contains(table, " 400 47.0 ");
	assert_contains(table, " % low_irradiance, large_jump\n");
	assert_contains(table, " 900 47.0 ");
	cr_assert_not(strstr(table, "extended") || strstr(table, "translated"));
	assert_contains(output_of("ivsweep --simulate | ivplot --kind report - "
				  "a.csv | grep -A3 Remarks"),
			"translated, low_irradiance");
}

Test(plot_report, in_html_needs_nothing_else)
{
	const char *page = output_of("ivsweep --simulate --count 3 | ivplot -o "
				     "r.html && cat r.html");

	cr_assert_eq(occurrences(page, "<svg"), 4);
	cr_assert_eq(occurrences(page, "</svg>"), 4);
	cr_assert_eq(occurrences(page, "<g"), occurrences(page, "</g>"));
	cr_assert_eq(occurrences(page, "href="),
		     occurrences(page, "href='#") +
			     occurrences(page, "href=\"#"));
	cr_assert_not(strstr(page, "src=") || strstr(page, "<?xml"));
	assert_contains(page, "id=\"sweep-3\"");
	cr_assert_str_empty(output_of(
		"grep -oE \" id=.[^'\\\"]+\" r.html | sort | uniq -d"));
}

Test(plot_report, and_every_figure_marks_simulated_data)
{
	static const char *const kinds[] = { "iv",   "pv",    "both",
					     "time", "trend", "report" };

	write_module("own.csv", 1000, 1);
	output_of("ivsweep --simulate >a.csv");
	for (size_t k = 0; k < sizeof kinds / sizeof *kinds; k++)
		assert_contains(output_of("ivplot --title '' --kind %s a.csv",
					  kinds[k]),
				"simulated data");
	assert_contains(output_of("ivanalyze a.csv | ivplot"),
			"simulated data");
	assert_contains(output_of("ivplot own.csv a.csv"),
			"partly simulated data");
	cr_assert_not(
		strstr(output_of("ivplot --kind report own.csv"), "imulated"));
}
