#include "logbook.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "io/number.h"
#include "io/stream.h"
#include "logbook_resume.h"

static bool open_file(struct logbook *logbook)
{
	struct stat facts;

	/* To hold a pipe open for reading too would hide that it was closed. */
	logbook->regular =
		stat(logbook->path, &facts) != 0 || S_ISREG(facts.st_mode);
	logbook->fd = open(logbook->path,
			   (logbook->regular ? O_RDWR : O_WRONLY) | O_CREAT |
				   O_APPEND | O_CLOEXEC | O_NOCTTY,
			   0666);
	if (logbook->fd < 0) {
		diag_at(logbook->path, 0,
			"cannot write there: %s; choose another --output",
			strerror(errno));
		return false;
	}
	if (!logbook->regular)
		return true;
	if (flock(logbook->fd, LOCK_EX | LOCK_NB) != 0 &&
	    errno == EWOULDBLOCK) {
		diag_at(logbook->path, 0,
			"another program is logging to it; stop that, or "
			"choose another --output");
		return false;
	}
	return logbook_resume(logbook);
}

bool logbook_open(struct logbook *logbook, const char *path, bool durable)
{
	*logbook = (struct logbook){ .output = output_open(),
				     .fd = -1,
				     .durable = durable };
	if (!path || strcmp(path, "-") == 0)
		return true;
	logbook->path = path;
	if (open_file(logbook))
		return true;
	logbook_close(logbook, STATUS_FAILED);
	return false;
}

/* 0, or an errno. */
static int write_whole(int fd, const struct text *text)
{
	if (text->failed)
		return ENOMEM;
	for (size_t done = 0; done < text->length;) {
		const ssize_t size =
			write(fd, text->bytes + done, text->length - done);

		if (size < 0)
			return errno;
		done += (size_t)size;
	}
	return 0;
}

static bool append_pending(struct logbook *logbook)
{
	const off_t before = lseek(logbook->fd, 0, SEEK_END);
	int error = write_whole(logbook->fd, &logbook->pending);

	text_clear(&logbook->pending);
	if (!error && logbook->regular && logbook->durable &&
	    fsync(logbook->fd) != 0 && errno != EINVAL)
		error = errno;
	if (!error || error == EPIPE)
		return !error;

	const bool whole = logbook->regular && !ftruncate(logbook->fd, before);

	diag_at(logbook->path, 0, "cannot write sweep %ld: %s; %s",
		logbook->last_label, strerror(error),
		whole ? "the earlier ones are whole" : "it is incomplete");
	logbook->failed = true;
	return false;
}

/* Rather than lose a value, start a further header that has room for it. */
static void fit_header(struct logbook *logbook, const struct stream *stream,
		       const struct sweep *sweep)
{
	struct columns *const columns = &logbook->columns;
	const size_t count = columns->names.count;
	const bool timed = columns->timed;

	columns_add_sweep(columns, sweep);
	if (logbook->has_header && columns->names.count == count &&
	    columns->timed == timed)
		return;
	if (logbook->last_label > 0)
		diag_at(logbook->path, 0,
			"sweep %ld has other columns than those before it, so "
			"it starts a new header; 'ivanalyze --curves' makes "
			"one table of the file",
			logbook->last_label + 1);
	stream_write_header(&logbook->pending, stream);
	logbook->has_header = true;
}

bool logbook_write(struct logbook *logbook, struct sweep *sweep)
{
	const struct stream stream = { .columns = &logbook->columns,
				       .format = FORMAT_CSV,
				       .digits = RESULT_DIGITS };

	fit_header(logbook, &stream, sweep);
	text_clear(&sweep->label);
	text_printf(&sweep->label, "%ld", ++logbook->last_label);
	stream_write_sweep(&logbook->pending, &stream, sweep);
	logbook->pending.failed |=
		sweep_failed(sweep) || logbook->columns.names.failed;
	if (logbook->path)
		return append_pending(logbook);
	return output_write(&logbook->output, &logbook->pending) &&
	       output_flush(&logbook->output);
}

enum status logbook_close(struct logbook *logbook, enum status status)
{
	if (logbook->fd >= 0 && close(logbook->fd) != 0) {
		diag_at(logbook->path, 0,
			"cannot finish writing: %s; check its last sweep",
			strerror(errno));
		logbook->failed = true;
	}
	columns_release(&logbook->columns);
	text_release(&logbook->pending);
	return output_close(&logbook->output,
			    logbook->failed ? STATUS_FAILED : status);
}
