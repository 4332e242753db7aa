#include "pv/flags.h"

#include <string.h>

#include "num/array.h"

static const struct {
	const char *name, *advice;
} table[] = {
#define FLAG(identifier, name, advice) { name, advice },
#include "pv/flags/all.def"
#undef FLAG
};

void flags_merge(struct flags *flags, const struct flags *more)
{
	for (size_t k = 0; k < COUNT_OF(flags->bits); k++)
		flags->bits[k] |= more->bits[k];
}

const char *flag_name(enum flag flag)
{
	return table[flag].name;
}

const char *flag_advice(enum flag flag)
{
	return table[flag].advice;
}

enum flag flag_named(const char *name, size_t length)
{
	enum flag flag = 0;

	while (flag < FLAG_COUNT &&
	       (strlen(table[flag].name) != length ||
		memcmp(table[flag].name, name, length) != 0))
		flag++;
	return flag;
}
