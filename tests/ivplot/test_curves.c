#include "plots.h"

Test(plot_curves, are_written_in_the_format_of_the_name)
{
	write_module("a.csv", 1000, 1);
	output_of("for o in a.svg a.PNG a.pdf a.html a.txt; do ivplot -o $o "
		  "a.csv || exit; done");
	assert_contains(output_of("cat a.svg"), "<text>Voltage (V)</text>");
	assert_contains(output_of("head -c 4 a.PNG"), "PNG");
	assert_contains(output_of("pdftotext a.pdf -"), "Current (A)");
	assert_contains(output_of("cat a.html"), "<!DOCTYPE html>");
	cr_assert_str_eq(output_of("cat a.txt"), output_of("ivplot a.csv"));
	assert_fails(run("ivplot -o a.jpg a.csv"), 2, "end the name in .svg");
}

Test(plot_curves, show_the_true_curve_and_its_peak)
{
	const struct key_points truth = write_module("a.csv", 800, 1);
	const char *script = output_of("ivplot --script a.csv");
	const struct block peak = script_block(script, "$panel1_3");

	assert_close(script_block(script, "$panel1_1").most_y, truth.isc_a,
		     0.002);
	assert_close(script_block(script, "$panel1_2").most_y, truth.pmp_w,
		     0.002);
	assert_close(peak.most_x, truth.vmp_v, 0.003);
	assert_close(peak.most_y, truth.imp_a, 0.003);
	assert_close(script_range(script, "x", 1), truth.voc_v, 0.05);
	cr_assert_eq(script_range(script, "y", 0), 0);

	script = output_of("ivplot --script --kind pv a.csv");
	assert_close(script_block(script, "$panel1_1").most_y, truth.pmp_w,
		     0.002);
	cr_assert_not(strstr(script, "Current (A)"));
}

Test(plot_curves, mark_every_peak_of_a_stepped_curve)
{
	const struct key_points truth = write_module("a.csv", 1000, 0.4);
	const char *script = output_of("ivplot --script --kind iv a.csv");

	assert_close(script_block(script, "$panel1_2").most_x, truth.vmp_v,
		     0.01);
	cr_assert_gt(script_block(script, "$panel1_3").most_x,
		     0.8 * truth.voc_v);
	assert_contains(script, "title 'Other peak'");
	assert_contains(script, "Flags: stepped");
}

Test(plot_curves, take_the_prefix_that_suits_the_size)
{
	const struct key_points truth = write_module("a.csv", 1000, 1);
	const char *script = output_of("ivplot --script --current-scale 0.001 "
				       "--voltage-scale 100 --kind iv a.csv");

	assert_contains(script, "'Current (mA)'");
	assert_contains(script, "'Voltage (kV)'");
	assert_contains(output_of("sed 1s/current_A/J/ a.csv | ivplot "
				  "--current-unit mA/cm2"),
			"Current per cm² (mA)");
	assert_close(script_block(script, "$panel1_1").most_y, truth.isc_a,
		     0.002);
	assert_close(script_block(script, "$panel1_1").most_x, truth.voc_v / 10,
		     0.005);
}

Test(plot_curves, keep_their_range_and_tell_of_an_inrush_and_a_spike)
{
	const struct key_points truth = write_module("a.csv", 1000, 1);

	output_of("awk -F, -v OFS=, 'NR == 1 { for (k = 1; k <= NF; k++) if "
		  "($k == \"current_A\") c = k } NR == 2 { $c = 25 } NR == 60 "
		  "{ $c = 80 } 1' a.csv >b.csv");
	for (int k = 0; k < 2; k++) {
		const char *kind = k ? "time" : "iv";
		const char *script =
			output_of("ivplot --script --kind %s b.csv", kind);

		assert_close(script_range(script, "y", 1), truth.isc_a, 0.15);
		assert_contains(script, "80.00 A");
		script = output_of("ivplot --script --raw --kind %s b.csv",
				   kind);
		cr_assert_geq(script_range(script, "y", 1), 80);
	}
	assert_contains(output_of("ivplot --size 200x30 b.csv"),
			"2 samples of inrush or spikes");
}

Test(plot_curves, draw_models_with_their_residuals)
{
	const struct key_points truth = write_module("a.csv", 1000, 1);
	static const char *const models[] = { "single", "double" };

	for (int k = 0; k < 2; k++) {
		const char *script = output_of(
			"ivplot --script --kind iv --fit %s a.csv", models[k]);

		assert_close(script_block(script, "$panel1_2").most_y,
			     truth.isc_a, 0.001);
		cr_assert_not(strstr(script, "Residual (A)"));
		cr_assert_not(strstr(script, "Residual (mA)"));
		assert_contains(script, "Residual (");
	}

	const char *script = output_of("ivplot --script --kind iv " DATASHEET
				       "--irradiance 500 --cell-temp 25 a.csv");

	assert_close(script_block(script, "$panel1_2").most_y, truth.isc_a / 2,
		     0.005);
	assert_close(script_block(script, "$panel2_1").most_y, truth.isc_a / 2,
		     0.01);
	assert_fails(run("ivplot " DATASHEET "a.csv"), 0, "give --irradiance");
}

Test(plot_curves, show_both_branches_of_a_split_curve)
{
	const char *script = output_of(
		"ivsweep --simulate --frequency 1kHz --carrier-lifetime 20us | "
		"ivplot --script --kind pv");

	cr_assert_gt(script_block(script, "$panel1_2").most_y,
		     1.05 * script_block(script, "$panel1_1").most_y);
	cr_assert_eq(script_block(script, "$panel1_3").count, 2);
	assert_contains(script, "title 'Falling voltage'");
}

Test(plot_curves, get_a_legend_from_what_differs)
{
	output_of("for g in 400 850; do ivsweep --simulate --irradiance $g "
		  "--cell-temp 47 --tag site=s$g >$g.csv; done; ivstc --cells "
		  "60 850.csv >stc.csv");

	const char *script = output_of("ivplot --script 850.csv stc.csv");

	assert_contains(script, "title 'As measured at 850 W/m², 47 °C");
	assert_contains(script, "title 'Translated to 1000 W/m², 25 °C");
	assert_contains(output_of("ivplot 400.csv 850.csv"), "# 850.csv");
	assert_contains(output_of("cat 400.csv 850.csv | ivplot"), "# s850");
	assert_contains(output_of("ivplot --legend irradiance 400.csv 850.csv"),
			"* 400 W/m²");
	assert_contains(output_of("ivplot --legend site 400.csv 850.csv"),
			"# s850");
	assert_fails(run("ivplot --legend irradience_Wm2 400.csv"), 2,
		     "give --legend irradiance_Wm2");
}

Test(plot_curves, in_a_crowd_get_a_scale_and_a_bounded_size)
{
	output_of("awk 'BEGIN { print "
		  "\"sweep,voltage_V,current_A,irradiance_Wm2\"; for (s = 0; s "
		  "< 500; s++) for (k = 0; k <= 200; k++) print s \",\" k / 5 "
		  "\",\" (5 + s / 100) * (1 - exp(k / 10 - 20)) \",\" 500 + s "
		  "}' >a.csv");

	const char *script = output_of("ivplot --script a.csv");
	const struct block lines = script_block(script, "$panel1_1");

	cr_assert_lt(lines.count, 65000);
	assert_close(lines.most_y, 9.99, 1e-3);
	cr_assert_eq(script_range(script, "cb", 0), 500);
	cr_assert_eq(script_range(script, "cb", 1), 999);
	assert_contains(script, "'Irradiance (W/m²)'");
	assert_contains(output_of("head -2011 a.csv | ivplot"),
			"500 W/m² to 502 W/m²");
}

Test(plot_curves, of_many_samples_are_thinned_but_keep_a_spike)
{
	const char *script =
		output_of("awk 'BEGIN { print \"time_s,voltage_V,current_A\"; "
			  "for (k = 0; k <= 50000; k++) print k / 1e5 \",\" k "
			  "/ 1250 \",\" (k == 12345 ? 11 : 9 * (1 - exp(k / "
			  "2500 - 20))) }' | ivplot --script --kind time");
	const struct block current = script_block(script, "$panel1_1");

	cr_assert_lt(current.count, 6100);
	cr_assert_eq(current.most_y, 11);
}

Test(plot_curves, that_are_dense_and_noisy_become_a_mean_and_say_so)
{
	const struct true_device device =
		truth_device(&truth_test_module, 1000, 25);
	struct random random = random_seeded(7);
	struct curve curve = { 0 };

	truth_ramp(&curve, &device, 20000, 0, 39.4);
	truth_add_noise(&curve, &random, 0, 0.5);
	write_scratch("a.csv", curve_as_csv(&curve));
	curve_release(&curve);

	const char *script = output_of("ivplot --script --kind iv a.csv");

	cr_assert_gt(script_block(script, "$panel1_1").most_y, 9.69 + 1);
	assert_within(script_block(script, "$panel1_2").most_y, 9.69, 0.3);
	assert_contains(script, "running mean");
}

Test(plot_curves, are_drawn_even_if_dark_or_tiny)
{
	write_scratch("dark.csv",
		      "voltage_V,current_A\n0,0\n0,0\n0,0\n0,0\n0,0\n0,0\n");
	write_scratch("two.csv", "voltage_V,current_A\n0,1\n1,0\n");
	assert_contains(output_of("ivplot dark.csv"), "Flags: ");
	assert_contains(output_of("ivplot two.csv"), "too_few_points");
	assert_fails(run("ivplot --kind time two.csv"), 1, "has no time_s");
}

Test(plot_curves, fit_the_size_that_is_asked_for)
{
	write_module("a.csv", 1000, 1);
	cr_assert_str_eq(
		output_of("env -u COLUMNS -u LINES ivplot a.csv | wc -l"),
		"23\n");
	cr_assert_str_eq(
		output_of("COLUMNS=100 LINES=41 ivplot --kind iv a.csv | awk "
			  "'/^ *0 \\+/ { w = length } END { print NR, w }'"),
		"40 100\n");
	/* The width and the height stand at byte 16 of a PNG. */
	cr_assert_str_eq(output_of("ivplot --size 700x300 -o a.png a.csv && od "
				   "-An -tx1 -j16 -N8 a.png"),
			 " 00 00 02 bc 00 00 01 2c\n");
	assert_contains(
		output_of(
			"ivplot --size 6x4in -o a.pdf a.csv && pdfinfo a.pdf"),
		"432 x 288");
	assert_fails(run("ivplot --size big a.csv"), 2, "such as 1200x800");
	assert_fails(run("ivplot --size 6x4 -o a.png a.csv"), 2, "too small");
}

Test(plot_curves, come_from_a_script_that_stands_alone)
{
	write_module("a.csv", 1000, 1);
	output_of("ivplot -o direct.svg a.csv && ivplot --script -o later.svg "
		  "a.csv >a.gp && test ! -e later.svg && rm a.csv && gnuplot "
		  "-d a.gp && cmp direct.svg later.svg");
}

Test(plot_curves, of_a_real_module_carry_the_numbers_of_ivanalyze)
{
	const char *path = need_shared("data/sunsvoc/g0995_t25_row1372.csv");
	const double pmp_w =
		csv_number(output_of("ivanalyze %s", path), 0, "pmp_W");
	const char *figure = output_of("ivplot %s", path);

	assert_contains(figure, formatted("Pmp %.1f W", pmp_w));
	cr_assert_not(strstr(figure, "simulated"));
}
