#include "cli/diag.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "cli/clock.h"
#include "io/escape.h"

#define PROGRESS_DELAY_S 0.5
#define PROGRESS_PERIOD_S 0.1
enum { PROGRESS_WIDTH = 79 };

/* There is one standard error, and so one of these, in a process. */
static struct {
	const char *program;
	double progress_due_s;
	bool progress_shown;
} console = { .program = "ivtrace" };

void diag_set_program(const char *name)
{
	console.program = name;
}

void diag_compose(struct text *lines, const char *file, long line,
		  const char *message)
{
	text_printf(lines, "%s: ", console.program);
	if (file) {
		const char *const name = strcmp(file, "-") ? file : "stdin";

		escape_display(lines, name, strlen(name));
		if (line > 0)
			text_printf(lines, ":%ld", line);
		text_add(lines, ": ");
	}
	escape_display(lines, message, strlen(message));
	text_add_char(lines, '\n');
}

void diag_print(const struct text *lines)
{
	if (lines->length == 0 && !lines->failed)
		return;
	progress_erase();
	fputs(text_string(lines), stderr);
	if (lines->failed)
		fprintf(stderr, "%s: out of memory\n", console.program);
}

PRINTF_LIKE(3, 0)
static void print_message(const char *file, long line, const char *format,
			  va_list arguments)
{
	struct text message = { 0 }, lines = { 0 };

	text_vprintf(&message, format, arguments);
	diag_compose(&lines, file, line, text_string(&message));
	diag_print(&lines);
	text_release(&message);
	text_release(&lines);
}

void diag(const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	print_message(NULL, 0, format, arguments);
	va_end(arguments);
}

void diag_at(const char *file, long line, const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	print_message(file, line, format, arguments);
	va_end(arguments);
}

static void deliver(void *context, enum severity severity, const char *file,
		    long line, const char *message)
{
	bool *const failed = context;

	*failed |= severity == SEVERITY_ERROR;
	diag_at(file, line, "%s", message);
}

struct reporter diag_reporter(bool *failed)
{
	return (struct reporter){ deliver, failed };
}

void progress_show(const char *format, ...)
{
	const double now_s = clock_now_s();
	char message[PROGRESS_WIDTH];
	struct text line = { 0 };
	va_list arguments;

	if (console.progress_due_s == 0)
		console.progress_due_s = now_s + PROGRESS_DELAY_S;
	if (now_s < console.progress_due_s)
		return;
	console.progress_due_s = now_s + PROGRESS_PERIOD_S;
	if (!isatty(STDERR_FILENO))
		return;
	va_start(arguments, format);
	vsnprintf(message, sizeof message - strlen(console.program) - 2, format,
		  arguments);
	va_end(arguments);
	escape_display(&line, message, strlen(message));
	fprintf(stderr, "\r%s: %s\033[K", console.program, text_string(&line));
	console.progress_shown = true;
	text_release(&line);
}

void progress_erase(void)
{
	if (console.progress_shown)
		fputs("\r\033[K", stderr);
	console.progress_shown = false;
}
