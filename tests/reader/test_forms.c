/* One table, saved in every way that people and instruments save tables. */
#include "num/array.h"
#include "reader/reading.h"

struct form {
	const char *pattern, *flags;
};

#define UNITS "units_assumed"
#define BOTH "columns_assumed;units_assumed"

static void check_forms(const struct form *forms, size_t count)
{
	for (size_t k = 0; k < count; k++) {
		const struct reading reading = read_well(forms[k].pattern, 1);

		assert_known(reading.sweeps, 1, forms[k].pattern);
		cr_assert_str_eq(flags_of(reading.sweeps), forms[k].flags,
				 "flags \"%s\" from:\n%s",
				 flags_of(reading.sweeps), forms[k].pattern);
	}
}

Test(read_forms, separators_and_numbers)
{
	static const struct form forms[] = {
		{ "voltage_V,current_A\n<$v,$i\n>", "" },
		{ "voltage_V,current_A\r\n<$v,$i\r\n>", "" },
		{ "voltage_V,current_A\r<$v,$i\r>", "" },
		{ "voltage_V,current_A\n<~$v,$i\n>", "" },
		{ "\xef\xbb\xbf\"voltage_V\",\"current_A\"\n<\"$v\",\"$i\"\n>",
		  "" },
		{ "voltage_V;current_A\n<|$v;$i\n>", "" },
		{ "voltage_V\tcurrent_A\n<|$v\t$i\n>", "" },
		{ "voltage_V,current_A\n<|\"$v\",\"$i\"\n>", "" },
		{ "voltage_V current_A\n<|$v $i\n>", "" },
		{ "Voltage (V)   Current (A)\n<  $v \t $i\n>", "" },
		{ "PV voltage [V] PV current [A]\n<$v $i\n>", "" },
		{ "| V | I |\n|---|---|\n< | $v | $i |\n>", UNITS },
		{ "voltage_V, current_A\n<+$ve0 , $iE+000\n\n>", "" },
		{ ",Volts,Amps,,\n,,,,\n<,$v,$i,,\n>,,,,\n", "" },
		{ "Volts,Amps\n<,$v,$i,\n>", "" },
		{ "Volts,Amps\n<$v,\xe2\x88\x92$i\n>", "current_flipped" },
		{ "Volts;Amps\n<$v\xc2\xa0;\xc2\xa0$i\n>", "" },
		{ "\"V\",\"I\"\n<\"$k\",$v,$i\n>", UNITS },
		{ "<$v V,$ImA\n>", "" },
	};

	check_forms(forms, COUNT_OF(forms));
}

Test(read_forms, names_and_units)
{
	static const struct form forms[] = {
		{ "V,I\n<$v,$i\n>", UNITS },
		{ "I,U\n<$i,$v\n>", UNITS },
		{ "i,voltage,current\n<$k,$v,$i\n>", UNITS },
		{ "VOLTAGE_MV,CURRENT_MA\n<$V,$I\n>", "" },
		{ "voltagemV,ImA\n<$V,$I\n>", "" },
		{ "U in mV;I / mA;P in W\n<|$V;$I;$p\n>", "" },
		{ "Spannung [V];Stromst\xe4rke [mA]\n<|$v;$I\n>", "" },
		{ "Tensión (V),Corriente (A)\n<$v,$i\n>", "" },
		{ "Tensi\xf3n (V),Intensidad (A)\n<$v,$i\n>", "" },
		{ "电压（V）,电流（mA）\n<$v,$I\n>", "" },
		{ "V (kV),I (\xb5"
		  "A)\n<$ve-3,$ie6\n>",
		  "" },
		{ "Vpv [V],Ipv_mA_1\n<$v,$I\n>", "" },
		{ "Voltage\tCurrent\t\n[mV]\t[mA]\t\n<$V\t$I\n>", "" },
		{ "Voltage,Current\nV,mA\nroof,roof\n<$v,$I\n>", "" },
		{ "# V [V],I [mA]\n<$v,$I\n>", "" },
		{ "V (V),V (mV),I (mA),I (A)\n<$v,$V,$I,$ie0\n>", "" },
		{ "Measured current Measured voltage\n<$i $v\n>", UNITS },
		{ "% Volts Amps\n<$v,$i\n>", "" },
		{ "V set (V),V meas (V),I (A),I err (A)\n<$k,$v,$i,$h\n>", "" },
		{ "V (V),I (A),J (mA/cm2),P (mW/cm2)\n<$v,$i,$I,$p\n>", "" },
		{ "Area (cm2),2\nV (V),Current density (A/cm²)\n<$v,$h\n>",
		  "" },
		{ "Label1:\tCurrent\t[mA]\nLabel2:\tVoltage\t[V]\n\nData\n<$"
		  "I\t$v\n>",
		  "" },
	};

	check_forms(forms, COUNT_OF(forms));
}

Test(read_forms, what_surrounds_the_table)
{
	static const struct form forms[] = {
		{ "Roof, June 2024\n171 points\n1,2,3\n\nVolts,Amps\n<$v,$i\n>",
		  "" },
		{ "Calibration\n<$k,$p\n>Range,10,5\nVolts,Amps\n<$v,$i\n>",
		  "" },
		{ "Voltage,Current\n10,1\n\nVolts,Amps\n<$v,$i\n>", "" },
		{ "A 6\" cell\nVolts,Amps\n----,----\n<$v,$i\n>", "" },
		{ "Volts,Amps\n<$v,$i\n# a remark, 1, 2\n>", "" },
		{ "Volts,Amps\n<$v,$i\n>\nIsc,8\nVoc,38\nEnd of data\n\x1a",
		  "" },
		{ "Volts,Amps\n<$v,$i\n>Isc,Voc\n8,38\n", "" },
		{ "No.,Volts,Amps\n<$k,$v,$i\n>Mean,19,6\n", "" },
		{ "Time,Volts,Amps\n<12:00:01,$v,$i\n>Total,570,180\n", "" },
		{ "<$v,$i\n>", BOTH },
		{ "IV curve\n<$v $i\n>", BOTH },
		{ "Voc [V],Isc [A],Pmp [W]\n38,8,233\n<$v,$i\n>", BOTH },
		{ "<$k\t$v\t$i\t$p\n>", BOTH },
		{ "Curve of the east roof, June\n25,1000,3\n<$v,$i\n>", BOTH },
	};

	check_forms(forms, COUNT_OF(forms));
}

Test(read_forms, serial_logs)
{
	static const struct form forms[] = {
		{ "Booting\n<12:00:01.250 -$> V: $v, I: $i\n>done\n", UNITS },
		{ "<V=$vV I=$ImA P=$pW\n>", "" },
		{ "<Voltage:$v,Current:$i\n>", UNITS },
		{ "<Gate (V): $k, VSense (V): $v, ISense (A): $i\n>", "" },
		{ "<Load Voltage: $v V\nCurrent:   $I mA\n\n>", "" },
		{ "<$v V  $I mA\n>", "" },
		{ "<[INFO] site=a V=$v I=$i\n>", UNITS },
		{ "<V $v I $i\n>", UNITS },
	};

	check_forms(forms, COUNT_OF(forms));
}

Test(read_forms, curves_in_rows_and_lines)
{
	static const struct form forms[] = {
		{ "id,iv\na,V*I<#$v*$i>\n", UNITS },
		{ "id;iv\na;mA*mV<|#$I*$V>\n", "" },
		{ "id,curve\na,\"[<~($v, $i),>]\"\n", BOTH },
		{ "Volts,Amps\n\"[<~$v,>]\",\"[<~$i,>]\"\n", "" },
		{ "id,Volts,Amps\na,<~$v;>,<~$i >\n", "" },
		{ "id,<V$k,><~I$k,>\na,<$v,><~$i,>\n", UNITS },
		{ "Isc (A),Voc (V),Number of pairs\n8,38,30<,$i><,$v>\n", "" },
		{ "Isc (A),Voc (V),Number of pairs\n8,38,30<,$v,$i>\n", "" },
		{ "Voltage (V)<,$v>\nCurrent (mA)<,$I>\n", "" },
		{ "Amps<|;$i>\nVolts<|;$v>\n", "" },
		{ "<~$v,>\n<~$i,>\n", BOTH },
		{ "{\"Volts\": [<~$v,>], \"Amps\": [<~\"$i\",>], \"i_x\": 7}",
		  "" },
		{ "[<~{\"voltage_V\": $v, \"current_A\": $i},>]", "" },
		{ "<{\"sweep\":\"a\",\"voltage_V\":$v,\"current_A\":$i}\n>",
		  "" },
	};

	check_forms(forms, COUNT_OF(forms));
}

Test(read_forms, wide_encodings)
{
	static const char *const encodings[] = { "UTF-16", "UTF-16LE",
						 "UTF-16BE", "UTF-32" };

	write_scratch(
		"plain",
		filled("site\tU (V)\tI (µA)\r\n<Zürich 😀\t$v\t$ie6\r\n>"));
	for (size_t k = 0; k < COUNT_OF(encodings); k++) {
		output_of("iconv -f UTF-8 -t %s plain > wide", encodings[k]);

		const struct reading reading =
			read_path(scratch_path("wide"), NULL);

		cr_assert_eq(reading.count, 1, "%s", reading.messages);
		assert_known(reading.sweeps, 1, encodings[k]);
		cr_assert_str_eq(tag_of(reading.sweeps, "site"), "Zürich 😀");
	}
}

Test(read_forms, grouped_thousands)
{
	static const char *const tables[] = {
		"U (mV);I (mA)\n0,5;8.000\n12.500;7.900,5\n38.000;0\n",
		"U (mV);I (mA)\n0,5;8 000\n12 500;7 900,5\n38 000;0\n",
		"U (mV),I "
		"(mA)\n0.5,\"8,000\"\n\"12,500\",\"7,900.5\"\n\"38,000\",0\n",
		"U (mV);I (mA)\n0.5;8'000\n12'500;7'900.5\n38'000;0\n",
	};

	for (size_t k = 0; k < COUNT_OF(tables); k++) {
		const struct reading reading = read_well(tables[k], 1);
		const struct sample *const samples =
			reading.sweeps->curve.samples;

		assert_close(samples[0].current_a, 8, 1e-12);
		assert_close(samples[1].voltage_v, 12.5, 1e-12);
		assert_close(samples[1].current_a, 7.9005, 1e-12);
	}
}

Test(read_forms, oscilloscope_with_scales)
{
	const char *const capture =
		"Model,DSO\nVertical Scale,5,0.02\nOffset,0,0\n"
		"Time,CH1,CH2\n(ms),(V),(mV)\n<1$k,$ve-1,$ie1\n>";
	const struct read_settings settings = {
		.voltage = { "ch1", NO_UNIT, 10 },
		.current = { "3", NO_UNIT, 1 / 0.01 },
	};
	const struct reading reading = read_pattern(capture, &settings);

	assert_known(reading.sweeps, 1, capture);
	cr_assert_str_eq(flags_of(reading.sweeps), "");
	assert_close(reading.sweeps->curve.samples[2].time_s, 0.002, 1e-12);
}

Test(read_forms, density_takes_an_area_or_a_flag)
{
	const char *const table = "V (V),J (mA/cm2)\n<$v,$I\n>";
	const struct reading without = read_well(table, 1);
	const struct reading with = read_pattern(
		table, &(struct read_settings){ .area_m2 = 0.16e-4 });

	assert_known(without.sweeps, 1, table);
	cr_assert_str_eq(flags_of(without.sweeps), "per_cm2");
	assert_known(with.sweeps, 0.16, table);
	cr_assert_str_eq(flags_of(with.sweeps), "");
}
