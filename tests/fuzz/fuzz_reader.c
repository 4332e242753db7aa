/* Any bytes, read as curves, as a plain table and as a table of conditions.
 * The last byte picks the settings, so that seeds are ordinary files. */
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "io/condition_log.h"
#include "io/escape.h"
#include "io/reader.h"
#include "io/table.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

static void require(bool condition)
{
	if (!condition)
		abort();
}

static void count_errors(void *context, enum severity severity,
			 const char *file, long line, const char *message)
{
	require(file && line >= 0 && *message);
	*(long *)context += severity == SEVERITY_ERROR;
}

static void check_text(const char *text)
{
	for (size_t left = strlen(text), size; left; text += size, left -= size)
		require((size = utf8_sequence(text, left)) > 0);
}

static void check_sweep(const struct sweep *sweep)
{
	require(sweep->label.length > 0 && sweep->line > 0);
	check_text(text_string(&sweep->label));
	for (size_t k = 0; k < sweep->curve.count; k++)
		require(isfinite(sweep->curve.samples[k].voltage_v) &&
			isfinite(sweep->curve.samples[k].current_a));
	for (size_t k = 0; k < sweep->tags.count; k++) {
		check_text(tag_name(&sweep->tags, k));
		check_text(tag_value(&sweep->tags, k));
	}
}

static struct read_settings settings_from(uint8_t choice)
{
	if (choice < 0x80)
		return (struct read_settings){ .explain = false };
	return (struct read_settings){
		.voltage.column = choice & 1 ? "2" : NULL,
		.current = { choice & 2 ? "3" : NULL, NO_UNIT,
			     choice & 4 ? 100 : 0 },
		.time.column = choice & 8 ? "t" : NULL,
		.group_column = choice & 16 ? "1" : NULL,
		.area_m2 = choice & 32 ? 1e-4 : 0,
		.mark = choice & 64 ? MARK_COMMA : MARK_UNKNOWN,
		.explain = true,
	};
}

/* Whatever the bytes, there is a sweep or an error: never silence. */
static void read_curves(const char *path, uint8_t choice)
{
	const struct read_settings settings = settings_from(choice);
	long outcomes = 0, ignored = 0;
	const struct reporter reporter = { count_errors, &outcomes };
	const struct reporter quiet = { count_errors, &ignored };
	struct condition_log *const log =
		choice & 1 ? condition_log_read(path, DATE_ORDER_UNKNOWN, 300,
						&quiet)
			   : NULL;
	struct reader *const reader = reader_create(&settings);
	struct sweep sweep = { 0 };

	reader_open(reader, path, false);
	for (; reader_next(reader, &sweep, &reporter); outcomes++) {
		check_sweep(&sweep);
		if (log)
			condition_log_join(log, &sweep, &quiet);
	}
	require(outcomes > 0);
	sweep_release(&sweep);
	reader_destroy(reader);
	condition_log_release(log);
}

static void read_table(const char *path)
{
	struct table *const table = table_open(path, NULL, NULL);

	while (table && table_next(table))
		for (int k = NO_COLUMN; k < table_width(table); k++) {
			check_text(table_text(table, k));
			table_quantity(table, k);
		}
	table_close(table);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
	FILE *const file = tmpfile();
	const uint8_t choice = size ? bytes[size - 1] : 0;
	char path[32];

	require(file && fwrite(bytes, 1, size, file) == size &&
		fflush(file) == 0);
	snprintf(path, sizeof path, "/dev/fd/%d", fileno(file));
	read_curves(path, choice);
	if (choice % 4 == 0)
		read_table(path);
	fclose(file);
	return 0;
}
