#!/bin/sh
# Write the sample sweeps, all of them simulated, and a figure of them into the
# current directory.
set -eu

field='--simulate --samples 120 --noise 0.1% --irradiance 850 --cell-temp 47'
# shellcheck disable=SC2086 # the options are meant to be split
{
	ivsweep $field --seed 1 --tag case=healthy >healthy.csv
	ivsweep $field --seed 2 --tag case=shaded \
		--irradiance 850,850,400 >shaded.csv
	ivsweep $field --seed 3 --tag case='high Rs' \
		--cable-resistance 0.6 --two-wire >high-rs.csv
}

# A cell of Merhej's capacitance, on a ramp that is fast enough to split it.
ivsweep --simulate --cells 1 --irradiance 200 --frequency 2.5kHz \
	--cell-capacitance 2.9uF,0.78uF/V --samples 200 --noise 0.01% >split.csv

# 23 x 93 modules on 16.7 mF, pre-charged to cover 24 V lost in the cable.
ivsweep --simulate --isc 8.71 --voc 38.09 --imp 8.17 --vmp 30.68 --cells 60 \
	--alpha 0.04%/K --beta -0.33%/K --series 23 --parallel 93 \
	--irradiance 899 --cell-temp 47.2 --capacitance 16.7mF --time 30ms \
	--cable-resistance 0.034 --precharge -30V --cell-capacitance 20uF \
	--samples 150 --noise 0.1% >plant-500kw.csv

ivplot --legend case --title 'A module and two of its faults' \
	-o figure.svg healthy.csv shaded.csv high-rs.csv
