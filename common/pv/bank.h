/* Choosing the units of a switched bank of parallel capacitors. */
#ifndef IV_BANK_H
#define IV_BANK_H

#include <stddef.h>

/* `count` units of one size, from 1 pF up and 1000 F in all at most. */
struct bank_row {
	double capacitance_f;
	long count;
};

/* Where no combination is on the side asked for, the nearest is taken. */
enum rounding { ROUND_NEAREST, ROUND_DOWN, ROUND_UP };

/* The best sum of at least one unit, exactly; of equal sums, the one with the
 * fewest units. used[k] gets the number to switch in from rows[k]. NAN if the
 * bank is empty, or has so many unrelated sizes (over 40) that memory ends. */
double bank_choose(const struct bank_row *rows, size_t row_count,
		   double wanted_f, enum rounding rounding, long *used);

#endif
