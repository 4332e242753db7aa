/* The file of --bank: capacitance_F, count and, if known, voltage_V. */
#ifndef IVSIZE_BANK_FILE_H
#define IVSIZE_BANK_FILE_H

#include <stdbool.h>

#include "io/text.h"
#include "pv/bank.h"

/* All zeroes is no bank. */
struct bank_file {
	struct bank_row *rows;
	size_t count, capacity;
	double rating_v; /* the lowest; NAN if none is given */
	long *used;	 /* room for a choice */
};

/* False after a message. One bad row spoils the bank, since a choice from the
 * others would look right and not be. Release it either way. */
bool bank_file_read(struct bank_file *bank, const char *path);

/* The choice in `used`, as "2 x 860uF + 1 x 50uF", in the file's order. */
void bank_file_describe(const struct bank_file *bank, struct text *out);

void bank_file_release(struct bank_file *bank);

#endif
