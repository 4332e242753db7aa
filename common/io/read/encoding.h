/* Telling text from other files, and turning it into UTF-8. */
#ifndef IV_READ_ENCODING_H
#define IV_READ_ENCODING_H

#include <stddef.h>

#include "io/text.h"

enum encoding {
	ENCODING_BYTES, /* UTF-8, with stray bytes taken as Windows-1252 */
	ENCODING_UTF16LE,
	ENCODING_UTF16BE,
	ENCODING_UTF32LE,
	ENCODING_UTF32BE,
};

struct binary_kind {
	const char *name, *advice;
	bool may_hold_curves; /* unlike a picture, say */
};

/* Both judge by the start of a file. NULL means text. */
enum encoding encoding_detect(const char *bytes, size_t size);
const struct binary_kind *binary_detect(const char *bytes, size_t size);

const char *encoding_name(enum encoding encoding);

/* Add the whole characters of UTF-16 or UTF-32; returns the bytes used. */
size_t decode_wide(struct text *out, enum encoding encoding, const char *bytes,
		   size_t size);

/* Add ENCODING_BYTES as valid UTF-8 with no NUL in it. */
void decode_bytes(struct text *out, const char *bytes, size_t size);

#endif
