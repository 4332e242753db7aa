#include "support/run.h"
#include "support/truth.h"

#define SHEET                                                                  \
	"--isc 9.69 --voc 39.45 --imp 9.13 --vmp 32.04 --alpha 0.05%/K "       \
	"--beta -0.33%/K"

/* They are also the stored files that every later release must still open. */
Test(samples, show_what_their_names_say)
{
	const char *rows = output_of("cd $ROOT/samples; ivanalyze %s "
				     "healthy.csv shaded.csv high-rs.csv",
				     SHEET);
	const char *others =
		output_of("cd $ROOT/samples; ivanalyze --hysteresis split.csv "
			  "plant-500kw.csv");
	struct true_device device = truth_device(&truth_test_module, 850, 47);

	assert_close(csv_number(rows, 0, "pmp_W"),
		     truth_key_points(&device).pmp_w, 0.003);
	cr_assert_str_eq(csv_cell(rows, 0, "diagnosis"), "healthy");
	cr_assert_str_eq(csv_cell(rows, 1, "diagnosis"), "steps");
	cr_assert_str_eq(csv_cell(rows, 2, "diagnosis"),
			 "shallow_vertical_leg");
	assert_close(csv_number(others, 0, "cap0_F"), 2.9e-6, 0.02);
	assert_close(csv_number(others, 1, "load_capacitance_F"), 0.0167, 0.01);
	cr_assert(csv_has_flag(others, 1, "inrush_removed"));
	cr_assert_str_empty(run("grep -L ,simulated, $ROOT/samples/*.csv").out);
}

Test(samples, commissioning_finds_the_weak_string)
{
	struct result result =
		run("for k in 1 2 3 4; do ivsweep --simulate --tag string=$k "
		    "--series $((k == 3 ? 8 : 10)) -o scan.csv; done; "
		    "$ROOT/samples/commission.sh scan.csv out %s --series 10",
		    SHEET);

	assert_fails(result, 3, "1 of 4");
	assert_contains(result.out, "Stands out  string 3");
	cr_assert_str_eq(
		csv_cell(output_of("cat out/strings.csv"), 2, "verdict"),
		"fail");
	assert_contains(output_of("pdftotext out/report.pdf -"), "low");
}

Test(samples, a_day_is_logged_and_drawn)
{
	output_of("$ROOT/samples/log-day.sh roof --simulate --interval 20ms "
		  "--count 4");
	cr_assert_eq(csv_rows(output_of("ivanalyze roof/*.csv")), 4);
	assert_contains(output_of("cat roof/*.svg"), "</svg>");
}

Test(samples, degradation_is_found_among_shaded_and_dim_sweeps)
{
	output_of("mkdir log; for k in 0 1 2 3 4; do for light in 900 200 "
		  "900,900,500; do "
		  "ivsweep --simulate --irradiance $light --cell-temp $((30 + "
		  "5 * k)) | "
		  "awk -F, -v OFS=, -v k=$k 'NR == 1 { print $0, "
		  "\"timestamp\"; next } "
		  "{ $4 *= 1 - 0.01 * k; print $0, 2020 + k "
		  "\"-06-01T12:00:00Z\" }' >log/$k-$light.csv; "
		  "done; done");

	const char *row = output_of(
		"$ROOT/samples/degradation.sh log trend.svg %s", SHEET);

	cr_assert_eq(csv_number(row, 0, "count"), 5);
	assert_within(csv_number(row, 0, "degradation_pctyr"), 1, 0.15);
}

Test(samples, shards_resume_and_merge_to_the_rows_of_one_run)
{
	const char *shard =
		"HOME=$PWD FILES_PER_SHARD=3 $ROOT/samples/shard.sh old work "
		"-j1 -- --fit single";

	output_of("mkdir -p old/a old/a.b; for k in 1 2 3 4; do "
		  "ivsweep --simulate --noise 0.2%% --seed $k --count 2 "
		  ">\"old/a/it's $k.csv\"; "
		  "ivsweep --simulate --tag $'note=a,\"b\"' --samples $((k * "
		  "50)) >old/a.b/$k.csv; done");

	/* The first attempt loses its second shard. */
	write_scratch("ivanalyze", "#!/bin/sh\necho \"$PARALLEL_SEQ\" >>ran\n"
				   "[ \"$PARALLEL_SEQ\" = 2 ] && mkdir killed "
				   "2>/dev/null && kill -9 $$\n"
				   "exec \"$BUILD/bin/ivanalyze\" \"$@\"\n");
	assert_fails(run("chmod +x ivanalyze; PATH=$PWD:$PATH %s", shard), 1,
		     "again to resume");

	const char *merged = output_of("PATH=$PWD:$PATH %s", shard);
	const char *whole = output_of("ivanalyze --fit single old"),
		   *ran = output_of("cat ran");

	cr_assert_eq(csv_rows(whole), 12);
	cr_assert_str_eq(merged, whole);
	cr_assert_str_eq(ran, "1\n2\n3\n2\n");
}

Test(install, places_everything_and_uninstall_takes_it_back)
{
	const char *make =
		"env -u MAKEFLAGS make -s -C $ROOT -o all BUILD=$BUILD "
		"DESTDIR=\"$PWD/a b\" PREFIX=/opt/iv";

	output_of(
		"%s install; cd 'a b/opt/iv'; bin/ivanalyze "
		"share/ivtrace/samples/healthy.csv && "
		"cd share && cat man/man1/ivtrace-frontend.1 "
		"man/man5/ivtrace-csv.5 "
		"bash-completion/completions/ivstc zsh/site-functions/_ivtrace "
		"fish/vendor_completions.d/ivplot.fish",
		make);

	const char *left =
		output_of("%s uninstall; find 'a b' ! -type d", make);

	cr_assert_str_empty(left);
}

Test(install, the_programs_are_hardened_and_only_ivsweep_links_libserialport)
{
	const char *linked =
		output_of("cd $BUILD/bin; for name in *; do "
			  "if readelf -d $name | grep libserialport "
			  ">/dev/null; then echo $name; fi; done");

	cr_assert_str_eq(linked, "ivsweep\n");
	assert_contains(output_of("readelf -d $BUILD/bin/ivanalyze"),
			"NOW PIE");
	assert_contains(output_of("readelf --dyn-syms -W $BUILD/bin/ivanalyze"),
			"__stack_chk_fail");
}
