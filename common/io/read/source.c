#include "io/read/source.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "io/read/limits.h"

enum { CHUNK_BYTES = 64 << 10, MARK_BYTES = 4, SCAN_BYTES = 512 };

static void fail(struct source *source, int error)
{
	source->error = error;
	source->ended = true;
}

void source_open(struct source *source, const char *path)
{
	struct stat status;

	source_close(source);
	*source = (struct source){ .window = source->window,
				   .undecoded = source->undecoded };
	text_clear(&source->window);
	text_clear(&source->undecoded);
	if (strcmp(path, "-") != 0) {
		source->descriptor =
			open(path, O_RDONLY | O_CLOEXEC | O_NOCTTY);
		source->owned = source->descriptor >= 0;
	}
	if (source->descriptor < 0 || fstat(source->descriptor, &status) != 0) {
		fail(source, errno);
		return;
	}
	source->live = !S_ISREG(status.st_mode);
}

static bool is_readable(const struct source *source, int timeout_ms)
{
	struct pollfd wanted = { .fd = source->descriptor, .events = POLLIN };

	return poll(&wanted, 1, timeout_ms) > 0;
}

static void read_chunk(struct source *source, struct text *into)
{
	char *const room = text_room(into, CHUNK_BYTES);
	ssize_t size;

	if (!room) {
		fail(source, ENOMEM);
		return;
	}
	while ((size = read(source->descriptor, room, CHUNK_BYTES)) < 0) {
		if (errno == EAGAIN) {
			is_readable(source, -1);
		} else if (errno != EINTR) {
			fail(source, errno);
			return;
		}
	}
	text_advance(into, (size_t)size);
	source->ended = size == 0;
}

static void drop_front(struct text *text, size_t size)
{
	if (size == 0)
		return;
	memmove(text->bytes, text->bytes + size, text->length - size);
	text->length -= size;
}

static void decode(struct source *source)
{
	struct text *const raw = &source->undecoded;

	drop_front(raw, decode_wide(&source->window, source->encoding,
				    raw->bytes, raw->length));
	if (source->window.failed || raw->failed)
		fail(source, ENOMEM);
}

static void start(struct source *source)
{
	struct text *const window = &source->window;

	source->started = true;
	while (!source->ended && window->length < MARK_BYTES)
		read_chunk(source, window);
	source->encoding = encoding_detect(window->bytes, window->length);
	if (source->encoding != ENCODING_BYTES) {
		text_add_bytes(&source->undecoded, window->bytes,
			       window->length);
		text_clear(window);
		decode(source);
	}
	source->binary = binary_detect(window->bytes, window->length);
	if (source->binary) {
		text_clear(window);
		source->ended = true;
	}
}

static void fill(struct source *source)
{
	struct text *const window = &source->window;
	const size_t spent =
		(size_t)(source->kept_offset - source->window_offset);

	if (spent >= window->length / 2) {
		drop_front(window, spent);
		source->window_offset = source->kept_offset;
	}

	const size_t old = window->length;

	if (!source->started) {
		start(source);
	} else if (source->encoding == ENCODING_BYTES) {
		read_chunk(source, window);
	} else {
		read_chunk(source, &source->undecoded);
		decode(source);
	}
	if (!source->has_cr && window->length > old)
		source->has_cr =
			memchr(window->bytes + old, '\r', window->length - old);
}

static struct span at_hand(const struct source *source, uint64_t offset)
{
	const size_t skipped = (size_t)(offset - source->window_offset);

	return (struct span){ text_string(&source->window) + skipped,
			      source->window.length - skipped };
}

struct span source_bytes(struct source *source, uint64_t offset, size_t least)
{
	while (source->window_offset + source->window.length < offset + least &&
	       !source->ended)
		fill(source);
	return at_hand(source, offset);
}

/* In short stretches, so that a file with one kind of line end is not searched
 * to its end for the other. */
static const char *find_line_end(const struct source *source, const char *at,
				 const char *end)
{
	if (!source->has_cr)
		return memchr(at, '\n', (size_t)(end - at));
	while (at < end) {
		const size_t size =
			end - at < SCAN_BYTES ? (size_t)(end - at) : SCAN_BYTES;
		const char *const feed = memchr(at, '\n', size);
		const char *const cr =
			memchr(at, '\r', feed ? (size_t)(feed - at) : size);

		if (cr || feed)
			return cr ? cr : feed;
		at += size;
	}
	return NULL;
}

bool source_line(struct source *source, struct cursor *cursor,
		 struct span *line)
{
	struct span rest = source_bytes(source, cursor->offset, 1);
	const char *end;

	if (cursor->after_cr && rest.size && *rest.bytes == '\n')
		rest = source_bytes(source, ++cursor->offset, 1);
	cursor->after_cr = false;
	for (size_t seen = 0; !(end = find_line_end(source, rest.bytes + seen,
						    rest.bytes + rest.size));) {
		seen = rest.size;
		if (seen > MAX_LINE_BYTES) {
			source->overlong_line = cursor->line + 1;
			source->ended = true;
		}
		if (source->ended)
			break;
		rest = source_bytes(source, cursor->offset, seen + 1);
	}
	if (!end && (rest.size == 0 || source_failed(source)))
		return false;
	*line = (struct span){ rest.bytes,
			       end ? (size_t)(end - rest.bytes) : rest.size };
	cursor->offset += line->size + (end != NULL);
	cursor->after_cr = end && *end == '\r';
	cursor->line++;
	/* Files joined by cat have byte-order marks on later lines too. */
	while (line->size >= 3 && memcmp(line->bytes, "\xef\xbb\xbf", 3) == 0)
		*line = (struct span){ line->bytes + 3, line->size - 3 };
	return true;
}

bool source_is_ready(struct source *source, uint64_t offset, size_t size)
{
	while (source->live && !source->ended &&
	       at_hand(source, offset).size < size) {
		if (!source->started || !is_readable(source, 0))
			return false;
		fill(source);
	}
	return true;
}

bool source_failed(const struct source *source)
{
	return source->error || source->binary || source->overlong_line;
}

void source_report(const struct source *source, const char *path,
		   const struct reporter *reporter)
{
	if (source->error)
		report(reporter, SEVERITY_ERROR, path, 0, "cannot read: %s",
		       strerror(source->error));
	else if (source->binary)
		report(reporter, SEVERITY_ERROR, path, 0,
		       "this is %s, not a text table; %s", source->binary->name,
		       source->binary->advice);
	else if (source->overlong_line)
		report(reporter, SEVERITY_ERROR, path, source->overlong_line,
		       "the line is longer than the limit of %d MiB, so the "
		       "rest is not read; write one sample a row",
		       MAX_LINE_BYTES >> 20);
}

void source_close(struct source *source)
{
	if (source->owned)
		close(source->descriptor);
	source->owned = false;
	source->ended = true;
}

void source_release(struct source *source)
{
	source_close(source);
	text_release(&source->window);
	text_release(&source->undecoded);
}
