#include "io/read/pairs.h"

enum { LONGEST_UNIT = 24 };

static struct span strip(struct span span, const char *set)
{
	while (span.size && is_one_of(*span.bytes, set))
		span = span_from(span, 1);
	while (span.size && is_one_of(span.bytes[span.size - 1], set))
		span.size--;
	return span;
}

/* The last cell of the text before a number, or what follows an arrow. */
static struct span last_name(struct span before)
{
	const struct span name = strip(before, " \t,;|:=\"#");
	int depth = 0;

	for (size_t k = name.size; k > 0; k--) {
		const char next = name.bytes[k - 1];

		depth += is_one_of(next, ")]") - is_one_of(next, "([");
		if ((depth <= 0 && is_one_of(next, "\t,;|")) ||
		    (next == '>' && k > 1 && name.bytes[k - 2] == '-'))
			return strip(span_from(name, k), " \"");
	}
	return name;
}

/* What joins a number that starts here to its name, or 0 if none can start. */
static char joint_before(struct span text, size_t at)
{
	size_t start = at;

	while (start > 0 && is_one_of(text.bytes[start - 1], " \""))
		start--;
	if (start == 0)
		return at > 0 ? ' ' : '\t';

	const char before = text.bytes[start - 1];

	if (before == ':' && start == at && start > 1 &&
	    is_ascii_digit(text.bytes[start - 2]) && at + 2 <= text.size &&
	    start > 2 && !is_ascii_letter(text.bytes[start - 3]))
		return '\0'; /* a time of day */
	if (is_one_of(before, ":=,;|\t"))
		return before;
	return start < at ? ' ' : '\0';
}

/* The length of the longest run of words that is a unit and not the next name.
 */
static size_t unit_length(struct span rest, struct file_unit *unit)
{
	size_t start = 0, length = 0;

	while (start < rest.size && is_one_of(rest.bytes[start], " \t,;\""))
		start++;
	for (size_t end = start + 1;
	     end <= rest.size && end <= start + LONGEST_UNIT; end++) {
		const struct span after = span_trim(span_from(rest, end));

		if (is_one_of(rest.bytes[end - 1], "\t,;|\":=") ||
		    is_ascii_digit(rest.bytes[start]))
			break;
		if (end < rest.size && !is_one_of(rest.bytes[end], " \t,;|\""))
			continue;

		const struct file_unit found = unit_named(
			(struct span){ rest.bytes + start, end - start });

		if (found.dimension &&
		    !(after.size && is_one_of(*after.bytes, ":=(["))) {
			*unit = found;
			length = end;
		} else if (found.dimension && start <= 1 && after.size > 1 &&
			   *after.bytes == '(' &&
			   is_ascii_digit(after.bytes[1])) {
			*unit = found;
			return end;
		}
	}
	return length;
}

/* Where commas separate cells, one is no decimal mark unless it is quoted. */
static size_t number_length(struct span text, size_t at, char joint)
{
	struct span rest = span_from(text, at);
	const char *const comma = memchr(rest.bytes, ',', rest.size);
	double value;

	if (comma && joint == ',' && text.bytes[at - 1] != '"')
		rest.size = (size_t)(comma - rest.bytes);

	const size_t size = cell_scan(rest, MARK_UNKNOWN, &value);

	if (size || !comma)
		return size;
	rest.size = (size_t)(comma - rest.bytes);
	return cell_scan(rest, MARK_UNKNOWN, &value);
}

static bool read_value(struct span text, size_t at, struct pair *pair)
{
	const size_t size = number_length(text, at, pair->joint);
	const struct span rest = span_from(text, at + size);

	if (size == 0)
		return false;
	pair->unit = NO_UNIT;

	const size_t unit = unit_length(rest, &pair->unit);
	const bool last = !strip(span_from(rest, unit), " \t,;|\".").size;

	if (!unit && rest.size && !is_one_of(*rest.bytes, " \t,;|\""))
		return false;
	/* In prose a number may be part of the name: "Sensor 2 (deg C),45". */
	if (pair->joint == ' ' && !last &&
	    (!unit || is_one_of(*strip(rest, " ").bytes, "([,;\t")))
		return false;
	pair->value = (struct span){ text.bytes + at, size };
	pair->whole = (struct span){ text.bytes + at, size + unit };
	return true;
}

bool pair_take(struct span *text, struct pair *pair)
{
	int depth = 0;

	for (size_t at = 0; at < text->size; at++) {
		const char next = text->bytes[at];

		if (is_one_of(next, "(["))
			depth++;
		else if (is_one_of(next, ")]") && depth > 0)
			depth--;
		if (depth ||
		    !(is_ascii_digit(next) || is_one_of(next, "+-.\xe2")))
			continue;
		pair->joint = joint_before(*text, at);
		if (!pair->joint || !read_value(*text, at, pair))
			continue;
		pair->name = last_name((struct span){ text->bytes, at });
		*text = span_from(*text, at + pair->whole.size);
		return true;
	}
	return false;
}
