/* Any samples, through the analysis, the fits and the capacitance. Each pair
 * of bytes moves the pen, so that small changes give curve-like inputs. */
#include <stdint.h>
#include <stdlib.h>

#include "pv/dynamics.h"
#include "pv/fit.h"
#include "pv/hysteresis.h"
#include "pv/timing.h"

enum { MOST_SAMPLES = 300 };

static void draw(struct curve *curve, const uint8_t *data, size_t size)
{
	static const double units[] = { 1, 1e-3, 1e-170, 1e170 };
	const double unit_v = units[data[0] & 3],
		     unit_a = units[data[0] >> 2 & 3];
	struct sample pen = { 0, 1000, data[0] & 16 ? 0 : NAN };

	curve->count = 0;
	for (size_t k = 1; k + 1 < size && curve->count < MOST_SAMPLES;
	     k += 2) {
		const double across = (int8_t)data[k],
			     down = (int8_t)data[k + 1];

		pen.voltage_v += across * fabs(across) / 16;
		pen.current_a -= down * fabs(down) / 16;
		pen.time_s += data[k] % 3;
		curve_append(curve, (struct sample){ pen.voltage_v * unit_v,
						     pen.current_a * unit_a,
						     pen.time_s });
	}
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	static struct curve curve;
	static struct analysis analysis;
	static struct hysteresis hysteresis;
	struct cell_capacitance capacitance, error;

	if (size == 0)
		return 0;
	draw(&curve, data, size);
	if (!analyse(&analysis, &curve, data[0] & 32 ? 900 : NAN,
		     &(struct flags){ 0 }) ||
	    !hysteresis_resolve(&hysteresis, &analysis))
		abort();

	const struct key_points *points = &analysis.points;

	if (points->pmp_w <= 0 || points->isc_a <= 0 || points->voc_v <= 0)
		abort();
	timing_assess(&analysis, NAN, NAN);
	fit_curve(&analysis, (struct fit_request){ FIT_SINGLE,
						   data[0] & 64 ? FIT_WEIGHTED
								: FIT_IMPLICIT,
						   NAN });
	if (analysis.has_curve && analysis.sequence.timed &&
	    capacitance_measure(&analysis, analysis.scale.noise_v, 0,
				&capacitance, &error)) {
		capacitance.lifetime_s = 1;
		capacitance_remove(&analysis, analysis.scale.noise_v,
				   &capacitance, 0, &curve);
	}
	return 0;
}
