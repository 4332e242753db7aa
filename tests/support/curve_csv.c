/* Apart from truth.c, which the benchmark links without Criterion. */
#include "support/run.h"
#include "support/truth.h"

const char *curve_as_csv(const struct curve *curve)
{
	bool timed = curve_is_timed(curve);
	struct text csv = { 0 };

	text_printf(&csv, "%svoltage_V,current_A\n", timed ? "time_s," : "");
	for (size_t k = 0; k < curve->count; k++) {
		const struct sample *s = &curve->samples[k];

		if (timed)
			text_printf(&csv, "%.12g,", s->time_s);
		text_printf(&csv, "%.12g,%.12g\n", s->voltage_v, s->current_a);
	}
	return kept(csv.bytes);
}
