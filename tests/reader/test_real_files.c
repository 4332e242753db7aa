/* Files from real instruments, against the values that came with them. */
#include <stdlib.h>

#include "reader/reading.h"

static size_t row_of(const char *results, const char *curve)
{
	for (size_t row = 0; row < csv_rows(results); row++)
		if (strcmp(csv_cell(results, row, "sweep"), curve) == 0)
			return row;
	cr_assert_fail("no sweep %s", curve);
	return 0;
}

Test(real_files, agree_with_the_expected_values)
{
	static const char *const columns[] = { "isc_A", "voc_V", "pmp_W" };
	const char *const expected =
		read_whole(need_shared("data/expected.csv"));
	const char *file = "", *results = "";

	for (size_t row = 0; row < csv_rows(expected); row++) {
		if (strcmp(file, csv_cell(expected, row, "file")) != 0) {
			file = csv_cell(expected, row, "file");
			results = output_of(
				"ivanalyze '%s'",
				need_shared(formatted("data/%s", file)));
		}

		const size_t own =
			row_of(results, csv_cell(expected, row, "curve"));

		for (size_t k = 0; k < 3; k++) {
			const double value =
				csv_number(expected, row, columns[k]);
			const double ours =
				csv_number(results, own, columns[k]);

			cr_expect(isnan(value) || fabs(ours / value - 1) < 0.03,
				  "%s: %s is %g, not %g", file, columns[k],
				  ours, value);
		}
	}
}

Test(real_files, labview_capture_needs_its_columns_named)
{
	const char *const path =
		need_shared("data/longhorn/1light_south_A.lvm");
	const struct reading reading = read_path(
		path,
		&(struct read_settings){ .voltage = { "3", NO_UNIT, 1 },
					 .current = { "2", NO_UNIT, 200 } });

	assert_contains(read_path(path, NULL).messages, "--voltage-column");
	cr_assert_eq(reading.count, 1);
	cr_assert_eq(reading.sweeps->curve.count, 40000);
	assert_close(reading.sweeps->curve.samples[0].current_a, 200 * 0.000197,
		     1e-12);
}

Test(real_files, a_folder_with_its_table_of_conditions)
{
	const char *const folder = need_shared("data/sunsvoc");
	const char *const rows =
		output_of("ivanalyze --conditions '%s/conditions.csv' '%s'",
			  folder, folder);

	cr_assert_eq(csv_rows(rows), 21 + 70);
	for (size_t row = 0; row < 21; row++) {
		const char *const name =
			strrchr(csv_cell(rows, row, "file"), '/');

		/* The names are like g0995_t25_row1372.csv. */
		assert_within(csv_number(rows, row, "irradiance_Wm2"),
			      strtod(name + 2, NULL), 0.51);
		assert_within(csv_number(rows, row, "module_temp_C"),
			      strtod(name + 8, NULL), 0.51);
	}
}
