#include "io/table.h"
#include "io/timestamp.h"
#include "num/random.h"
#include "support/run.h"

static struct table *open_text(const char *content, const char *const *expected)
{
	write_scratch("table", content);

	struct table *const table =
		table_open(scratch_path("table"), expected, NULL);

	cr_assert_not_null(table);
	return table;
}

Test(table, titles_units_and_decimal_commas)
{
	struct table *const table = open_text(
		"Modules of the lab\n\nName;Isc "
		"(mA);C\n;;\nM\xfcller;8.200,5;4,7 mF\n# none\nb;x;1\n",
		NULL);

	cr_assert_eq(table_find(table, "NAME"), 0);
	cr_assert_eq(table_find(table, "isc_A"), 1);
	cr_assert_eq(table_find(table, "voc_V"), NO_COLUMN);
	cr_assert(table_next(table));
	cr_assert_eq(table_line(table), 5);
	cr_assert_str_eq(table_text(table, 0), "Müller");
	cr_assert_eq(table_number(table, 1), 8200.5);
	assert_close(table_quantity(table, 1), 8.2005, 1e-12);
	assert_close(table_quantity(table, 2), 4.7e-3, 1e-12);
	cr_assert(table_next(table));
	cr_assert(isnan(table_number(table, 1)));
	cr_assert_not(table_next(table));
	table_close(table);
}

Test(table, names_match_whatever_their_punctuation)
{
	struct table *const table = open_text("i_sc,v_oc\n8,38\n", NULL);

	cr_assert_eq(table_find(table, "voc_V"), 1);
	table_close(table);
}

Test(table, the_first_of_several_header_rows)
{
	struct table *const table =
		open_text("Name,Technology,I_sc_ref\nUnits,,A\n[0],cec_"
			  "material,cec_i_sc_ref\nA 1,Mono,5.17\n",
			  NULL);

	cr_assert_str_eq(table_name(table, 2), "I_sc_ref");
	table_close(table);
}

Test(table, an_expected_name_tells_the_header_from_a_title)
{
	struct table *const table =
		open_text("Bank, second shelf\ncapacitance_F,count\n1e-3,4\n",
			  (const char *const[]){ "count", NULL });

	cr_assert_eq(table_find(table, "count"), 1);
	table_close(table);
}

Test(timestamp, known_instants)
{
	cr_assert_eq(timestamp_parse("1970-01-01"), 0);
	cr_assert_eq(timestamp_parse("2001-09-09T01:46:40Z"), 1e9);
	cr_assert_eq(timestamp_parse("2001-09-09 03:46:40.5+02:00"), 1e9 + 0.5);
	cr_assert_eq(timestamp_parse("2001-09-08T20:16:40-0530"), 1e9);
	cr_assert(isnan(timestamp_parse("2023-02-29")));
	cr_assert(isnan(timestamp_parse("2024-02-29T12")));
}

/* The C library's calendar writes, and ours reads. */
Test(timestamp, round_trip)
{
	struct random random = random_seeded(6);
	char text[TIMESTAMP_SIZE];

	for (int k = 0; k < 5000; k++) {
		const double seconds =
			floor(random_uniform(&random, 0, 1) * 2e10) / 2 - 2e9;

		timestamp_format(text, seconds);
		cr_assert_eq(timestamp_parse(text), seconds, "%s", text);
	}
}
