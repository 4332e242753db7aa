#include "io/escape.h"
#include "plots.h"

/* Each as it is given, and as the text of an SVG element. */
static const struct {
	const char *given, *shown;
} awkward[] = {
	{ "`touch ran`", "`touch ran`" },
	{ "'a''\";system('touch ran')#", "'a''\";system('touch ran')#" },
	{ "a\nsystem 'touch ran'", "a system 'touch ran'" },
	{ "|touch ran", "|touch ran" },
	{ "<script>x()<", "&lt;script>x()&lt;" },
	{ "a_b^2 {x} @y ~z $1 \\n\\", "a_b^2 {x} @y ~z $1 \\n\\" },
	{ "5% %s %n \\U+0041", "5% %s %n \\U+0041" },
	{ "&#x3c; &amp; ]]>", "&#x26;#x3c; &amp;amp; &#x5d;]>" },
	{ "\x01\x1b[2J\xff\xef\xbf\xbf é", "??[2J?? é" },
};

enum { AWKWARD = sizeof awkward / sizeof *awkward };

Test(plot_text, stays_text_as_a_title)
{
	write_module("a.csv", 1000, 1);
	for (size_t k = 0; k < AWKWARD; k++) {
		write_scratch("words", awkward[k].given);
		assert_contains(
			output_of("ivplot --title \"$(<words)\" -o a.svg a.csv "
				  "&& test ! -e ran && cat a.svg"),
			formatted("<text>%s</text>", awkward[k].shown));
	}
	cr_assert_not(strchr(output_of("ivplot --title \"$(<words)\" a.csv"),
			     '\x1b'));
}

/* As a column's name, a tick and a legend entry. The reader takes a stray byte
 * for Latin-1, so the last is left to the other tests. */
Test(plot_text, stays_text_from_a_table)
{
	for (size_t k = 0; k + 1 < AWKWARD; k++) {
		struct text cell = { 0 };

		escape_csv(&cell, awkward[k].given);
		write_scratch("words", awkward[k].given);
		write_scratch("r.csv", formatted("pmp_W,%s\n1,%s\n2,b\n",
						 cell.bytes, cell.bytes));
		text_release(&cell);

		const char *svg = output_of(
			"ivplot -x \"$(<words)\" --legend \"$(<words)\" -o "
			"a.svg r.csv && test ! -e ran && cat a.svg");

		cr_assert_eq(occurrences(svg, formatted("<text>%s</text>",
							awkward[k].shown)),
			     3, "%s", awkward[k].given);
	}
}

Test(plot_text, stays_text_as_the_name_of_a_file)
{
	write_module("a.csv", 1000, 1);
	for (size_t k = 0; k < AWKWARD; k++) {
		write_scratch("words", awkward[k].given);
		assert_contains(
			output_of(
				"name=$(<words); cp a.csv \"$name\" && ivplot "
				"--script -o \"$name.svg\" \"$name\" | gnuplot "
				"-d && test ! -e ran && cat \"$name.svg\""),
			formatted("<text>%s</text>", awkward[k].shown));
	}
}

Test(plot_text, stays_text_in_html)
{
	const char *page = output_of(
		"x='<script>\"&\f'; ivsweep --simulate --count 2 --tag "
		"\"n$x=v$x\" | sed '2,$s/,$/,<script>/' >\"$x.csv\" && ivplot "
		"--title \"</title>$x\" --legend \"n$x\" -o r.html \"$x.csv\" "
		"&& cat r.html");

	cr_assert_not(strstr(page, "<script"));
	cr_assert_eq(occurrences(page, "</title>"), 1);
	cr_assert_eq(occurrences(page, "<svg"), 3);
	assert_contains(page,
			"<h1>&lt;/title&gt;&lt;script&gt;&quot;&amp;?</h1>");
	assert_contains(
		page,
		"<td>n&lt;script&gt;&quot;&amp;?</td><td>v&lt;script&gt;");
	assert_contains(page, "<dd>&lt;script&gt;</dd>");
}

static void prepare_old_output(void)
{
	write_module("a.csv", 1000, 1);
	output_of("mkdir out bin && echo old >out/a.svg");
}

static void assert_output_untouched(void)
{
	cr_assert_str_eq(output_of("ls -A out; cat out/a.svg"), "a.svg\nold\n");
}

static struct result run_with_gnuplot(const char *body)
{
	write_scratch("bin/gnuplot", formatted("#!/bin/sh\n%s\n", body));
	return run("chmod +x bin/gnuplot; PATH=$PWD/bin:$PATH ivplot -o "
		   "out/a.svg a.csv");
}

Test(plot_failure, of_gnuplot_leaves_the_output_as_it_was)
{
	prepare_old_output();
	assert_fails(run("PATH=$PWD/bin $BUILD/bin/ivplot -o out/a.svg a.csv"),
		     1, "cannot run gnuplot");
	assert_fails(
		run_with_gnuplot(
			"echo '<svg></svg>'; echo 'line 3: no' >&2; exit 1"),
		1, "line 3: no");
	assert_fails(run_with_gnuplot("echo '<svg>'"), 1, "gnuplot failed");
	assert_fails(run_with_gnuplot("kill -KILL $$"), 1, "ended by signal 9");
	assert_output_untouched();
}

Test(plot_failure, by_a_signal_leaves_nothing_behind)
{
	prepare_old_output();
	cr_assert_eq(run_with_gnuplot("kill -TERM $PPID").status, 128 + 15);
	assert_output_untouched();
}

Test(plot_failure, to_write_leaves_the_output_as_it_was)
{
	prepare_old_output();
	assert_fails(run("ulimit -f 4; ivplot -o out/a.svg a.csv"), 1,
		     "out/a.svg: cannot write: File too large; make room");
	assert_output_untouched();
	assert_fails(run("ln -s /dev/full full.png; ivplot -o full.png a.csv"),
		     1, "No space left");
	assert_fails(run("ivplot a.csv >/dev/full"), 1, "No space left");
	assert_fails(run("ivplot -o nowhere/a.svg a.csv"), 1, "No such file");
}

Test(plot_failure, to_read_costs_that_input_alone)
{
	prepare_old_output();
	assert_fails(run("ivplot -o out/a.svg missing.csv"), 1, "missing.csv");
	assert_fails(run("true | ivplot -o out/a.svg"), 1, "ivplot: stdin: ");
	assert_output_untouched();
	assert_fails(run("ivplot -o out/a.svg missing.csv a.csv"), 1,
		     "missing.csv");
	assert_contains(output_of("cat out/a.svg"), "</svg>");
}

Test(plot_output, keeps_its_link_and_its_permissions)
{
	prepare_old_output();
	cr_assert_str_eq(
		output_of(
			"chmod 640 out/a.svg; ln -s out/a.svg link.svg; ivplot "
			"-o link.svg a.csv && test -L link.svg && grep -q "
			"'</svg>' out/a.svg && stat -c %%a out/a.svg"),
		"640\n");
	assert_fails(run("cp a.csv a.txt; ivplot -o a.txt a.txt"), 2,
		     "one of the inputs");
}

Test(plot_output, takes_one_gnuplot_that_ignores_the_start_up_file)
{
	prepare_old_output();
	write_scratch(".gnuplot", "system 'touch ran'\n");
	write_scratch("bin/gnuplot", "#!/bin/sh\necho >>runs\nPATH=${PATH#*:} "
				     "exec gnuplot \"$@\"\n");
	cr_assert_str_eq(output_of("chmod +x bin/gnuplot; HOME=$PWD "
				   "PATH=$PWD/bin:$PATH ivplot -o r.html a.csv "
				   "a.csv && test ! -e ran && wc -l <runs"),
			 "1\n");
}
