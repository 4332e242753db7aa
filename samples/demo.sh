#!/bin/sh
# One simulated sweep through the whole toolchain.
#
# Usage: demo.sh [DIRECTORY], which gets the curves and the figure.
set -eu
mkdir -p "${1:-demo}"
cd "${1:-demo}"

show() {
	printf '\n$ %s\n\n' "$1"
	sh -ec "$1"
}

module='--isc 9.69 --voc 39.45 --imp 9.13 --vmp 32.04'
coefficients='--alpha 0.05%/K --beta -0.33%/K'

show "ivsize $module --time 100ms --format table | sed '/^Switch/,\$d'"
show "ivsweep --simulate $module $coefficients \\
    --capacitance 22mF --irradiance 850 --cell-temp 47 --noise 0.2% >raw.csv"
show "ivanalyze $module $coefficients --format table raw.csv"
show "ivstc $coefficients raw.csv | tee stc.csv | ivanalyze --format table"
show 'ivplot --kind iv raw.csv stc.csv'
show 'ivplot -o curve.svg raw.csv stc.csv'
echo "The curves and the figure are in $PWD."
