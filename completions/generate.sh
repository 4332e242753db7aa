#!/bin/sh
# Write the completions of one shell from the option tables of the programs on
# PATH. `make completions` runs it.
#
# Usage: generate.sh bash|zsh|fish

# shellcheck disable=SC2016 # the dollars in single quotes are awk's
set -eu

programs='ivanalyze ivplot ivsize ivstc ivsweep'
ports='/dev/serial/by-id/* /dev/ttyACM* /dev/ttyUSB*'
notice='# Written by generate.sh from the option tables; run "make completions".'

# Run an awk program on each line of: name|letter|kind|choices|help
each_option() {
	"$program" --list-options | awk -F '|' -v program="$program" -v q="'" "$1"
}

write_bash() {
	cat <<END
# shellcheck shell=bash
$notice

# Offer those of the words in \$1 that start as the current one does.
_ivtrace_words() {
	mapfile -t COMPREPLY < <(compgen -W "\$1" -- "\$word")
}

_ivtrace_files() {
	compopt -o filenames 2>/dev/null
	mapfile -t COMPREPLY < <(compgen -f -- "\$word")
}

_ivtrace_ports() {
	local port found=
	for port in $ports; do
		[ -e "\$port" ] && found+=" \$port"
	done
	_ivtrace_words "\$found"
	[ \${#COMPREPLY[@]} -gt 0 ] || _ivtrace_files
}

# Set word and previous; bash cuts --name=value into three words.
_ivtrace_place() {
	word=\${COMP_WORDS[COMP_CWORD]} previous=\${COMP_WORDS[COMP_CWORD - 1]}
	[ "\$word" = = ] && word=
	[ "\$previous" = = ] && previous=\${COMP_WORDS[COMP_CWORD - 2]}
	COMPREPLY=()
}
END
	for program in $programs; do
		each_option '
		BEGIN {
			printf "\n_%s() {\n\tlocal word previous\n", program
			print "\t_ivtrace_place\n\tcase $previous in"
		}
		{
			all = all (NR % 4 == 1 ? "\n\t\t" : " ") "--" $1
			form = "\t--" $1 ($2 ? " | -" $2 : "") ") "
		}
		$3 == "choice" { print form "_ivtrace_words " q $4 q " ;;" }
		$3 == "file" { print form "_ivtrace_files ;;" }
		$3 == "port" { print form "_ivtrace_ports ;;" }
		$3 == "value" { print form ";;" }
		END {
			print "\t*) if [[ $word == -* ]]; then _ivtrace_words " q all q
			if (program != "ivsweep")
				print "\telse _ivtrace_files"
			printf "\tfi ;;\n\tesac\n}\ncomplete -F _%s %s\n", program, program
		}'
	done
}

write_zsh() {
	cat <<END
#compdef $programs
$notice

_ivtrace_ports() {
	setopt localoptions nullglob
	compadd -- $ports || _files
}

case \$service in
END
	for program in $programs; do
		each_option '
		BEGIN { print program ")\n\t_arguments -S \\" }
		{
			gsub(q, q "\"" q "\"" q, $5)
			gsub(/[][]/, "", $5)
			takes = $3 == "switch" ? "" : $3 == "optional" ? "=-" : "="
			action = $3 == "switch" ? "" : $3 == "optional" ? "::value: " : \
				$3 == "choice" ? ":value:(" $4 ")" : \
				$3 == "file" ? ":file:_files" : \
				$3 == "port" ? ":port:_ivtrace_ports" : ":value: "
			print "\t\t" q "*--" $1 takes "[" $5 "]" action q " \\"
			if ($2)
				print "\t\t" q "*-" $2 (takes ? "+" : "") "[" $5 "]" action q " \\"
		}
		END { print "\t\t" (program == "ivsweep" ? "" : q "*:file:_files" q " ") ";;" }'
	done
	echo 'esac'
}

write_fish() {
	cat <<END
$notice

function __ivtrace_ports
	for port in $ports
		echo \$port
	end
end
END
	for program in $programs; do
		each_option '
		BEGIN {
			print "\ncomplete -c " program " -e"
			if (program == "ivsweep")
				print "complete -c " program " -f"
		}
		{
			gsub(q, q "\"" q "\"" q, $5)
			takes = $3 == "choice" ? " -x -a " q $4 q : $3 == "file" ? " -r -F" : \
				$3 == "port" ? " -r -F -a " q "(__ivtrace_ports)" q : \
				$3 == "value" ? " -x" : ""
			print "complete -c " program ($2 ? " -s " $2 : "") " -l " $1 takes \
				" -d " q $5 q
		}'
	done
}

case ${1-} in
bash | zsh | fish) "write_$1" ;;
*) echo 'Usage: generate.sh bash|zsh|fish' >&2 && exit 2 ;;
esac
