#include "flaws.h"

#include "num/array.h"

enum outcome flaws_report(const char *place, const struct sweep *sweep)
{
	static const enum flag flaws[] = {
		FLAG_VOLTAGE_CLIPPED,	  FLAG_CURRENT_CLIPPED,
		FLAG_TRUNCATED,		  FLAG_CAPACITOR_TOO_LARGE,
		FLAG_CAPACITOR_TOO_SMALL,
	};
	enum outcome outcome = OUTCOME_GOOD;

	for (size_t k = 0; k < COUNT_OF(flaws); k++) {
		if (!flags_has(&sweep->flags, flaws[k]))
			continue;
		diag_at(place, 0, "the sweep is flagged %s: %s",
			flag_name(flaws[k]), flag_advice(flaws[k]));
		outcome = OUTCOME_FAILED;
	}
	return outcome;
}
