/* The warnings that travel with a sweep in its `flags` column. Each stage
 * lists its own in flags/, as FLAG(IDENTIFIER, name, advice). */
#ifndef IV_FLAGS_H
#define IV_FLAGS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum flag {
#define FLAG(identifier, name, advice) FLAG_##identifier,
#include "pv/flags/all.def"
#undef FLAG
	FLAG_COUNT
};

/* All zeroes is the empty set. */
struct flags {
	uint64_t bits[FLAG_COUNT / 64 + 1];
};

static inline void flags_set(struct flags *flags, enum flag flag)
{
	flags->bits[flag / 64] |= UINT64_C(1) << (flag % 64);
}

static inline void flags_clear(struct flags *flags, enum flag flag)
{
	flags->bits[flag / 64] &= ~(UINT64_C(1) << (flag % 64));
}

static inline bool flags_has(const struct flags *flags, enum flag flag)
{
	return (flags->bits[flag / 64] >> (flag % 64)) & 1;
}

void flags_merge(struct flags *flags, const struct flags *more);

const char *flag_name(enum flag flag);

/* What the flag means and what to do about it, in plain sentences. */
const char *flag_advice(enum flag flag);

/* FLAG_COUNT if the name is not one of ours. */
enum flag flag_named(const char *name, size_t length);

#endif
