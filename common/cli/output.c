#include "cli/output.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "io/escape.h"

static const char *const format_names[] = {
	[FORMAT_CSV] = "csv",
	[FORMAT_TABLE] = "table",
	[FORMAT_JSONL] = "jsonl",
	NULL,
};

const struct option_spec format_options[] = {
	{ "format", OPTION_CHOICE, 0, "FORMAT", "how to write the results",
	  .choices = format_names },
	{ 0 },
};

enum format output_format(const struct output *output, int chosen)
{
	if (chosen != OPTION_UNSET)
		return (enum format)chosen;
	return output->terminal ? FORMAT_TABLE : FORMAT_CSV;
}

struct output output_open(void)
{
	static char buffer[1 << 16]; /* what a pipe holds */
	const struct output output = { .terminal = isatty(STDOUT_FILENO) };

	if (!output.terminal)
		setvbuf(stdout, buffer, _IOFBF, sizeof buffer);
	return output;
}

static void put(struct output *output, const struct text *text)
{
	if (output->error)
		return;
	if (text->failed)
		output->error = ENOMEM;
	else if (fwrite(text_string(text), 1, text->length, stdout) <
		 text->length)
		output->error = errno;
}

static void put_on_terminal(struct output *output, const struct text *text)
{
	struct text safe = { .failed = text->failed };

	for (const char *line = text_string(text); *line;) {
		const size_t length = strcspn(line, "\n");

		escape_display(&safe, line, length);
		line += length;
		if (*line)
			text_add_char(&safe, *line++);
	}
	progress_erase();
	put(output, &safe);
	text_release(&safe);
}

bool output_write(struct output *output, struct text *text)
{
	if (output->terminal && text->length)
		put_on_terminal(output, text);
	else
		put(output, text);
	text_clear(text);
	return !output->error;
}

bool output_flush(struct output *output)
{
	if (!output->error && (fflush(stdout) != 0 || ferror(stdout)))
		output->error = errno ? errno : EIO;
	return !output->error;
}

enum status output_close(struct output *output, enum status status)
{
	progress_erase();
	if (output_flush(output) || output->error == EPIPE)
		return status;
	diag("cannot write the output: %s; it is incomplete",
	     strerror(output->error));
	return STATUS_FAILED;
}
