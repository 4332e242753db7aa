#include "ivstc/fixtures.h"

#include "analysis/sweeps.h"

struct curve ramp_of(const struct true_device *device)
{
	struct curve curve = { 0 };

	truth_ramp(&curve, device, 200, 0, truth_voltage_v(device, 0));
	kept(curve.samples);
	return curve;
}

void write_curve(const char *name, const struct curve *curve,
		 const char *columns, const char *values)
{
	struct text csv = { 0 };
	const char *suffix = columns;

	for (const char *line = curve_as_csv(curve); *line; suffix = values) {
		int length = (int)strcspn(line, "\n");

		text_printf(&csv, "%.*s%s%s\n", length, line,
			    *columns ? "," : "", suffix);
		line += length + 1;
	}
	write_scratch(name, kept(csv.bytes));
}

void write_exposure(const char *name, double irradiance_wm2, double cell_temp_c)
{
	struct true_device device =
		truth_device(&truth_test_module, irradiance_wm2, cell_temp_c);
	struct curve curve = ramp_of(&device);

	write_curve(name, &curve, "irradiance_Wm2,cell_temp_C",
		    formatted("%g,%g", irradiance_wm2, cell_temp_c));
}

struct key_points module_truth(double irradiance_wm2, double cell_temp_c)
{
	struct true_device device =
		truth_device(&truth_test_module, irradiance_wm2, cell_temp_c);

	return truth_key_points(&device);
}

const char *translated(const char *arguments)
{
	return output_of("ivstc %s | ivanalyze", arguments);
}

void assert_points(const char *rows, struct key_points truth, double share)
{
	assert_close(csv_number(rows, 0, "isc_A"), truth.isc_a, share);
	assert_close(csv_number(rows, 0, "voc_V"), truth.voc_v, share);
	assert_close(csv_number(rows, 0, "pmp_W"), truth.pmp_w, share);
}

struct given nothing_given(void)
{
	struct given given = { .nameplate = unknown_key_points };

	for (enum term term = 0; term < TERM_COUNT; term++)
		given.value[term] = NAN;
	return given;
}

struct key_points points_at_stc(enum procedure procedure,
				const struct given *given,
				const struct curve *curve,
				struct conditions conditions)
{
	struct analysis *analysis = analysed(curve);
	struct specimen specimen = { .conditions = conditions };
	struct flags flags = { 0 };
	struct curve moved = { 0 };
	struct extension extension;

	cr_assert(specimen_measure(&specimen, analysis,
				   estimate_needs_fit(procedure, given),
				   &flags));

	struct translation translation =
		translation_plan(procedure, given, &specimen, STC);

	cr_assert(translation_apply(&translation, analysis, &moved, &extension,
				    &flags));

	struct key_points points = analysed(&moved)->points;

	curve_release(&moved);
	return points;
}
