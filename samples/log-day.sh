#!/bin/sh
# Log a day of sweeps, and draw its power. An interrupted day can be run again:
# the sweeps are added to the same file.
#
# Usage: log-day.sh DIRECTORY IVSWEEP-OPTION...
#   log-day.sh roof --port /dev/ttyACM0 --driver ivswinger2
#
# A sweep a minute for 12 hours, unless --interval and --count say otherwise.
set -eu
if [ $# -lt 2 ]; then
	sed -n 's/^# \{0,1\}//; 5,8p' "$0" >&2
	exit 2
fi
day=$1/$(date +%F)
mkdir -p "$1"
shift

# Sweeps fail at dusk and dawn; that must not cost the day's figure.
status=0
ivsweep --interval 60s --count 720 -o "$day.csv" "$@" || status=$?
[ "$status" -le 1 ] || exit "$status"
ivanalyze "$day.csv" | ivplot -y pmp_W -y ff -o "$day.svg"
exit "$status"
