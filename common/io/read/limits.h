/* What bounds the reader's time and memory; ivtrace-csv(5) states them. */
#ifndef IV_READ_LIMITS_H
#define IV_READ_LIMITS_H

enum {
	MAX_LINE_BYTES = 16 << 20,
	MAX_TEXT_BYTES = 64 << 10, /* of a carried value */
	MAX_QUOTED_LINES = 100,	   /* of one field */
	MAX_COLUMNS = 20000,
	MAX_TAGS = 1000,
	MAX_PREAMBLE_LINES = 20000,
	MAX_PREAMBLE_BYTES = 8 << 20,
	MAX_SAMPLES = 5000000, /* of a sweep, or of those side by side */
	MAX_ROW_MESSAGES = 20, /* for one file; further ones are counted */
};

/* Instruments write 9.9e37 for a reading that is out of range. */
#define LARGEST_READING 1e30

#endif
