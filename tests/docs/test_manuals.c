/* The manuals and the README against the programs themselves. */
#include "pv/flags.h"
#include "support/run.h"

static const char *const programs[] = { "ivanalyze", "ivplot", "ivsize",
					"ivstc", "ivsweep" };

enum { PROGRAMS = 5 };

static void assert_examples_run(const char *page)
{
	const char *commands = output_of(
		"awk -f $ROOT/tests/docs/examples.awk $ROOT/%s", page);

	cr_assert_str_not_empty(commands);
	write_scratch("examples.sh", commands);
	output_of("mkdir work && cd work && ln -s $ROOT/samples && bash -ex "
		  "../examples.sh");
}

#define TEST_EXAMPLES(name, page)                                              \
	Test(examples, name)                                                   \
	{                                                                      \
		assert_examples_run(page);                                     \
	}

TEST_EXAMPLES(readme, "README.md")
TEST_EXAMPLES(ivanalyze, "man/ivanalyze.1")
TEST_EXAMPLES(ivplot, "man/ivplot.1")
TEST_EXAMPLES(ivsize, "man/ivsize.1")
TEST_EXAMPLES(ivstc, "man/ivstc.1")
TEST_EXAMPLES(ivsweep, "man/ivsweep.1")
TEST_EXAMPLES(csv, "man/ivtrace-csv.5")
TEST_EXAMPLES(tour, "man/ivtrace.7")
TEST_EXAMPLES(protocol, "man/ivtrace-protocol.7")

Test(examples, the_readme_shows_what_is_really_printed)
{
	const char *shown = output_of(
		"sed -n '/^Sweep 1/,/^```/p' $ROOT/README.md | grep '  '");

	output_of("ln -s $ROOT/samples; awk -f $ROOT/tests/docs/examples.awk "
		  "$ROOT/README.md >examples.sh");
	assert_contains(shown, "Pmp");
	assert_contains(output_of("script -qec 'sh examples.sh' /dev/null | tr "
				  "-d '\\r' | grep '  '"),
			shown);
}

Test(examples, the_demo_runs)
{
	assert_contains(
		output_of("$ROOT/samples/demo.sh out && cat out/curve.svg"),
		"</svg>");
}

Test(manuals, are_clean)
{
	/* Whether this system has the pages of other projects is not their
	 * fault. */
	const char *faults = run("cd $ROOT/man; mandoc -Tlint * 2>&1 | grep "
				 "-Ev 'not found: Xr ([^i]|i[^v])|makewhatis'")
				     .out;

	cr_assert_str_empty(faults);
}

static const char *options_in_table(const char *program)
{
	return output_of("%s --list-options | cut -d'|' -f1 | sort", program);
}

/* The long options on those lines of a page that match a pattern. */
static const char *options_in_page(const char *page, const char *pattern)
{
	return output_of("grep -E '%s' $ROOT/man/%s | tr ' ' '\\n' | sed -n "
			 "'s/^-\\([a-z][a-z0-9-]*\\)$/\\1/p' | sort -u",
			 pattern, page);
}

static const char *missing_from(const char *lines, const char *wanted)
{
	write_scratch("have", lines);
	write_scratch("wanted", wanted);
	return output_of("sort -u have | comm -13 - <(sort -u wanted)");
}

Test(manuals, name_and_explain_every_option_and_no_other)
{
	const char *shared =
		formatted("%s%s", options_in_page("ivtrace.7", "^.It Fl"),
			  options_in_page("ivtrace-csv.5", "^.It Fl"));

	for (int k = 0; k < PROGRAMS; k++) {
		const char *page = formatted("%s.1", programs[k]);
		const char *table = options_in_table(programs[k]);
		const char *explained = options_in_page(page, "^.It Fl");
		const char *unnamed = missing_from(
			options_in_page(page, "^\\.(.* )?Fl "), table);
		const char *unexplained = missing_from(
			formatted("%s%s", shared, explained), table);
		const char *invented = missing_from(table, explained);

		cr_expect_str_empty(unnamed, "%s does not name: %s", page,
				    unnamed);
		cr_expect_str_empty(unexplained, "%s does not explain: %s",
				    page, unexplained);
		cr_expect_str_empty(invented, "%s has no option: %s",
				    programs[k], invented);
	}
}

static const char *items_of(const char *pages)
{
	return output_of("cd $ROOT/man; grep -h '^.It Li' %s | tr ' ' '\\n'",
			 pages);
}

Test(manuals, explain_every_flag)
{
	struct text names = { 0 };

	for (enum flag flag = 0; flag < FLAG_COUNT; flag++)
		text_printf(&names, "%s\n", flag_name(flag));

	const char *missing = missing_from(items_of("*"), kept(names.bytes));

	cr_assert_str_empty(missing, "not explained: %s", missing);
}

Test(manuals, explain_every_column)
{
	const char *runs[][2] = {
		{ "ivanalyze", "--fit double --hysteresis --check --isc 9.7 "
			       "--voc 39.4 --imp 9.1 --vmp 32 a.csv" },
		{ "ivanalyze", "--peaks a.csv" },
		{ "ivanalyze", "--summary a.csv" },
		{ "ivanalyze", "--hysteresis --curves a.csv" },
		{ "ivsize", "--isc 9 --voc 38 --time 0.1" },
		{ "ivsize", "--chart" },
		{ "ivstc", "--cells 60 a.csv" },
		{ "ivstc", "--alpha 0.05%/K --beta -0.3%/K --u-voltage 1% "
			   "--budget a.csv" },
		{ "ivstc", "--procedure power --gamma -0.4%/K a.csv" },
		{ "ivsweep", "--simulate --discharge-resistance 5" },
	};

	output_of("ivsweep --simulate >a.csv");
	for (size_t k = 0; k < sizeof runs / sizeof *runs; k++) {
		const char *missing = missing_from(
			items_of(formatted("%s.1 ivtrace-csv.5", runs[k][0])),
			output_of("%s %s | sed -n '1s/,/\\n/gp'", runs[k][0],
				  runs[k][1]));

		cr_expect_str_empty(missing, "%s(1) lacks: %s", runs[k][0],
				    missing);
	}
}

static const char *offered(const char *shell, const char *line)
{
	return output_of("$ROOT/tests/docs/complete.sh %s $ROOT/completions "
			 "'%s' | sed 's/^--//' | sort -u",
			 shell, line);
}

static void assert_completes(const char *shell, const char *file)
{
	output_of(
		"$ROOT/completions/generate.sh %s | cmp - $ROOT/completions/%s",
		shell, file);
	for (int k = 0; k < PROGRAMS; k++) {
		const char *words =
			offered(shell, formatted("%s --", programs[k]));
		const char *table = options_in_table(programs[k]);

		cr_assert_str_eq(words, table);
	}
	output_of("touch roof.csv");
	assert_contains(offered(shell, "ivanalyze --fit "),
			"double\nideal\nsingle\n");
	assert_contains(offered(shell, "ivstc --cells 60 ro"), "roof.csv");
	assert_contains(offered(shell, "ivsweep --port /dev/nul"), "null");
}

Test(completions, in_bash)
{
	assert_completes("bash", "ivtrace.bash");
}

Test(completions, in_zsh)
{
	assert_completes("zsh", "_ivtrace");
}

Test(completions, in_fish)
{
	assert_completes("fish", "ivtrace.fish");
}
