#include "io/columns.h"
#include "io/escape.h"
#include "support/run.h"

static const char *escaped(void (*escape)(struct text *, const char *),
			   const char *string)
{
	struct text text = { 0 };

	escape(&text, string);
	return kept(text.bytes);
}

Test(escape, csv_quotes_and_guards_but_leaves_numbers)
{
	cr_assert_str_eq(escaped(escape_csv, "a,\"b\"\n"), "\"a,\"\"b\"\"\n\"");
	cr_assert_str_eq(escaped(escape_csv, "=SUM(A1)"), "'=SUM(A1)");
	cr_assert_str_eq(escaped(escape_csv, "-1.5e3"), "-1.5e3");
	cr_assert_str_eq(escaped(escape_csv, "'twas"), "'twas");
	cr_assert_str_eq(unescape_formula(escaped(escape_csv, "'@x")), "'@x");
}

Test(escape, json_is_valid_for_any_bytes)
{
	cr_assert_str_eq(escaped(escape_json, "\"\\\n\xb5µ"),
			 "\"\\\"\\\\\\u000a\\u00b5µ\"");
}

Test(escape, no_control_character_is_displayed)
{
	struct text text = { 0 };

	escape_display(&text, "a\033[2J\xc2\x9b\xffé\n", 11);
	cr_assert_str_eq(kept(text.bytes), "a?[2J??é ");
}

Test(escape, the_extra_column_is_undone_exactly)
{
	struct tags tags = { 0 };

	cr_assert(tags_add_extra(&tags, "a\\=b=c\\;d;e=\\\\"));
	cr_assert_str_eq(tags_get(&tags, "a=b"), "c;d");
	cr_assert_str_eq(tags_get(&tags, "e"), "\\");
	cr_assert_not(tags_add_extra(&tags, "f=1;a note"));
	cr_assert_null(tags_get(&tags, "f"));
	tags_release(&tags);
}
