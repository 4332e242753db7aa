/* --derive, and the file that it writes. */
#include "ivstc/fixtures.h"

static void write_matrix(void)
{
	const int lights[] = { 300, 600, 800, 1000 }, heats[] = { 25, 45, 65 };

	for (size_t g = 0; g < 4; g++)
		for (size_t t = 0; t < 3; t++)
			write_exposure(
				formatted("g%d_t%d.csv", lights[g], heats[t]),
				lights[g], heats[t]);
}

/* B1, B2, Rs and kappa were found for this module by searches on its model. */
Test(stc_derive, a_matrix_gives_every_coefficient)
{
	struct key_points stc = module_truth(1000, 25);
	struct key_points hot = module_truth(1000, 65);

	write_matrix();

	const char *row = output_of("ivstc --derive g*.csv | tee c.csv");

	assert_close(csv_number(row, 0, "alpha_AK"), 0.0048, 0.01);
	assert_close(csv_number(row, 0, "beta_VK"),
		     (hot.voc_v - stc.voc_v) / 40, 0.005);
	assert_close(csv_number(row, 0, "gamma_pctK"),
		     100 * (hot.pmp_w / stc.pmp_w - 1) / 40, 0.01);
	assert_close(csv_number(row, 0, "rs_ohm"), 0.327, 0.03);
	assert_close(csv_number(row, 0, "kappa_ohmK"), 0.00165, 0.05);
	assert_close(csv_number(row, 0, "b1"), 0.0395, 0.02);
	assert_close(csv_number(row, 0, "b2"), 0.0016, 0.2);
	cr_assert_str_empty(csv_cell(row, 0, "flags"));

	write_exposure("new.csv", 720, 52);

	const char *rows = translated("--coefficients c.csv new.csv");

	assert_points(rows, stc, 0.003);
	cr_assert_str_empty(csv_cell(rows, 0, "stc_estimated"));
	cr_assert_eq(csv_number(translated("--coefficients c.csv --rs 0.4 "
					   "new.csv"),
				0, "stc_rs_ohm"),
		     0.4);
	assert_close(csv_number(output_of("ivanalyze g*.csv | ivstc --derive"),
				0, "rs_ohm"),
		     0.327, 0.03);
}

Test(stc_derive, rs_and_kappa_stay_with_their_procedure)
{
	write_matrix();

	const char *row = output_of("ivstc --derive --procedure 2-2009 "
				    "g1000_t[46]5.csv g*_t25.csv | tee c.csv");

	/* That edition needs about twice the kappa of the others. */
	assert_close(csv_number(row, 0, "kappa_ohmK"), 2 * 0.00165, 0.1);
	cr_assert_str_eq(csv_cell(translated("--coefficients c.csv "
					     "g800_t45.csv"),
				  0, "procedure"),
			 "2-2009");

	struct result result = run("ivstc --coefficients c.csv --procedure 1 "
				   "g800_t45.csv | ivanalyze");

	assert_fails(result, 0, "are for procedure 2-2009");
	assert_points(result.out, module_truth(1000, 25), 0.002);
}

Test(stc_derive, coefficients_are_of_one_module)
{
	write_matrix();

	const char *one = output_of("ivstc --derive g*.csv");
	const char *part =
		output_of("ivstc --derive --series 3 --parallel 2 g*.csv");

	assert_close(3 * csv_number(part, 0, "beta_VK"),
		     csv_number(one, 0, "beta_VK"), 1e-4);
	assert_close(2 * csv_number(part, 0, "alpha_AK"),
		     csv_number(one, 0, "alpha_AK"), 1e-4);
	assert_close(1.5 * csv_number(part, 0, "rs_ohm"),
		     csv_number(one, 0, "rs_ohm"), 1e-4);
}

Test(stc_derive, says_what_the_set_cannot_tell)
{
	write_matrix();

	struct result result = run("ivstc --derive g*_t45.csv");

	assert_fails(result, 0, "cannot determine alpha, beta, gamma, kappa");
	cr_assert(isnan(csv_number(result.out, 0, "beta_VK")));
	cr_assert(csv_has_flag(result.out, 0, "undetermined"));
	assert_close(csv_number(result.out, 0, "rs_ohm"), 0.327, 0.03);

	result = run("ivstc --derive g800_*.csv");
	assert_fails(result, 0, "cannot determine rs, b1, b2");
	assert_close(csv_number(result.out, 0, "beta_VK"), -0.1297, 0.01);

	/* The warmer curve is also the brighter one. */
	result = run("ivstc --derive g600_t25.csv g1000_t45.csv");
	cr_assert(isnan(csv_number(result.out, 0, "rs_ohm")));
	cr_assert(isnan(csv_number(result.out, 0, "beta_VK")));
	assert_fails(run("ivstc --derive g800_t45.csv"), 1, "cannot determine");
	assert_fails(run("ivstc --cells 60 g*.csv | ivstc --derive"), 1,
		     "it has been translated");
}

Test(stc_derive, a_flashed_matrix_gives_the_published_coefficients)
{
	const char *row =
		output_of("ivstc --derive %s",
			  need_shared("data/pvfit/MSE300SQ5T_matrix.csv"));

	assert_close(csv_number(row, 0, "alpha_AK"), 0.00314, 0.05);
	assert_close(csv_number(row, 0, "beta_VK"), -0.1125, 0.01);
	row = output_of("ivstc --derive %s",
			need_shared("data/mpert/xSi12922_matrix.csv"));
	assert_close(csv_number(row, 0, "beta_pctK"), -0.3389, 0.01);
	assert_close(csv_number(row, 0, "gamma_pctK"), -0.4231, 0.03);
}

static struct result with_file(const char *content)
{
	write_scratch("c.csv", content);
	return run("ivstc --coefficients c.csv in.csv");
}

Test(stc_derive, files_written_by_hand)
{
	write_exposure("in.csv", 800, 45);

	const char *out = with_file("Alpha (A/K);Beta (%/K);Rs "
				    "(ohm)\r\n0,0048;-0,33;0,3\r\n")
				  .out;

	cr_assert_eq(csv_number(out, 0, "stc_alpha_AK"), 0.0048);
	cr_assert_eq(csv_number(out, 0, "stc_rs_ohm"), 0.3);
	assert_close(csv_number(out, 0, "stc_beta_VK"), -0.0033 * 39.449,
		     0.002);
	assert_fails(with_file("beta_VK,rs\n-0.13,0.3\n"), 1, "\"rs\"");
	assert_fails(with_file("beta_VK,kappa_mohmK\n-0.13,1.6\n"), 1,
		     "kappa_ohmK");
	assert_fails(with_file("beta_VK,rs_ohm\n-0.13,low\n"), 1,
		     "c.csv:2: rs_ohm \"low\" is not a number");
	assert_fails(with_file("beta_VK,rs_ohm\n-0.13,0.3\n-0.12,0.3\n"), 1,
		     "more than one row");
	assert_fails(with_file("beta_VK,beta_pctK,voc_V\n-0.13,-0.30,39.4\n"),
		     1, "beta_VK and beta_pctK disagree");
	assert_fails(with_file("a,b\n1,2\n"), 1, "no coefficient");
}
