#include "trace.h"

#include <errno.h>
#include <string.h>

#include "cli/clock.h"
#include "cli/diag.h"

/* A pause this long is shown by a comment with the time. */
#define PAUSE_S 0.05

bool trace_open(struct trace *trace, const char *path)
{
	if (!path)
		return true;
	*trace = (struct trace){ .file = fopen(path, "a"), .path = path };
	if (!trace->file) {
		diag_at(path, 0,
			"cannot write there: %s; choose another --trace",
			strerror(errno));
		return false;
	}
	trace->start_s = trace->last_s = clock_now_s();
	fputs("# ivsweep " IVTRACE_VERSION "\n", trace->file);
	return true;
}

static void end_line(struct trace *trace)
{
	if (trace->direction)
		putc('\n', trace->file);
	trace->direction = 0;
}

static void start_line(struct trace *trace, char direction)
{
	const double now_s = clock_now_s();

	end_line(trace);
	if (now_s - trace->last_s > PAUSE_S)
		fprintf(trace->file, "# %.3f s\n", now_s - trace->start_s);
	fprintf(trace->file, "%c ", direction);
	trace->direction = direction;
	trace->last_s = now_s;
}

void trace_bytes(struct trace *trace, char direction, const char *bytes,
		 size_t size)
{
	if (!trace->file)
		return;
	for (size_t k = 0; k < size; k++) {
		const unsigned char byte = (unsigned char)bytes[k];

		if (trace->direction != direction)
			start_line(trace, direction);
		if (byte == '\n' || byte == '\r')
			fputs(byte == '\n' ? "\\n" : "\\r", trace->file);
		else if (byte < ' ' || byte > '~' || byte == '\\')
			fprintf(trace->file, "\\x%02x", byte);
		else
			putc(byte, trace->file);
		if (byte == '\n')
			end_line(trace);
	}
	fflush(trace->file);
}

bool trace_close(struct trace *trace)
{
	if (!trace->file)
		return true;
	end_line(trace);

	const bool failed = ferror(trace->file);

	if (fclose(trace->file) == 0 && !failed)
		return true;
	diag_at(trace->path, 0, "cannot write the trace; it is incomplete");
	return false;
}
