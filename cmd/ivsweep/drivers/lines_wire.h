/* Finding a voltage and a current in what a home-made tracer prints. */
#ifndef IV_LINES_WIRE_H
#define IV_LINES_WIRE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Where the two stand among numbers that have no labels. All zeroes is
 * unknown; a heading such as "time,current (mA),voltage" fills it in. */
struct lines_layout {
	size_t voltage_column, current_column; /* from 1 */
	size_t column_count; /* of the heading; 0 if the user gave the above */
	double voltage_scale, current_scale;
	bool doubtful; /* the heading may have been a banner */
};

enum lines_kind {
	LINES_TEXT,
	LINES_SAMPLE,
	LINES_UNCLEAR, /* numbers, but nothing tells which is which */
	LINES_DAMAGED,
};

struct lines_reading {
	enum lines_kind kind;
	double voltage_v, current_a;
	/* A hash of the line's other words and its count of numbers: the same
	 * for a tracer's samples, and not for a banner that looks like one. */
	uint32_t shape;
};

struct lines_reading lines_parse(const char *text, struct lines_layout *layout);

#endif
