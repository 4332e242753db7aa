#!/usr/bin/env bash
# Print what a shell offers for a command line, one word a line.
#
# Usage: complete.sh bash|zsh|fish COMPLETIONS-DIRECTORY LINE
set -eu
directory=$2 line=$3

in_bash() {
	# shellcheck source=/dev/null
	. "$directory/ivtrace.bash"
	read -ra COMP_WORDS <<<"$line"
	[[ $line != *' ' ]] || COMP_WORDS+=('')
	COMP_CWORD=$((${#COMP_WORDS[@]} - 1))
	"$(complete -p "${COMP_WORDS[0]}" | cut -d ' ' -f 3)" || true
	printf '%s\n' "${COMPREPLY[@]}"
}

# zsh completes only in its line editor, so one runs on a pseudo-terminal, with
# compadd wrapped to note the matches.
in_zsh() {
	cat >zsh-setup <<END
fpath=("$directory" \$fpath)
autoload compinit && compinit -u -D
compadd() {
	local -a found
	if [[ \${@[1,(i)(-|--)]} != *-[OAD]\ * ]]; then
		builtin compadd -O found "\$@"
		(( \$#found )) && print -rl -- \$found >>zsh-found
	fi
	builtin compadd "\$@"
}
unsetopt auto_list
zle-line-init() {
	LBUFFER='$line'
	zle complete-word
	print all-offered
}
zle -N zle-line-init
END
	: >zsh-found
	TERM=vt100 zsh -fc 'zmodload zsh/zpty
		zpty editor zsh -fi
		zpty -w editor "source ./zsh-setup"
		zpty -r editor output "*all-offered*"
		zpty -d editor'
	sort -u zsh-found
}

in_fish() {
	# shellcheck disable=SC2016 # for fish to expand
	HOME=$PWD fish --no-config -c 'source $argv[1]; complete -C $argv[2]' \
		"$directory/ivtrace.fish" "$line" | cut -f 1
}

"in_$1"
