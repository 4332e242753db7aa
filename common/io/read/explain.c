/* --explain: how a file was understood. */
#include "io/number.h"
#include "io/read/state.h"

enum { COLUMNS_EXPLAINED = 40 };

static void say(struct reader *reader, long line)
{
	report(reader->reporter, SEVERITY_NOTE, text_string(&reader->path),
	       line, "%s", text_string(&reader->scratch));
	text_clear(&reader->scratch);
}

static void add_form(struct text *text, const struct reader *reader)
{
	static const char *const shapes[] = {
		[SHAPE_ROWS] = "a sample a row",
		[SHAPE_STACKED] = "a line of voltages and a line of currents",
		[SHAPE_LISTS] = "a curve a row, in lists",
		[SHAPE_PAIRS] = "a curve a row, packed in one field",
		[SHAPE_COUNTED] = "a curve a row, after its number of points",
		[SHAPE_ACROSS] = "a curve a row, in numbered columns",
	};
	const struct layout *const layout = &reader->layout;

	text_printf(text, "%s; ", encoding_name(reader->source.encoding));
	if (layout->syntax == SYNTAX_DELIMITED)
		text_printf(text, "separated by %s",
			    separator_name(layout->separator));
	else
		text_add(text, layout->syntax == SYNTAX_JSON
				       ? "JSON"
				       : "labelled values");
	if (layout->mark == MARK_COMMA)
		text_add(text, "; decimal commas");
	text_printf(text, "; %s", shapes[layout->shape]);
	if (layout->trace_count > 1 && layout->shape != SHAPE_ACROSS)
		text_printf(text, "; %zu curves side by side",
			    layout->trace_count);
	if (!layout->header_line && layout->shape != SHAPE_STACKED)
		text_add(text, "; no header");
}

static void add_unit(struct text *text, struct file_unit stated,
		     const struct channel_settings *given, const char *ours)
{
	const struct file_unit unit =
		given->unit.dimension ? given->unit : stated;
	const bool density = unit.dimension == DIMENSION_DENSITY ||
			     (!unit.dimension && unit.scale != 1);

	if (!unit.dimension && given->scale == 0)
		text_add(text, ", unit not stated");
	text_add(text, ", 1 = ");
	text_add_number(text,
			unit.scale * (given->scale != 0 ? given->scale : 1),
			RESULT_DIGITS);
	text_printf(text, " %s", density ? "A/cm2" : ours);
}

static void add_use(struct text *text, const struct column *column,
		    const struct read_settings *settings)
{
	static const char *const uses[] = {
		[ROLE_NONE] = "not used",
		[ROLE_VOLTAGE] = "voltage",
		[ROLE_CURRENT] = "current",
		[ROLE_TIME] = "time",
		[ROLE_POINTS] = "the curve",
		[ROLE_CARRIED] = "carried where constant",
		[ROLE_CONDITION] = "becomes ",
		[ROLE_DATE] = "becomes timestamp",
		[ROLE_LABEL] = "the sweep's label",
		[ROLE_SAMPLES] = "the sweep's length",
		[ROLE_FLAGS] = "flags",
		[ROLE_EXTRA] = "further columns",
	};

	text_add(text, uses[column->role]);
	if (column->role == ROLE_CONDITION)
		text_add(text, text_string(&column->tag));
	else if (column->role == ROLE_VOLTAGE)
		add_unit(text, column->heading.unit, &settings->voltage, "V");
	else if (column->role == ROLE_CURRENT)
		add_unit(text, column->heading.unit, &settings->current, "A");
	else if (column->role == ROLE_TIME)
		add_unit(text, column->heading.unit, &settings->time, "s");
	if (column->boundary == ENDS_ALWAYS)
		text_add(text, "; a change ends the sweep");
}

void explain_table(struct reader *reader)
{
	const struct layout *const layout = &reader->layout;
	struct text *const text = &reader->scratch;
	const long line = layout->header_line ? layout->header_line
					      : reader->cursor.line + 1;

	text_clear(text);
	add_form(text, reader);
	say(reader, line);
	for (size_t k = 0; k < layout->count && k < COLUMNS_EXPLAINED; k++) {
		const struct column *const column = &layout->columns[k];

		if (!column->role && !column->name.length)
			continue;
		text_printf(text, "column %zu \"%s\": ", k + 1,
			    text_string(&column->name));
		add_use(text, column, reader->settings);
		say(reader, line);
	}
}

void explain_sweep(struct reader *reader, const struct sweep *sweep)
{
	struct text *const text = &reader->scratch;
	struct text flags = { 0 };

	text_clear(text);
	text_printf(text, "sweep %s: %zu samples", text_string(&sweep->label),
		    sweep->curve.count);
	for (size_t k = 0; k < sweep->tags.count; k++)
		if (*tag_value(&sweep->tags, k))
			text_printf(text, ", %s=%s", tag_name(&sweep->tags, k),
				    tag_value(&sweep->tags, k));
	text_add_sweep_flags(&flags, sweep);
	if (flags.length)
		text_printf(text, "; flags %s", text_string(&flags));
	text_release(&flags);
	say(reader, sweep->line);
}
