/* The lines of a file or pipe, with as much looking ahead as a caller needs.
 * It never asks for bytes beyond the line that is wanted. */
#ifndef IV_READ_SOURCE_H
#define IV_READ_SOURCE_H

#include <stdbool.h>
#include <stdint.h>

#include "io/read/encoding.h"
#include "io/reporter.h"

/* Bytes that belong to someone else. */
struct span {
	const char *bytes;
	size_t size;
};

/* A place between two lines. Copy it to look ahead. */
struct cursor {
	uint64_t offset;
	long line;     /* the number of the line before it */
	bool after_cr; /* so that a line feed here ends no line */
};

/* All zeroes is a closed source. Its memory serves one file after another. */
struct source {
	int descriptor;
	bool owned, live, started, ended, has_cr;
	enum encoding encoding;
	struct text window, undecoded;
	uint64_t window_offset, kept_offset;

	/* Why it ended early. */
	int error;
	long overlong_line;
	const struct binary_kind *binary;
};

/* "-" is standard input. A failure shows as an early end. */
void source_open(struct source *source, const char *path);

/* Get the line at the cursor, without its end, and move the cursor past it.
 * The bytes last until the next call. False at the end. */
bool source_line(struct source *source, struct cursor *cursor,
		 struct span *line);

/* The bytes at hand from an offset on, after waiting for `least` of them. */
struct span source_bytes(struct source *source, uint64_t offset, size_t least);

/* Promise not to go back before this offset. */
static inline void source_forget(struct source *source, uint64_t offset)
{
	source->kept_offset = offset;
}

/* Whether so many bytes, or the end, can be had without waiting. */
bool source_is_ready(struct source *source, uint64_t offset, size_t size);

/* Whether it ended early, and the error that says why. */
bool source_failed(const struct source *source);
void source_report(const struct source *source, const char *path,
		   const struct reporter *reporter);

void source_close(struct source *source);
void source_release(struct source *source);

#endif
