#include "reserved.h"

#include <string.h>

#include "io/columns.h"
#include "io/sweep.h"
#include "num/array.h"

bool column_is_reserved(const char *name)
{
	static const char *const names[] = {
		"sweep", "time_s",   "voltage_V",  "current_A",	  "samples",
		"flags", TAG_SOURCE, COLUMN_EXTRA, TAG_TIMESTAMP,
	};

	for (size_t k = 0; k < COUNT_OF(names); k++)
		if (strcmp(name, names[k]) == 0)
			return true;
	return false;
}
