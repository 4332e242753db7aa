# Join CSV files of ivanalyze's rows, named one a line on standard input, under
# one header. Their carried columns, between sweep and isc_A, may differ.

# Read a record, which may span lines, into cell[] with its quotes as they are.
function read_record(file,    line, parts, count, k, cells, open) {
	while ((getline line <file) > 0) {
		count = split(line, parts, ",")
		if (count == 0)
			parts[count = 1] = ""
		for (k = 1; k <= count; k++) {
			if (open)
				cell[cells] = cell[cells] (k == 1 ? "\n" : ",") parts[k]
			else
				cell[++cells] = parts[k]
			open = (open + gsub(/"/, "", parts[k])) % 2
		}
		if (!open)
			break
	}
	return cells
}

function print_record(value,    k) {
	for (k = 1; k <= carried; k++)
		printf "%s,", value[order[k]]
	for (k = 1; k <= results; k++)
		printf "%s%s", value[result[k]], k < results ? "," : "\n"
}

{
	files[NR] = $0
	count = read_record($0)
	close($0)
	for (k = 1; k <= count && cell[k] != "isc_A" && cell[k] != "peak"; k++)
		if (!(cell[k] in heading))
			heading[order[++carried] = cell[k]] = cell[k]
	for (; k <= count; k++)
		if (!(cell[k] in heading))
			heading[result[++results] = cell[k]] = cell[k]
}

END {
	if (carried && !results) {
		print "merge-rows.awk: these are not rows of sweeps or peaks" >"/dev/stderr"
		exit 1
	}
	print_record(heading)
	for (f = 1; f <= NR; f++) {
		count = read_record(files[f])
		for (k = 1; k <= count; k++)
			name[k] = cell[k]
		while (read_record(files[f])) {
			split("", row)
			for (k = 1; k <= count; k++)
				row[name[k]] = cell[k]
			print_record(row)
		}
		close(files[f])
	}
}
