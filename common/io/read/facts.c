#include "io/read/facts.h"

#include <math.h>
#include <stdlib.h>
#include <strings.h>

#include "io/read/pairs.h"
#include "num/array.h"

enum { LONGEST_FACT_LINE = 8192 };

/* A preamble with new conditions describes another measurement, so the old
 * ones go; the area and the limit belong to the set-up and stay. */
static void forget_older(struct facts *facts)
{
	for (enum meaning k = MEANS_IRRADIANCE; k < MEANS_AREA; k++)
		if (facts->items[k].passage != facts->passage)
			facts->items[k].count = 0;
}

static void add_number(struct fact *fact, const struct pair *pair,
		       enum decimal_mark mark)
{
	double *const numbers = array_reserve(fact->numbers, &fact->capacity,
					      fact->count + 1, sizeof *numbers);
	/* 1.000 W/m² beside decimal commas is a thousand, but 1.640 m² is not.
	 */
	const bool large = fact->heading.meaning == MEANS_IRRADIANCE &&
			   fact->heading.unit.scale == 1 &&
			   fact->heading.unit.dimension;

	if (!numbers)
		return;
	fact->numbers = numbers;
	fact->count += cell_number(pair->value, large ? mark : MARK_UNKNOWN,
				   &numbers[fact->count]);
}

/* The fact that this heading opens, or NULL if a better one is known. */
static struct fact *open_fact(struct facts *facts, struct heading heading)
{
	if (!heading.meaning || heading.meaning >= COUNT_OF(facts->items))
		return NULL;

	struct fact *const fact = &facts->items[heading.meaning];

	if (fact->count && fact->passage == facts->passage &&
	    fact->heading.rank >= heading.rank)
		return NULL;
	fact->heading = heading;
	fact->count = 0;
	fact->passage = facts->passage;
	if (heading.meaning < MEANS_AREA)
		forget_older(facts);
	return fact;
}

static bool mentions(struct span text, const char *list)
{
	struct words words;

	words_split(&words, text);
	return words_have(&words, list);
}

static void read_numbers(struct facts *facts, struct span line,
			 enum decimal_mark mark)
{
	struct fact *fact = NULL;
	bool nominal = false, lit = false;
	struct pair pair;

	for (struct span rest = line; pair_take(&rest, &pair);) {
		const struct heading heading =
			heading_parse(pair.name, pair.unit);
		const bool further =
			!pair.name.size &&
			(!pair.unit.dimension ||
			 (fact &&
			  pair.unit.dimension == fact->heading.unit.dimension));

		/* "STC: 1000 W/m2, 25 C" names no conditions of this curve,
		 * and a temperature without a name needs an irradiance. */
		nominal |= mentions(
			(struct span){ line.bytes, (size_t)(pair.value.bytes -
							    line.bytes) },
			"stc noct nmot nominal rated standard "
			"corrected translated");
		if (!further)
			fact = nominal || (heading.rank == RANK_BY_UNIT &&
					   !lit &&
					   heading.meaning == MEANS_CELL_TEMP)
				       ? NULL
				       : open_fact(facts, heading);
		if (fact)
			add_number(fact, &pair, mark);
		lit |= heading.meaning == MEANS_IRRADIANCE;
	}
}

static void read_moment(struct facts *facts, struct span name,
			struct span value, enum date_order *order)
{
	struct moment found = { 0 };
	enum date_order stated = date_order_stated(name);

	if (!moment_read(&found, value, stated ? &stated : order) ||
	    (!name.size &&
	     (cell_is_number(value) || found.year < 1970 ||
	      strspn(value.bytes, "0123456789,;\t .") >= value.size)))
		return;

	const bool dated = found.has_date || found.ambiguous;

	if (facts->moment_passage != facts->passage) {
		facts->moment_passage = facts->passage;
		facts->moment.has_time = false;
		if (dated)
			facts->moment = (struct moment){ 0 };
		text_clear(&facts->date_text);
	} else if (dated ? facts->moment.has_date || facts->moment.ambiguous
			 : facts->moment.has_time) {
		return;
	}
	moment_read(&facts->moment, value, stated ? &stated : order);
	if (facts->date_text.length)
		text_add_char(&facts->date_text, ' ');
	text_add_bytes(&facts->date_text, value.bytes, value.size);
}

static void read_name(struct facts *facts, struct span name, struct span value)
{
	static const struct {
		const char *spellings, *tag;
	} known[] = {
		{ "arraylocation location", "location" },
		{ "modulemodel moduletype module", "module" },
		{ "sample samplename sampleid cellname deviceid pvid",
		  "sample" },
	};
	struct words words;

	words_split(&words, name);
	text_clear(&facts->joined);
	for (size_t k = 0; k < words.count; k++)
		text_add(&facts->joined, words.items[k].letters);
	for (size_t k = 0; k < COUNT_OF(known); k++)
		if (word_in(text_string(&facts->joined), known[k].spellings)) {
			cell_text(&facts->joined, value);
			tags_set(&facts->names, known[k].tag,
				 text_string(&facts->joined));
			return;
		}
}

/* The cell that starts here, up to a tab or the table's separator. */
static struct span first_cell(struct span text, char separator)
{
	const char stops[] = { '\t', separator, '\0' };
	const size_t skipped = strspn(text.bytes, ":=,;\t ");
	const bool quoted = text.bytes[skipped] == '"';
	const char *const start = text.bytes + skipped + quoted;

	return span_trim(
		(struct span){ start, strcspn(start, quoted ? "\"" : stops) });
}

static bool is_last_cell(struct span cell)
{
	const char *const rest = cell.bytes + cell.size;

	return !rest[strspn(rest, "\",;\t ")];
}

/* `line` ends with a NUL. */
static void read_texts(struct facts *facts, struct span line,
		       struct habits habits)
{
	line = span_from(line, strspn(line.bytes, "#%/*\" \t,;"));

	const size_t size = strcspn(line.bytes, ":=,;\t\"");
	const struct span name = span_trim((struct span){ line.bytes, size });
	const struct span rest =
		span_from(line, size + (line.bytes[size] == '"'));
	const struct span value = first_cell(rest, habits.separator);
	const enum meaning meaning = heading_parse(name, NO_UNIT).meaning;

	if (meaning == MEANS_DATE || meaning == MEANS_TIME) {
		/* The date may have a comma in it, or a time after it. */
		read_moment(facts, name,
			    span_from(rest, strspn(rest.bytes, ":=,;\t ")),
			    habits.date_order);
		read_moment(facts, name, value, habits.date_order);
	} else if (!cell_is_missing(value) && is_last_cell(value)) {
		read_name(facts, name, value);
	}
	read_moment(facts, span_of(""), line, habits.date_order);
}

static void read_line(struct facts *facts, struct habits habits)
{
	read_numbers(facts, span_of_text(&facts->line), habits.mark);
	read_texts(facts, span_of_text(&facts->line), habits);
	/* A date or time may follow other values. */
	for (const char *at = text_string(&facts->line);
	     (at = strpbrk(at, ",;\t"));) {
		struct habits own = habits;

		own.separator = *at;
		at += strspn(at, ",;\t ");
		if (strncasecmp(at, "date", 4) == 0 ||
		    strncasecmp(at, "time", 4) == 0)
			read_texts(facts, span_of(at), own);
	}
}

/* A line of names with a line of values below it. Where their lengths differ
 * only Isc and Voc are taken, as those are checked against the curve. */
static bool read_two_lines(struct facts *facts, struct habits habits)
{
	const struct record *const names = &facts->above;
	const struct record *const values = &facts->below;
	const bool aligned = record_width(names) >= record_width(values);
	size_t known = 0;

	if (record_filled(names) < 2 || record_filled(values) < 2)
		return false;
	for (size_t k = 0; k < names->count; k++) {
		if (cell_is_number(names->cells[k]))
			return false;
		known += k > 0 && !is_ascii_digit(*names->cells[k].bytes) &&
			 heading_parse(names->cells[k], NO_UNIT).meaning &&
			 is_ascii_digit(*record_cell(values, k).bytes);
	}
	if (!known ||
	    (values->cells[0].size > 1 &&
	     heading_parse(values->cells[0], NO_UNIT).unit.dimension) ||
	    is_condition(heading_parse(values->cells[0], NO_UNIT).meaning))
		return false;
	for (size_t k = 0; k < names->count && k < values->count; k++) {
		const enum meaning meaning =
			heading_parse(names->cells[k], NO_UNIT).meaning;

		if (!aligned && meaning != MEANS_ISC && meaning != MEANS_VOC)
			continue;
		text_clear(&facts->line);
		text_printf(&facts->line, "%s:\t%s", names->cells[k].bytes,
			    values->cells[k].bytes);
		read_line(facts, habits);
	}
	return true;
}

/* This line opens the curve in a Solmetric or Fluke PVA export, where the
 * month comes first. */
static void settle_solmetric_date(struct facts *facts)
{
	static const char marker[] = "IV Measurements";
	enum date_order order = DATE_MDY;

	if (facts->moment.ambiguous &&
	    strncmp(record_cell(&facts->below, 0).bytes, marker,
		    sizeof marker - 1) == 0)
		moment_read(&facts->moment, span_of_text(&facts->date_text),
			    &order);
}

void facts_read(struct facts *facts, struct source *source, struct cursor from,
		uint64_t end, struct habits habits)
{
	struct span line;

	/* Names in a preamble have spaces in them. */
	if (habits.separator == ' ')
		habits.separator = '\t';
	facts->passage++;
	record_truncate(&facts->below, 0);
	while (from.offset + from.after_cr < end &&
	       source_line(source, &from, &line)) {
		const struct record spare = facts->above;

		if (line.size == 0 || line.size > LONGEST_FACT_LINE)
			continue;
		text_clear(&facts->line);
		decode_bytes(&facts->line, line.bytes, line.size);
		facts->above = facts->below;
		facts->below = spare;
		record_split(&facts->below, span_of_text(&facts->line),
			     habits.separator);
		if (!read_two_lines(facts, habits))
			read_line(facts, habits);
		settle_solmetric_date(facts);
	}
}

/* The number for curve `index` of `count`, or NAN. */
static double fact_number(const struct fact *fact, size_t index, size_t count)
{
	if (fact->count == 0)
		return NAN;
	if (count % fact->count == 0)
		return fact->numbers[index / (count / fact->count)];
	for (size_t k = 1; k < fact->count && count > 1; k++)
		if (fact->numbers[k] != fact->numbers[0])
			return NAN;
	return fact->numbers[0];
}

static bool lacks(const struct sweep *sweep, const char *tag)
{
	const char *const value = tags_get(&sweep->tags, tag);

	return !value || !*value;
}

void sweep_set_moment(struct sweep *sweep, const struct moment *moment,
		      const char *as_written)
{
	struct text iso = { 0 };

	moment_write(&iso, moment);
	tags_set(&sweep->tags, TAG_TIMESTAMP, text_string(&iso));
	if (!moment->has_date && *as_written)
		tags_set(&sweep->tags, TAG_DATE_TEXT, as_written);
	if (moment->ambiguous)
		flags_set(&sweep->flags, FLAG_AMBIGUOUS_DATE);
	text_release(&iso);
}

void facts_apply(const struct facts *facts, struct sweep *sweep, size_t index,
		 size_t count)
{
	for (size_t k = 0; k < facts->names.count; k++)
		if (lacks(sweep, tag_name(&facts->names, k)))
			tags_set(&sweep->tags, tag_name(&facts->names, k),
				 tag_value(&facts->names, k));
	if ((facts->moment.has_date || facts->moment.ambiguous) &&
	    lacks(sweep, TAG_TIMESTAMP) && lacks(sweep, TAG_DATE_TEXT))
		sweep_set_moment(sweep, &facts->moment,
				 text_string(&facts->date_text));
	for (enum meaning k = MEANS_IRRADIANCE; is_condition(k); k++) {
		const struct fact *const fact = &facts->items[k];

		if (!fact->count || !lacks(sweep, condition_tag(k)))
			continue;
		tags_set_number(
			&sweep->tags, condition_tag(k),
			condition_value(fact->heading,
					fact_number(fact, index, count)));
		if (condition_is_unsure(fact->heading))
			flags_set(&sweep->flags, FLAG_CONDITION_UNITS_ASSUMED);
	}
}

void facts_clear(struct facts *facts)
{
	for (size_t k = 0; k < COUNT_OF(facts->items); k++)
		facts->items[k].count = 0;
	facts->moment = (struct moment){ 0 };
	text_clear(&facts->date_text);
	tags_clear(&facts->names);
}

void facts_release(struct facts *facts)
{
	for (size_t k = 0; k < COUNT_OF(facts->items); k++)
		free(facts->items[k].numbers);
	text_release(&facts->date_text);
	text_release(&facts->line);
	text_release(&facts->joined);
	tags_release(&facts->names);
	record_release(&facts->above);
	record_release(&facts->below);
}
