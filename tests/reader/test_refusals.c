/* What cannot be read is named, with its line and what to do. */
#include "num/array.h"
#include "reader/reading.h"

Test(read_refusals, files_that_would_have_to_be_guessed)
{
	static const struct {
		const char *pattern, *message;
	} cases[] = {
		{ "", "empty" },
		{ "Dear reader,\nthere are no numbers here.\n",
		  "no rows of voltage" },
		{ "voltage_V,current_A\n", "no rows of voltage" },
		{ "x,y\n<$v,$i\n>", "1 \"x\", 2 \"y\"; give --voltage-column" },
		{ "<0.0$k,$v,$i\n>", "3 columns and no header" },
		{ "time,voltage\n<$k,$v\n>", "--current-column" },
		{ "V,P\n<$v,$p\n>", "--current-column" },
		{ "CH1 (V),CH2 (V),I (A)\n<$v,$p,$i\n>",
		  "several columns could be the voltage" },
		{ "V,I\n<|$v,$i\n>", "does not match the header" },
		{ "voltage_V,current_A\n<|$v,$i\n>",
		  "does not match the header" },
		{ "Voltage (V),Current (V)\n<$v,$i\n>", "--shunt" },
		{ "Voltage (V),Current (x10 mA)\n<$v,$i\n>",
		  "--current-scale" },
		{ "CH0 (voltage), CH1 (current)\n<1$k,3000\n>", "raw counts" },
		{ "curve,V,I\n<a,$v,$i\nb,$v,$h\n>",
		  "sort them by column \"curve\"" },
		{ "mV\tmA\n0\t900\n500\t890\n1,100\t0\n", "--decimal" },
		{ "U;I;T\n1.250;8.000;25,5\n9.500;1.000;25,5\n", "--decimal" },
		{ "file,sweep,isc_A,voc_V,pmp_W\na,1,8,38,230\n",
		  "table of results" },
		{ "capacitance_F,sweep_time_s,half_current_time_s\n0.01,0.1,0."
		  "05\n",
		  "table of results" },
		{ "PK\3\4workbook", "workbook (.xlsx, .ods) or ZIP archive, "
				    "not a text table; save the sheet as CSV" },
		{ "\x1f\x8b\x08", "zcat" },
		{ "{\"V\": [1, 2, 3, 4, 5], \"I\": [5, 4", "the JSON ends" },
		{ "V,I\n\"[<~$v,>]\",\"[8, 7, 6, 5, 4]\"\n",
		  "different lengths" },
	};

	for (size_t k = 0; k < COUNT_OF(cases); k++) {
		const struct reading reading =
			read_pattern(cases[k].pattern, NULL);

		cr_assert(!reading.count && reading.errors, "%s",
			  cases[k].pattern);
		assert_contains(reading.messages, cases[k].message);
	}
}

Test(read_refusals, a_bad_row_is_named_wherever_it_is)
{
	static const char *const rows[] = {
		"20,ERR",    "20,",	 ",7",	   "NaN,7", "#DIV/0!,7",
		"20,9.9e37", "20,7,5,1", "20,\"7", "20",    "2.0.1,7",
	};

	for (size_t k = 0; k < COUNT_OF(rows); k++)
		for (size_t place = 0; place <= POINTS; place += POINTS / 2) {
			const char *table = "Volts,Amps\n";

			for (size_t at = 0; at <= POINTS; at++) {
				if (at == place)
					table = formatted("%s%s\n", table,
							  rows[k]);
				if (at < POINTS)
					table = formatted("%s%.5f,%.5f\n",
							  table,
							  known_voltage_v(at),
							  known_current_a(at));
			}

			const struct reading reading =
				read_pattern(table, NULL);

			cr_assert(reading.count == 1 && reading.errors == 1,
				  "%s at %zu: %s", rows[k], place,
				  reading.messages);
			assert_contains(reading.messages,
					formatted("%zu: the row", place + 2));
			assert_known(reading.sweeps, 1, rows[k]);
			cr_assert_str_eq(flags_of(reading.sweeps),
					 "rows_skipped");
		}
}

Test(read_refusals, rows_before_a_bad_one_are_kept_without_a_header)
{
	const struct reading reading =
		read_pattern("0,8\n0,8\n0,x\n<$v,$i\n>", NULL);

	cr_assert_eq(reading.sweeps->curve.count, POINTS + 2);
	assert_contains(reading.messages, "3: the row");
}

Test(read_refusals, two_stray_quotes_swallow_no_rows)
{
	const struct reading reading = read_pattern(
		"sweep,V,I,note\n1,0,8,\n1,0,8,\"a\n<1,$v,$i,\n>1,38,0,b\"\n",
		NULL);

	cr_assert_eq(reading.sweeps->curve.count, POINTS + 2);
	assert_contains(reading.messages,
			"3: the row has a quote that is not closed");
}

Test(read_refusals, a_stream_cut_within_a_number)
{
	const struct reading reading = read_pattern(
		"sweep,voltage_V,current_A,samples\n<1,$v,$i,32\n>1,38,0.1",
		NULL);

	assert_known(reading.sweeps, 1, "the stream");
	cr_assert_str_eq(flags_of(reading.sweeps),
			 "rows_skipped;samples_missing");
}

Test(read_refusals, many_bad_rows_are_counted)
{
	const struct reading reading =
		read_pattern("V,I\n<$v,$i\n><$v,x\n>", NULL);

	cr_assert_eq(reading.errors, 21);
	assert_contains(reading.messages, "10 more rows");
}

Test(read_refusals, a_column_that_is_not_there)
{
	const struct reading reading = read_pattern(
		"V,I\n<$v,$i\n>",
		&(struct read_settings){ .group_column = "string" });

	cr_assert_eq(reading.count, 0);
	assert_contains(reading.messages,
			"no usable column \"string\": the table has the "
			"columns 1 \"V\", 2 \"I\"");
}

Test(read_refusals, endless_input_meets_a_limit)
{
	assert_fails(run("{ yes | tr -d '\\n' || true; } | ivanalyze"), 1,
		     "limit of 16 MiB");
	assert_fails(run("{ yes words || true; } | ivanalyze"), 1,
		     "limit of 20000 lines");
	assert_fails(run("for k in 1 2 3; do seq -s, 30000; done | ivanalyze"),
		     1, "limit of 20000");
}
