# Print the commands of a manual page or of the README: the lines that start
# with "$ ", and the lines that they continue onto.

FILENAME !~ /\.md$/ {
	gsub(/\\-/, "-")
	gsub(/\\&/, "")
	gsub(/\\\(aq/, "'")
	gsub(/\\\(dq/, "\"")
	gsub(/\\e/, "\\")
}

continued || sub(/^ *\$ /, "") {
	print
	continued = /[\\|]$/
}
