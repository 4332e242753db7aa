/* Where one sweep ends and the next begins, and what goes along with each. */
#include "num/array.h"
#include "reader/reading.h"

Test(read_sweeps, two_curves_in_every_arrangement)
{
	static const struct {
		const char *pattern, *first, *second;
	} cases[] = {
		{ "sweep,V,I\n<a,$v,$i\n><b,$v,$h\n>", "a", "b" },
		{ "V,I,Curve ID\n<$v,$i,007\n><$v,$h,008\n>", "007", "008" },
		{ "module,V,I\n<a,$v,$i\n><b,$v,$h\n>", "1", "2" },
		{ "G,V,I\n<900,$v,$i\n><450,$v,$h\n>", "1", "2" },
		{ "t,V,I\n<$k,$v,$i\n><$k,$v,$h\n>", "1", "2" },
		{ "V,I\n<$v,$i\n>\n<$v,$h\n>", "1", "2" },
		{ "V,I\n<$v,$i\n>Second curve\n<$v,$h\n>", "1", "2" },
		{ "V,I\n<$v,$i\n>V,I\n<$v,$h\n>", "1", "2" },
		{ "V,I\n<$v,$i\n>\xef\xbb\xbfI;V\n<|$h;$v\n>", "1", "2" },
		{ "<V: $v, I: $i\n>next\n<V: $v, I: $h\n>", "1", "2" },
		{ "Voltage:,Current:\n<$v,$i\n>Ref Cell:,Lamp I:\n<1.$k,3.$k\n>"
		  "Voltage1:,Current1:\n<$v,$h\n>",
		  "1", "2" },
		{ "V,east (A),west (A)\n<$v,$i,$h\n>", "east", "west" },
		{ "V,A,B\n<$v,$i,$h\n>", "A", "B" },
		{ "V,1000,500\n<$v,$i,$h\n>", "1000", "500" },
		{ "V1,V2,I1,I2\n<$v,$v,$i,$h\n>", "I1", "I2" },
		{ "east,,west,\nV,I,V,I\n<$v,$i,$v,$h\n>", "east", "west" },
		{ "voltage_V,current_A,voltage_V,current_A\n<$v,$i,$v,$h\n>",
		  "1", "2" },
		{ "V<,$v>\neast<,$i>\nwest<,$h>\n", "east", "west" },
		{ "east\n<~$v,>\n<~$i,>\nwest\n<~$v,>\n<~$h,>\n", "1", "2" },
		{ "sweep,iv\na,V*I<#$v*$i>\nb,V*I<#$v*$h>\n", "a", "b" },
		{ "[{\"points\":[<~{\"v\":$v,\"i\":$i},>]},"
		  "{\"points\":[<~{\"v\":$v,\"i\":$h},>]}]",
		  "1", "2" },
	};

	for (size_t k = 0; k < COUNT_OF(cases); k++) {
		const struct reading reading = read_well(cases[k].pattern, 2);

		assert_known(&reading.sweeps[0], 1, cases[k].pattern);
		assert_known(&reading.sweeps[1], 0.5, cases[k].pattern);
		cr_assert_str_eq(text_string(&reading.sweeps[0].label),
				 cases[k].first, "%s", cases[k].pattern);
		cr_assert_str_eq(text_string(&reading.sweeps[1].label),
				 cases[k].second);
	}
}

Test(read_sweeps, unmarked_repeats_stay_one_sweep_with_a_flag)
{
	const struct reading reading =
		read_well("Volts,Amps\n<$v,$i\n><$v,$h\n>", 1);

	cr_assert_eq(reading.sweeps->curve.count, 2 * POINTS);
	cr_assert_str_eq(flags_of(reading.sweeps), "voltage_restarts");
}

Test(read_sweeps, out_and_back_stays_one_sweep)
{
	const char *table = filled("direction,Volts,Amps\n<up,$v,$i\n>\n");

	for (size_t k = POINTS; k-- > 0;)
		table = formatted("%sdown,%g,%g\n", table, known_voltage_v(k),
				  known_current_a(k));

	const struct reading reading = read_well(table, 1);

	cr_assert_eq(reading.sweeps->curve.count, 2 * POINTS);
	cr_assert_str_eq(flags_of(reading.sweeps), "");
	cr_assert_eq(read_pattern(table,
				  &(struct read_settings){
					  .group_column = "direction" })
			     .count,
		     2);
}

Test(read_sweeps, samples_ends_a_sweep_and_shows_a_short_one)
{
	const struct reading reading =
		read_well("sweep,voltage_V,current_A,samples\n<1,$v,$i,30\n><1,"
			  "$v,$h,30\n><1,$v,$i,31\n>",
			  3);

	assert_known(&reading.sweeps[1], 0.5, "the second");
	cr_assert_str_eq(flags_of(&reading.sweeps[1]), "");
	cr_assert_str_eq(flags_of(&reading.sweeps[2]), "samples_missing");
}

Test(read_sweeps, constant_text_is_carried_as_it_is)
{
	const struct reading reading =
		read_well("serial,voltage_V,current_A,extrapolated,power,a,"
			  "note,formula,empty,flags,extra\n"
			  "<007,$v,$i,0,$p,5,\" two\nlines, "
			  "\"\"quoted\"\"\",'=1+1,,mine;per_cm2,late=x\n>",
			  1);
	const struct sweep *const sweep = reading.sweeps;

	assert_known(sweep, 1, "the stream");
	cr_assert_str_eq(tag_of(sweep, "serial"), "007");
	cr_assert_str_eq(tag_of(sweep, "a"), "5");
	cr_assert_str_eq(tag_of(sweep, "note"), " two\nlines, \"quoted\"");
	cr_assert_str_eq(tag_of(sweep, "formula"), "=1+1");
	cr_assert_str_eq(tag_of(sweep, "empty"), "");
	cr_assert_str_eq(tag_of(sweep, "late"), "x");
	cr_assert_eq(sweep->tags.count, 6);
	cr_assert_str_eq(flags_of(sweep), "per_cm2;mine");
}

Test(read_sweeps, a_late_change_in_a_constant_is_seen)
{
	const struct reading reading =
		read_well("sweep,a,voltage_V,b,current_A,c,d\n<1,x,$v,x,$i,x,"
			  "x\n>1,y,38,x,0,x,x\n"
			  "1,y,38,y,0,x,x\n1,y,38,y,0,xx,x\n",
			  1);

	cr_assert_eq(reading.sweeps->tags.count, 1);
	cr_assert_str_eq(tag_of(reading.sweeps, "d"), "x");
}

Test(read_sweeps, varying_conditions_give_mean_and_drift)
{
	/* 1000 + 10 k W/m2 for k from 0 to 29. */
	const char *table = "Volts,Amps,G (mW/cm²),Module temp (°F),Temp (K)\n";

	for (size_t k = 0; k < POINTS; k++)
		table = formatted("%s%g,%g,%zu,113,%s\n", table,
				  known_voltage_v(k), known_current_a(k),
				  100 + k, k < 15 ? "300" : "302");

	const struct reading reading = read_well(table, 1);
	const struct tags *const tags = &reading.sweeps->tags;

	assert_close(tags_number(tags, TAG_IRRADIANCE), 1145, 1e-6);
	assert_close(tags_number(tags, TAG_IRRADIANCE_DRIFT), 290.0 / 1145,
		     1e-6);
	assert_close(tags_number(tags, TAG_MODULE_TEMP), 45, 1e-6);
	assert_close(tags_number(tags, TAG_CELL_TEMP), 27.85, 1e-6);
}

Test(read_sweeps, curves_side_by_side_keep_their_own_conditions)
{
	const struct reading reading =
		read_well("Area (cm2),1,2\nV1,I1,G (W/m2),V2,I2,G "
			  "(W/m2)\n<$v,$i,900,$v,$h,450\n>,,,39,-1,450\n",
			  2);

	cr_assert_eq(reading.sweeps[0].curve.count, POINTS);
	cr_assert_eq(reading.sweeps[1].curve.count, POINTS + 1);
	cr_assert_str_eq(tag_of(&reading.sweeps[0], TAG_IRRADIANCE), "900");
	cr_assert_str_eq(tag_of(&reading.sweeps[1], TAG_IRRADIANCE), "450");
	cr_assert_str_eq(tag_of(&reading.sweeps[1], TAG_AREA), "0.0002");
}

Test(read_sweeps, preambles_become_columns)
{
	static const struct {
		const char *preamble, *tag, *value;
	} cases[] = {
		{ "Irradiance: 950 W/m^2", TAG_IRRADIANCE, "950" },
		{ "Irradiance (W/m^2),950.5", TAG_IRRADIANCE, "950.5" },
		{ "Einstrahlung;950,5;W/m²", TAG_IRRADIANCE, "950.5" },
		{ "intensity [mW/cm2]:\t100.0", TAG_IRRADIANCE, "1000" },
		{ "Intensity:\t0.5\t[Suns]", TAG_IRRADIANCE, "500" },
		{ "Irradiance: 1,005 W/m2", TAG_IRRADIANCE, "1005" },
		{ "Measured at 850 W/m2 and 45 °C", TAG_CELL_TEMP, "45" },
		{ "# G=850, T=318.15 K", TAG_CELL_TEMP, "45" },
		{ "Temperature Thermocouple 1 (Deg C),44.5", TAG_MODULE_TEMP,
		  "44.5" },
		{ "Ambient temperature: \xe2\x88\x92"
		  "5 C",
		  TAG_AMBIENT_TEMP, "-5" },
		{ "Site,Irradiance (W/m2),Tc (C)\nroof,812,41", TAG_CELL_TEMP,
		  "41" },
		{ "# Area = 0.393 [cm^2]", TAG_AREA, "3.93e-05" },
		{ "STC: 1000 W/m2, 25 °C", TAG_IRRADIANCE, "(no such tag)" },
		{ "NOCT temperature: 45 C", TAG_CELL_TEMP, "(no such tag)" },
		{ "Temperature coefficient: -0.4 %/K", TAG_CELL_TEMP,
		  "(no such tag)" },
		{ "Water temperature: 12 C", TAG_CELL_TEMP, "(no such tag)" },
		{ "Date: 21.06.2024\nTime: 9:05", TAG_TIMESTAMP,
		  "2024-06-21T09:05:00" },
		{ "Started on: 06/15/2016 12:28:19 AM", TAG_TIMESTAMP,
		  "2016-06-15T00:28:19" },
		{ "Friday - March 13, 2015 - 1:38 PM", TAG_TIMESTAMP,
		  "2015-03-13T13:38:00" },
		{ "Date,3-Apr-2024 10:00 UTC", TAG_TIMESTAMP,
		  "2024-04-03T10:00:00Z" },
		{ "Date (dd/mm/yyyy),03/04/2024", TAG_TIMESTAMP, "2024-04-03" },
		{ "Timestamp,1718971200", TAG_TIMESTAMP,
		  "2024-06-21T12:00:00Z" },
		{ "Calibration date: 2020-01-02", TAG_TIMESTAMP,
		  "(no such tag)" },
	};

	for (size_t k = 0; k < COUNT_OF(cases); k++) {
		const struct reading reading =
			read_well(formatted("%s\nVolts,Amps\n<$v,$i\n>",
					    cases[k].preamble),
				  1);
		const char *const value = tag_of(reading.sweeps, cases[k].tag);

		cr_assert_str_eq(value, cases[k].value, "%s from %s", value,
				 cases[k].preamble);
	}
}

Test(read_sweeps, an_ambiguous_date_is_never_guessed)
{
	const char *const table =
		"Date,Time,Volts,Amps\n<03/04/2024,10:00:00,$v,$i\n>";
	const struct reading unsure = read_well(table, 1);
	const struct reading told = read_pattern(
		table, &(struct read_settings){ .date_order = DATE_MDY });

	cr_assert_str_eq(tag_of(unsure.sweeps, TAG_TIMESTAMP), "");
	cr_assert_str_eq(tag_of(unsure.sweeps, TAG_DATE_TEXT),
			 "03/04/2024 10:00:00");
	cr_assert_str_eq(flags_of(unsure.sweeps), "ambiguous_date");
	assert_contains(unsure.messages, "--date-order");
	cr_assert_str_eq(tag_of(told.sweeps, TAG_TIMESTAMP),
			 "2024-03-04T10:00:00");
}

Test(read_sweeps, solmetric_export)
{
	const struct reading reading =
		read_well("Measurement Date,5/6/2020\nMeasurement Time,1:05:09 "
			  "PM (GMT-07:00)\n"
			  "Array Location,\"Inverter 1, String 3\"\nIrradiance "
			  "used in model (W/m^2),915\n"
			  "Irradiance (W/m^2),912.3\nTemperature Thermocouple "
			  "1 (Deg C),=NA()\n"
			  "Cell Temperature used in model (Deg "
			  "C),47.1\nPmax,230,235\nVmpp,31,31.2\n"
			  "Impp,7.4,7.5\nVoc,38,38.2\nIsc,8,8.1\nIV "
			  "Measurements:\nVOLTS,AMPS,WATTS\n<$v,$i,$p\n>",
			  1);
	const struct sweep *const sweep = reading.sweeps;

	assert_known(sweep, 1, "the export");
	cr_assert_str_eq(flags_of(sweep), "");
	cr_assert_str_eq(tag_of(sweep, TAG_TIMESTAMP),
			 "2020-05-06T13:05:09-07:00");
	cr_assert_str_eq(tag_of(sweep, "location"), "Inverter 1, String 3");
	cr_assert_str_eq(tag_of(sweep, TAG_IRRADIANCE), "912.3");
	cr_assert_str_eq(tag_of(sweep, TAG_CELL_TEMP), "47.1");
}

Test(read_sweeps, joined_files_do_not_lend_each_other_conditions)
{
	const struct reading reading =
		read_well("G = 900 W/m2\nT = 40 C\nV,I\n<$v,$i\n>G = 450 "
			  "W/m2\nV,I\n<$v,$h\n>",
			  2);

	cr_assert_str_eq(tag_of(&reading.sweeps[0], TAG_IRRADIANCE), "900");
	cr_assert_str_eq(tag_of(&reading.sweeps[1], TAG_IRRADIANCE), "450");
	cr_assert_null(tags_get(&reading.sweeps[1].tags, TAG_CELL_TEMP));
}
