#!/bin/sh
# The study of the UniMAP dissertation (2018), simulated: six modules in series
# charge three capacitors in six patterns of light, and a resistor empties them.
# Its results are lost and its module is not known, so this uses the default one.
#
# Usage: shading-study.sh [IVSWEEP-OPTION]...
# such as --isc 9.2 --voc 38, or --discharge-resistance 10. Writes CSV.
set -eu

echo capacitance_F,light_Wm2,charge_time_s,discharge_time_s,cycle_time_s,source
for capacitance in 0.0015 0.0037 0.0074; do
	for light in 1000 600 300 1000/600/300 100/200/300 800/900/1000; do
		# Each of three values lights a pair of modules.
		modules=$(echo "$light" |
			sed 's|\(.*\)/\(.*\)/\(.*\)|\1,\1,\2,\2,\3,\3|')
		sweep=$(ivsweep --simulate --series 6 --irradiance "$modules" \
			--capacitance "$capacitance" --samples 2 \
			--discharge-resistance 15 "$@")
		echo "$sweep" | LC_ALL=C awk -F, -v OFS=, -v light="$light" '
			NR == 1 { for (k = 1; k <= NF; k++) at[$k] = k }
			NR == 2 {
				charge = $at["charge_time_s"]
				discharge = $at["discharge_time_s"]
				print $at["capacitance_F"], light, charge,
					discharge, charge + discharge,
					$at["source"]
			}'
	done
done
