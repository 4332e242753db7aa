#!/bin/sh
# The yearly loss of power over an archive of sweeps with timestamps.
#
# Usage: degradation.sh ARCHIVE FIGURE IVSTC-OPTION...
#   degradation.sh archive/ trend.svg --alpha 0.05%/K --beta -0.33%/K
#
# Sweeps in weak or unsteady light and shaded ones are left out.
set -eu
if [ $# -lt 3 ]; then
	sed -n 's/^# \{0,1\}//; 4,7p' "$0" >&2
	exit 2
fi
archive=$1 figure=$2
shift 2
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# Status 1 only says that some sweeps, such as those of the night, were left.
ivstc -j 0 "$@" "$archive" >"$work/all.csv" || [ $? -eq 1 ]
grep -Ev '[,;](low_irradiance|unsteady_irradiance|stepped)[,;]' \
	"$work/all.csv" >"$work/good.csv"
ivanalyze -j 0 "$work/good.csv" | ivplot -y pmp_W -o "$figure"
ivanalyze -j 0 --summary "$work/good.csv"
