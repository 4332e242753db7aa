# shellcheck shell=bash
# Written by generate.sh from the option tables; run "make completions".

# Offer those of the words in $1 that start as the current one does.
_ivtrace_words() {
	mapfile -t COMPREPLY < <(compgen -W "$1" -- "$word")
}

_ivtrace_files() {
	compopt -o filenames 2>/dev/null
	mapfile -t COMPREPLY < <(compgen -f -- "$word")
}

_ivtrace_ports() {
	local port found=
	for port in /dev/serial/by-id/* /dev/ttyACM* /dev/ttyUSB*; do
		[ -e "$port" ] && found+=" $port"
	done
	_ivtrace_words "$found"
	[ ${#COMPREPLY[@]} -gt 0 ] || _ivtrace_files
}

# Set word and previous; bash cuts --name=value into three words.
_ivtrace_place() {
	word=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]}
	[ "$word" = = ] && word=
	[ "$previous" = = ] && previous=${COMP_WORDS[COMP_CWORD - 2]}
	COMPREPLY=()
}

_ivanalyze() {
	local word previous
	_ivtrace_place
	case $previous in
	--fit) _ivtrace_words 'ideal single double' ;;
	--objective) _ivtrace_words 'current implicit weighted' ;;
	--tolerance) ;;
	--ideality) ;;
	--format) _ivtrace_words 'csv table jsonl' ;;
	--jobs | -j) ;;
	--peer-tolerance) ;;
	--isc) ;;
	--voc) ;;
	--imp) ;;
	--vmp) ;;
	--cells) ;;
	--substrings) ;;
	--alpha) ;;
	--beta) ;;
	--gamma) ;;
	--area) ;;
	--module) ;;
	--library) _ivtrace_files ;;
	--series) ;;
	--parallel) ;;
	--cell-capacitance) ;;
	--cell-capacitance-slope) ;;
	--carrier-lifetime) ;;
	--min-sweep-time) ;;
	--min-irradiance) ;;
	--max-diffuse) ;;
	--max-wind) ;;
	--max-drift) ;;
	--irradiance) ;;
	--cell-temp) ;;
	--conditions) _ivtrace_files ;;
	--conditions-gap) ;;
	--files-from) _ivtrace_files ;;
	--voltage-column) ;;
	--current-column) ;;
	--time-column) ;;
	--group-column) ;;
	--voltage-unit) ;;
	--current-unit) ;;
	--time-unit) ;;
	--voltage-scale) ;;
	--current-scale) ;;
	--shunt) ;;
	--decimal) _ivtrace_words 'point comma' ;;
	--date-order) _ivtrace_words 'dmy mdy ymd' ;;
	*) if [[ $word == -* ]]; then _ivtrace_words '
		--fit --objective --hysteresis --check
		--tolerance --ideality --format --jobs
		--peaks --curves --summary --peer-tolerance
		--isc --voc --imp --vmp
		--cells --substrings --alpha --beta
		--gamma --area --module --library
		--series --parallel --cell-capacitance --cell-capacitance-slope
		--carrier-lifetime --min-sweep-time --min-irradiance --max-diffuse
		--max-wind --max-drift --irradiance --cell-temp
		--conditions --conditions-gap --files-from --voltage-column
		--current-column --time-column --group-column --voltage-unit
		--current-unit --time-unit --voltage-scale --current-scale
		--shunt --keep-sign --decimal --date-order
		--explain --help --version --list-options'
	else _ivtrace_files
	fi ;;
	esac
}
complete -F _ivanalyze ivanalyze

_ivplot() {
	local word previous
	_ivtrace_place
	case $previous in
	--output | -o) _ivtrace_files ;;
	--kind) _ivtrace_words 'iv pv both time chart trend report' ;;
	--title) ;;
	--size) ;;
	--legend) ;;
	--color-by) ;;
	--x-column | -x) ;;
	--y-column | -y) ;;
	--fit) _ivtrace_words 'ideal single double' ;;
	--objective) _ivtrace_words 'current implicit weighted' ;;
	--isc) ;;
	--voc) ;;
	--imp) ;;
	--vmp) ;;
	--cells) ;;
	--substrings) ;;
	--alpha) ;;
	--beta) ;;
	--gamma) ;;
	--area) ;;
	--module) ;;
	--library) _ivtrace_files ;;
	--series) ;;
	--parallel) ;;
	--min-sweep-time) ;;
	--min-irradiance) ;;
	--max-diffuse) ;;
	--max-wind) ;;
	--max-drift) ;;
	--irradiance) ;;
	--cell-temp) ;;
	--conditions) _ivtrace_files ;;
	--conditions-gap) ;;
	--files-from) _ivtrace_files ;;
	--voltage-column) ;;
	--current-column) ;;
	--time-column) ;;
	--group-column) ;;
	--voltage-unit) ;;
	--current-unit) ;;
	--time-unit) ;;
	--voltage-scale) ;;
	--current-scale) ;;
	--shunt) ;;
	--decimal) _ivtrace_words 'point comma' ;;
	--date-order) _ivtrace_words 'dmy mdy ymd' ;;
	*) if [[ $word == -* ]]; then _ivtrace_words '
		--output --kind --title --size
		--script --legend --color-by --x-column
		--y-column --fit --objective --raw
		--isc --voc --imp --vmp
		--cells --substrings --alpha --beta
		--gamma --area --module --library
		--series --parallel --min-sweep-time --min-irradiance
		--max-diffuse --max-wind --max-drift --irradiance
		--cell-temp --conditions --conditions-gap --files-from
		--voltage-column --current-column --time-column --group-column
		--voltage-unit --current-unit --time-unit --voltage-scale
		--current-scale --shunt --keep-sign --decimal
		--date-order --explain --help --version
		--list-options'
	else _ivtrace_files
	fi ;;
	esac
}
complete -F _ivplot ivplot

_ivsize() {
	local word previous
	_ivtrace_place
	case $previous in
	--time) ;;
	--capacitance) ;;
	--sample-rate) ;;
	--samples) ;;
	--method) _ivtrace_words 'model settling two-segment time-constant all' ;;
	--voc-share) ;;
	--saturation-current) ;;
	--e-series) _ivtrace_words 'E3 E6 E12 E24' ;;
	--bank) _ivtrace_files ;;
	--isc) ;;
	--voc) ;;
	--imp) ;;
	--vmp) ;;
	--cells) ;;
	--substrings) ;;
	--alpha) ;;
	--beta) ;;
	--gamma) ;;
	--area) ;;
	--module) ;;
	--library) _ivtrace_files ;;
	--series) ;;
	--parallel) ;;
	--cell-capacitance) ;;
	--cell-capacitance-slope) ;;
	--carrier-lifetime) ;;
	--irradiance) ;;
	--irradiance-range) ;;
	--cell-temp) ;;
	--min-temp) ;;
	--max-dv-dt) ;;
	--max-di-dt) ;;
	--max-pmp-error) ;;
	--cable-resistance) ;;
	--precharge) ;;
	--adc-range) ;;
	--shunt-voltage) ;;
	--discharge-time) ;;
	--discharge-resistance) ;;
	--safe-voltage) ;;
	--format) _ivtrace_words 'csv table jsonl' ;;
	*) if [[ $word == -* ]]; then _ivtrace_words '
		--time --capacitance --sample-rate --samples
		--method --voc-share --saturation-current --e-series
		--bank --isc --voc --imp
		--vmp --cells --substrings --alpha
		--beta --gamma --area --module
		--library --series --parallel --cell-capacitance
		--cell-capacitance-slope --carrier-lifetime --irradiance --irradiance-range
		--cell-temp --min-temp --max-dv-dt --max-di-dt
		--max-pmp-error --cable-resistance --precharge --adc-range
		--shunt-voltage --discharge-time --discharge-resistance --safe-voltage
		--chart --format --help --version
		--list-options'
	else _ivtrace_files
	fi ;;
	esac
}
complete -F _ivsize ivsize

_ivstc() {
	local word previous
	_ivtrace_place
	case $previous in
	--procedure) _ivtrace_words '1 2 2-2009 3 4 model power' ;;
	--to-irradiance) ;;
	--to-temp) ;;
	--isc) ;;
	--voc) ;;
	--imp) ;;
	--vmp) ;;
	--cells) ;;
	--substrings) ;;
	--alpha) ;;
	--beta) ;;
	--gamma) ;;
	--area) ;;
	--module) ;;
	--library) _ivtrace_files ;;
	--series) ;;
	--parallel) ;;
	--coefficients) _ivtrace_files ;;
	--rs) ;;
	--kappa) ;;
	--b1) ;;
	--b2) ;;
	--b-2009) ;;
	--epsilon) ;;
	--ref-isc) ;;
	--ref-voc) ;;
	--ref-alpha) ;;
	--ref-beta) ;;
	--back-offset) ;;
	--temp-from) _ivtrace_words 'cell reference back voc' ;;
	--u-voltage) ;;
	--u-current) ;;
	--u-irradiance) ;;
	--u-temp) ;;
	--u-ref-voc) ;;
	--u-alpha) ;;
	--u-beta) ;;
	--u-gamma) ;;
	--u-rs) ;;
	--u-kappa) ;;
	--u-procedure) ;;
	--u-kind) _ivtrace_words 'expanded standard limits' ;;
	--min-sweep-time) ;;
	--min-irradiance) ;;
	--max-diffuse) ;;
	--max-wind) ;;
	--max-drift) ;;
	--irradiance) ;;
	--cell-temp) ;;
	--conditions) _ivtrace_files ;;
	--conditions-gap) ;;
	--files-from) _ivtrace_files ;;
	--voltage-column) ;;
	--current-column) ;;
	--time-column) ;;
	--group-column) ;;
	--voltage-unit) ;;
	--current-unit) ;;
	--time-unit) ;;
	--voltage-scale) ;;
	--current-scale) ;;
	--shunt) ;;
	--decimal) _ivtrace_words 'point comma' ;;
	--date-order) _ivtrace_words 'dmy mdy ymd' ;;
	--format) _ivtrace_words 'csv table jsonl' ;;
	--jobs | -j) ;;
	*) if [[ $word == -* ]]; then _ivtrace_words '
		--procedure --to-irradiance --to-temp --soc
		--derive --key-points --isc --voc
		--imp --vmp --cells --substrings
		--alpha --beta --gamma --area
		--module --library --series --parallel
		--coefficients --rs --kappa --b1
		--b2 --b-2009 --epsilon --ref-isc
		--ref-voc --ref-alpha --ref-beta --back-offset
		--temp-from --u-voltage --u-current --u-irradiance
		--u-temp --u-ref-voc --u-alpha --u-beta
		--u-gamma --u-rs --u-kappa --u-procedure
		--u-kind --budget --min-sweep-time --min-irradiance
		--max-diffuse --max-wind --max-drift --irradiance
		--cell-temp --conditions --conditions-gap --files-from
		--voltage-column --current-column --time-column --group-column
		--voltage-unit --current-unit --time-unit --voltage-scale
		--current-scale --shunt --keep-sign --decimal
		--date-order --explain --format --jobs
		--help --version --list-options'
	else _ivtrace_files
	fi ;;
	esac
}
complete -F _ivstc ivstc

_ivsweep() {
	local word previous
	_ivtrace_place
	case $previous in
	--port) _ivtrace_ports ;;
	--driver) _ivtrace_words 'ivswinger2 ivtrace lines' ;;
	--baud) ;;
	--timeout) ;;
	--trace) _ivtrace_files ;;
	--count) ;;
	--interval) ;;
	--tag) ;;
	--output | -o) _ivtrace_files ;;
	--samples) ;;
	--capacitance) ;;
	--time) ;;
	--strings) ;;
	--voltage-gain) ;;
	--voltage-offset) ;;
	--current-gain) ;;
	--current-offset) ;;
	--min-isc) ;;
	--pyranometer-gain) ;;
	--pyranometer-square) ;;
	--trigger) ;;
	--end-marker) ;;
	--silence) ;;
	--voltage-column) ;;
	--current-column) ;;
	--irradiance) ;;
	--cell-temp) ;;
	--cell-capacitance) ;;
	--cell-capacitance-slope) ;;
	--carrier-lifetime) ;;
	--breakdown-voltage) ;;
	--load) _ivtrace_words 'capacitor resistor ramp' ;;
	--cable-resistance) ;;
	--precharge) ;;
	--discharge-resistance) ;;
	--frequency) ;;
	--ramp-from) ;;
	--ramp-to) ;;
	--noise) ;;
	--seed) ;;
	--adc-bits) ;;
	--voltage-range) ;;
	--current-range) ;;
	--isc) ;;
	--voc) ;;
	--imp) ;;
	--vmp) ;;
	--cells) ;;
	--substrings) ;;
	--alpha) ;;
	--beta) ;;
	--gamma) ;;
	--area) ;;
	--module) ;;
	--library) _ivtrace_files ;;
	--series) ;;
	--parallel) ;;
	*) if [[ $word == -* ]]; then _ivtrace_words '
		--port --driver --baud --timeout
		--trace --list-ports --simulate --count
		--interval --tag --output --samples
		--capacitance --time --strings --voltage-gain
		--voltage-offset --current-gain --current-offset --min-isc
		--pyranometer-gain --pyranometer-square --trigger --end-marker
		--silence --voltage-column --current-column --irradiance
		--cell-temp --cell-capacitance --cell-capacitance-slope --carrier-lifetime
		--breakdown-voltage --no-bypass --load --cable-resistance
		--two-wire --precharge --discharge-resistance --frequency
		--ramp-from --ramp-to --noise --seed
		--adc-bits --voltage-range --current-range --isc
		--voc --imp --vmp --cells
		--substrings --alpha --beta --gamma
		--area --module --library --series
		--parallel --help --version --list-options'
	fi ;;
	esac
}
complete -F _ivsweep ivsweep
