/* The figures of ivstc(1); STC_FIGURES=1 in the environment prints them. */
#include <stdio.h>
#include <stdlib.h>

#include "analysis/sweeps.h"
#include "ivstc/fixtures.h"
#include "num/array.h"
#include "num/stats.h"
#include "pv/translate/interpolation.h"

enum { TRIALS = 200 };

typedef struct true_device physics(const struct true_module *module,
				   double irradiance_wm2, double cell_temp_c);

/* After PVsyst: a shunt that rises fourfold towards the dark, an ideality that
 * falls with temperature, and an I0 whose growth depends on it. */
static struct true_device pvsyst_device(const struct true_module *module,
					double irradiance_wm2,
					double cell_temp_c)
{
	struct true_device d =
		truth_device(module, irradiance_wm2, cell_temp_c);
	double t = cell_temp_c + 273.15, ref = 298.15, k = 8.617333262e-5;
	double n = module->a_v / module->cells / k / ref - 0.0004 * (t - ref);

	d.a_v = n * module->cells * k * t;
	d.i0_a = module->i0_a * pow(t / ref, 3) *
		 exp(1.121 / k / n * (1 / ref - 1 / t));
	d.rsh_ohm = module->rsh_ohm * (1 + 3 * exp(-0.0055 * irradiance_wm2));
	return d;
}

static double voc_v(physics *model, const struct true_module *module,
		    double cell_temp_c)
{
	struct true_device device = model(module, 1000, cell_temp_c);

	return truth_voltage_v(&device, 0);
}

static const enum procedure procedures[] = { PROCEDURE_1, PROCEDURE_2,
					     PROCEDURE_MODEL, PROCEDURE_2_2009,
					     PROCEDURE_4 };

/* In percent. */
struct errors {
	double isc[TRIALS], voc[TRIALS], pmp[TRIALS];
};

static void note_errors(struct errors *errors, size_t trial,
			struct key_points got, struct key_points truth)
{
	cr_assert(!isnan(got.isc_a + got.voc_v + got.pmp_w));
	errors->isc[trial] = 100 * fabs(got.isc_a / truth.isc_a - 1);
	errors->voc[trial] = 100 * fabs(got.voc_v / truth.voc_v - 1);
	errors->pmp[trial] = 100 * fabs(got.pmp_w / truth.pmp_w - 1);
}

/* The limits are on the 95th percentiles of Voc and Pmp. */
static void check_errors(const char *name, enum procedure procedure,
			 struct errors *errors, const double limits[2])
{
	double isc = quantile(errors->isc, TRIALS, 0.95);
	double voc = quantile(errors->voc, TRIALS, 0.95);
	double pmp = quantile(errors->pmp, TRIALS, 0.95);

	if (getenv("STC_FIGURES"))
		printf("%s %s: Isc %.2f Voc %.2f Pmp %.2f\n", name,
		       procedure_name(procedure), isc, voc, pmp);
	cr_expect(isc < 0.2 && voc < limits[0] && pmp < limits[1],
		  "procedure %s: %g %g %g", procedure_name(procedure), isc, voc,
		  pmp);
}

static void noisy_sweep(struct curve *curve, const struct true_device *device,
			struct random *random)
{
	truth_charge(curve, device, 200, 1.5);
	truth_add_noise(curve, random, 0.0005 * truth_voltage_v(device, 0),
			0.0005 * device->il_a);
}

static void try_module(physics *model, struct random *random, size_t trial,
		       struct errors *errors)
{
	struct true_module module = truth_random_module(random);
	struct conditions at = { .irradiance_wm2 =
					 random_uniform(random, 600, 1100) };

	at.cell_temp_c = random_uniform(random, 15, 65);

	struct true_device stc = model(&module, 1000, 25);
	struct true_device device =
		model(&module, at.irradiance_wm2, at.cell_temp_c);
	struct key_points truth = truth_key_points(&stc);
	struct given given = nothing_given();
	struct curve curve = { 0 };

	given.value[TERM_CELLS] = module.cells;
	given.value[TERM_ALPHA] = module.alpha_ak / module.il_a;
	given.value[TERM_BETA] =
		(voc_v(model, &module, 26) - voc_v(model, &module, 24)) / 2 /
		truth.voc_v;
	noisy_sweep(&curve, &device, random);
	for (size_t k = 0; k < COUNT_OF(procedures); k++)
		note_errors(&errors[k], trial,
			    points_at_stc(procedures[k], &given, &curve, at),
			    truth);
	curve_release(&curve);
}

static void check_physics(const char *name, physics *model,
			  const double limits[][2])
{
	struct errors errors[COUNT_OF(procedures)];
	struct random random = random_seeded(60891);

	for (size_t trial = 0; trial < TRIALS; trial++)
		try_module(model, &random, trial, errors);
	for (size_t k = 0; k < COUNT_OF(procedures); k++)
		check_errors(name, procedures[k], &errors[k], limits[k]);
}

/* Three curves around STC, at the corners of the same range. */
static struct key_points mixed_points(physics *model,
				      const struct true_module *module,
				      struct random *random)
{
	const struct conditions corners[] = { { 600, 15 },
					      { 1100, 15 },
					      { 1100, 65 } };
	struct anchor anchors[MOST_ANCHORS] = { 0 };
	struct curve curve = { 0 };
	struct extension extension;

	for (size_t k = 0; k < MOST_ANCHORS; k++) {
		struct true_device device =
			model(module, corners[k].irradiance_wm2,
			      corners[k].cell_temp_c);

		noisy_sweep(&curve, &device, random);

		struct analysis *analysis = analysed(&curve);

		anchors[k].specimen.conditions = corners[k];
		cr_assert(specimen_measure(&anchors[k].specimen, analysis,
					   false, &(struct flags){ 0 }));
		cr_assert(anchor_trace(&anchors[k], &analysis->curve));
		kept(anchors[k].curve.samples);
	}

	struct mixture mixture = mixture_for(anchors, MOST_ANCHORS, STC);

	cr_assert(mixture_trace(&mixture, anchors, &curve, &extension));
	kept(curve.samples);
	return analysed(&curve)->points;
}

static void check_mixing(const char *name, physics *model)
{
	struct random random = random_seeded(60891);
	struct errors errors;

	for (size_t trial = 0; trial < TRIALS; trial++) {
		struct true_module module = truth_random_module(&random);
		struct true_device stc = model(&module, 1000, 25);

		note_errors(&errors, trial,
			    mixed_points(model, &module, &random),
			    truth_key_points(&stc));
	}
	check_errors(name, PROCEDURE_3, &errors, (const double[]){ 0.5, 0.5 });
}

Test(stc_accuracy, three_curves_mixed)
{
	check_mixing("De Soto", truth_device);
	check_mixing("PVsyst", pvsyst_device);
}

Test(stc_accuracy, de_soto_modules)
{
	check_physics("De Soto", truth_device,
		      (const double[][2]){ { 0.25, 0.25 },
					   { 0.25, 0.25 },
					   { 0.25, 0.25 },
					   { 4, 0.5 },
					   { 6, 6 } });
}

Test(stc_accuracy, modules_with_other_physics)
{
	check_physics("PVsyst", pvsyst_device,
		      (const double[][2]){ { 0.5, 0.5 },
					   { 0.5, 0.7 },
					   { 0.5, 0.7 },
					   { 3, 1 },
					   { 1.5, 0.5 } });
}

Test(stc_accuracy, outdoor_curves_with_only_the_cells)
{
	const char *folder = need_shared("data/sunsvoc");
	const char *rows = translated(
		formatted("--cells 60 --conditions %s/conditions.csv "
			  "%s/g0[5-9]*.csv %s/g1*.csv",
			  folder, folder, folder));

	cr_assert_eq(csv_rows(rows), 15);
	for (size_t k = 0; k < 15; k++)
		assert_close(csv_number(rows, k, "pmp_W"), 264, 0.025);
}

Test(stc_accuracy, measured_curves_come_together)
{
	const char *path = need_shared("data/pvlib/PVsyst_demo_21.csv");
	const char *names[] = { "1", "2", "2-2009", "4", "model", "power" };

	for (size_t k = 0; k < COUNT_OF(names); k++) {
		const char *rows = output_of(
			"ivstc --procedure %s --cells 36 --alpha 5.4mA/K "
			"--beta -77.4mV/K %s %s",
			names[k], path,
			k == 5 ? "--gamma -0.45%/K" : "| ivanalyze");
		struct tally all = { 0 }, bright = { 0 };

		for (size_t row = 0; row < csv_rows(rows); row++) {
			tally_add(&all, csv_number(rows, row, "pmp_W"));
			if (csv_number(rows, row, "measured_irradiance_Wm2") >
			    550)
				tally_add(&bright,
					  csv_number(rows, row, "pmp_W"));
		}
		if (getenv("STC_FIGURES"))
			printf("%s: scatter %.2f, above 550 W/m2 %.2f\n",
			       names[k], 100 * tally_deviation(&all) / all.mean,
			       100 * tally_deviation(&bright) / bright.mean);
		cr_assert_eq(all.count, 21);
		cr_expect_lt(tally_deviation(&bright) / bright.mean,
			     k == 5 ? 0.025 : 0.01, "%s", names[k]);
	}
}

static void check_flashed(const char *module, double gamma_pctk, double stc_w,
			  double limit)
{
	const char *rows =
		output_of("ivstc --procedure power --gamma %g%%/K %s/%s_*.csv",
			  gamma_pctk, need_shared("data/mpert"), module);
	double worst = 0;

	cr_assert_eq(csv_rows(rows), 18);
	for (size_t k = 0; k < 18; k++)
		if (csv_number(rows, k, "measured_irradiance_Wm2") >= 600)
			worst = fmax(
				worst,
				fabs(csv_number(rows, k, "pmp_W") / stc_w - 1));
	if (getenv("STC_FIGURES"))
		printf("%s: worst %.2f\n", module, 100 * worst);
	cr_expect_lt(worst, limit, "%s: %g", module, worst);
}

Test(stc_accuracy, power_against_flashed_modules)
{
	check_flashed("xSi12922", -0.4231, 82.14, 0.015);
	check_flashed("HIT05667", -0.3466, 214.48, 0.015);
	check_flashed("CdTe75638", -0.2139, 64.28, 0.03);
}

/* A diode of 23 x 60 cells with the paper's Isc, Voc and Pmp. */
static void write_plant(void)
{
	struct true_device plant = { 709,	 2.7580315e-5, 45.714918,
				     0.07750485, 1e9,	       { 1, 1, 1 } };
	struct curve curve = ramp_of(&plant);

	assert_close(truth_key_points(&plant).pmp_w, 400550, 1e-6);
	write_curve("plant.csv", &curve, "irradiance_Wm2,cell_temp_C",
		    "899,47.2");
}

Test(stc_accuracy, the_500_kw_generator)
{
	const char *given = "--procedure 1 --alpha 0.04%/K --beta -0.33%/K "
			    "--rs 0.091 --kappa 1.25mohm/K plant.csv";

	write_plant();
	assert_close(csv_number(output_of("ivstc --procedure power --gamma "
					  "-0.45%%/K plant.csv"),
				0, "pmp_W"),
		     495001, 2e-5);

	const char *rows =
		translated(formatted("--isc 810 --voc 876 %s", given));

	assert_close(csv_number(rows, 0, "pmp_W"), 501300, 0.001);
	assert_close(csv_number(rows, 0, "isc_A"), 781.5, 0.0002);
	/* Without the nameplate, beta is a share of the plant's own Voc, which
	 * the paper finds to be 846.1 V. */
	rows = translated(given);
	assert_close(csv_number(rows, 0, "voc_V"), 846.1, 0.001);
	assert_close(csv_number(rows, 0, "pmp_W"), 501300, 0.003);
}
