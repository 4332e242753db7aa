#!/usr/bin/env bash
# Analyse an archive in shards with GNU parallel, here or on other machines.
#
# Usage: shard.sh ARCHIVE WORK [PARALLEL-OPTION...] [-- IVANALYZE-OPTION...]
#   shard.sh archive/ work -- --fit single >results.csv
#   shard.sh archive/ work --sshlogin 8/one,8/two >results.csv
#
# Other machines need ivanalyze, and ARCHIVE at the same path. WORK keeps the
# job log and the shards' rows: run the same command again to resume. The rows
# are those of `ivanalyze ARCHIVE`, but a file that holds no curve is an error.
# FILES_PER_SHARD is 500 unless it is set.
set -euo pipefail
if [ $# -lt 2 ]; then
	sed -n 's/^# \{0,1\}//; 4,11p' "$0" >&2
	exit 2
fi
archive=$1 work=$2
shift 2
spread=()
while [ $# -gt 0 ] && [ "$1" != -- ]; do
	spread+=("$1")
	shift
done
[ $# -eq 0 ] || shift

# A resumed run must cut the same shards and ask the same of them.
mkdir -p "$work/rows"
job=$(printf '%q ' ivanalyze "$@" --)
request="${FILES_PER_SHARD:=500} $archive $job"
if [ ! -e "$work/request" ]; then
	# In ivanalyze's order, where a slash comes before any other byte.
	find -L "$archive" -mindepth 1 -name '.*' -prune -o -type f -print0 |
		tr / '\1' | LC_ALL=C sort -z | tr '\1' / >"$work/files"
	echo "$request" >"$work/request"
elif [ "$(<"$work/request")" != "$request" ]; then
	echo "shard.sh: $work belongs to another run; use a new directory" >&2
	exit 2
fi

parallel -0 -N "$FILES_PER_SHARD" --joblog "$work/log" --resume-failed \
	--results "$work/rows/{#}" "${spread[@]}" "$job {}" \
	<"$work/files" >/dev/null || true

# A shard's last line in the log counts. Status 1 and 3 still give rows.
shards=$((($(tr -cd '\0' <"$work/files" | wc -c) - 1) / FILES_PER_SHARD + 1))
status=$(awk -F '\t' -v shards="$shards" '
	NR > 1 { ended[$1] = $8 ? 128 : $7 }
	END {
		for (k = 1; k <= shards; k++)
			if (!(k in ended) || ended[k] !~ /^[013]$/)
				worst = "unfinished"
			else if (worst + 0 != 1 && worst != "unfinished" && ended[k])
				worst = ended[k]
		print worst ? worst : 0
	}' "$work/log")
if [ "$status" = unfinished ]; then
	echo "shard.sh: some shards did not finish; run this again to resume" >&2
	exit 1
fi
seq -f "$work/rows/%.0f" "$shards" |
	LC_ALL=C awk -f "$(dirname "$0")/merge-rows.awk"
exit "$status"
