#include "reader/reading.h"

#include <stdlib.h>

double known_voltage_v(size_t index)
{
	return 38.0 * (double)index / (POINTS - 1);
}

double known_current_a(size_t index)
{
	return 8 * (1 - expm1(known_voltage_v(index) / 2.5) / expm1(38 / 2.5));
}

static void add_value(struct text *out, char letter, size_t index, bool comma)
{
	const double v = known_voltage_v(index), i = known_current_a(index);
	const double values[] = { v, i, v * i, 1000 * v, 1000 * i, -i, i / 2 };
	const char *const letters = "vipVInh";
	const size_t start = out->length;

	if (letter == '>')
		text_add_char(out, '>');
	else if (letter == 'k')
		text_printf(out, "%zu", index);
	else
		text_printf(out, "%.4f",
			    values[strchr(letters, letter) - letters]);
	if (comma && strchr(out->bytes + start, '.'))
		*strchr(out->bytes + start, '.') = ',';
}

static const char *repeat(struct text *out, const char *start)
{
	const bool comma = *start == '|', cut = *start == '~';
	const char *at = start;

	for (size_t index = 0; index < POINTS; index++)
		for (at = start + (comma || cut); *at != '>'; at++)
			if (*at == '$')
				add_value(out, *++at, index, comma);
			else
				text_add_char(out, *at);
	out->length -= cut;
	return at;
}

const char *filled(const char *pattern)
{
	struct text out = { 0 };

	for (const char *at = pattern; *at; at++)
		if (*at == '<')
			at = repeat(&out, at + 1);
		else
			text_add_char(&out, *at);

	const char *const result =
		formatted("%.*s", (int)out.length, text_string(&out));

	text_release(&out);
	return result;
}

static void collect(void *context, enum severity severity, const char *file,
		    long line, const char *message)
{
	struct reading *const reading = context;

	cr_assert_not_null(file);
	reading->errors += severity == SEVERITY_ERROR;
	reading->messages =
		formatted("%s%ld: %s\n", reading->messages, line, message);
}

static void keep(void *memory)
{
	if (memory)
		kept(memory);
}

static void keep_sweep(struct sweep *sweep)
{
	keep(sweep->curve.samples);
	keep(sweep->file.bytes);
	keep(sweep->label.bytes);
	keep(sweep->foreign_flags.bytes);
	for (size_t k = 0; k < sweep->tags.capacity; k++) {
		keep(sweep->tags.items[k].name.bytes);
		keep(sweep->tags.items[k].value.bytes);
	}
	keep(sweep->tags.items);
}

struct reading read_path(const char *path, const struct read_settings *settings)
{
	static const struct read_settings defaults;
	struct reading reading = { .messages = "" };
	const struct reporter reporter = { collect, &reading };
	struct reader *const reader =
		reader_create(settings ? settings : &defaults);
	struct sweep sweep = { 0 };

	reader_open(reader, path, false);
	while (reader_next(reader, &sweep, &reporter)) {
		cr_assert_lt(reading.count, MOST_SWEEPS);
		sweep_copy(&reading.sweeps[reading.count], &sweep);
		keep_sweep(&reading.sweeps[reading.count++]);
	}
	sweep_release(&sweep);
	reader_destroy(reader);
	return reading;
}

struct reading read_pattern(const char *pattern,
			    const struct read_settings *settings)
{
	write_scratch("pattern", filled(pattern));
	return read_path(scratch_path("pattern"), settings);
}

struct reading read_well(const char *pattern, size_t count)
{
	const struct reading reading = read_pattern(pattern, NULL);

	cr_assert(reading.count == count && !reading.errors,
		  "%zu sweeps, not %zu, from:\n%s\n%s", reading.count, count,
		  pattern, reading.messages);
	return reading;
}

void assert_known(const struct sweep *sweep, double share, const char *what)
{
	cr_assert_eq(sweep->curve.count, POINTS, "%zu samples from:\n%s",
		     sweep->curve.count, what);
	for (size_t k = 0; k < POINTS; k++) {
		const struct sample sample = sweep->curve.samples[k];

		cr_assert(fabs(sample.voltage_v - known_voltage_v(k)) < 1e-4 &&
				  fabs(sample.current_a / share -
				       known_current_a(k)) < 2e-4,
			  "sample %zu is %g V, %g A from:\n%s", k,
			  sample.voltage_v, sample.current_a, what);
	}
}

const char *flags_of(const struct sweep *sweep)
{
	struct text text = { 0 };

	text_add_sweep_flags(&text, sweep);
	keep(text.bytes);
	return text_string(&text);
}

const char *tag_of(const struct sweep *sweep, const char *name)
{
	const char *const value = tags_get(&sweep->tags, name);

	return value ? value : "(no such tag)";
}
