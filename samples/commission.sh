#!/bin/sh
# Commission the strings of an array: judge each against the datasheet and
# against the others, and write a report for the client.
#
# Usage: commission.sh SCAN DIRECTORY GENERATOR-OPTION...
#   ivsweep --port /dev/ttyACM0 --driver ivtrace --strings 1-24 -o scan.csv
#   commission.sh scan.csv out --isc 9.69 --voc 39.45 --imp 9.13 --vmp 32.04 \
#       --alpha 0.05%/K --beta -0.33%/K --series 20
#
# Writes strings.csv and report.pdf; exits with 3 if a string fails.
set -eu
if [ $# -lt 3 ]; then
	sed -n 's/^# \{0,1\}//; 5,10p' "$0" >&2
	exit 2
fi
scan=$1 out=$2
shift 2

mkdir -p "$out"
ivplot --kind report -o "$out/report.pdf" "$@" "$scan"
ivanalyze --summary --format table "$@" "$scan"
ivanalyze --check "$@" "$scan" >"$out/strings.csv"
