/* What is kept of a sweep: its results, and just enough samples to draw it. */
#ifndef IVPLOT_TRACE_H
#define IVPLOT_TRACE_H

#include "../options.h"
#include "path.h"
#include "pv/fit.h"

struct trace {
	struct sweep sweep; /* without its samples */
	size_t samples, samples_used;

	bool has_curve, is_split; /* split: `points` are the means of two */
	struct key_points points;
	double r_sc_ohm, r_oc_ohm, efficiency;
	size_t peak_count, steps;
	/* The peaks; or, if the curve is split, the rising and the falling one.
	 */
	const struct peak *marks;
	size_t mark_count;

	struct conditions conditions;
	struct timing timing;
	struct diagnosis diagnosis;
	struct diode expected; /* if diagnosis.expected is known */
	struct fit fit;	       /* not valid unless it was asked for */
	double thermal_v;

	/* Current against voltage. `falling` is empty unless the sweep runs
	 * both ways; `curve` is then its rising branch. */
	struct path curve, falling;
	struct path
		cloud; /* some of the samples, if those two are their means */
	struct path strays;		/* inrush and spikes */
	size_t stray_count, idle_count; /* idle: before and after the sweep */

	struct path voltage, current; /* against time, for that kind alone */
};

/* Working memory: start from all zeroes, and reuse it. */
struct trace_room {
	struct assessment assessment;
	struct curve samples, spare;
};

/* Assess a sweep as ivanalyze does. The trace takes over all of the sweep but
 * its samples, and is ended with sweep_release(&trace->sweep). */
void trace_make(struct trace *trace, struct pool *pool, struct sweep *sweep,
		struct trace_room *room, const struct plot_options *options);

void trace_room_release(struct trace_room *room);

/* The file that the sweep first came from; "" for standard input. */
const char *trace_file(const struct trace *trace);

bool trace_has_expected(const struct trace *trace);

/* The models' currents; each model must be there. */
double trace_fitted_a(const struct trace *trace, double voltage_v);
double trace_expected_a(const struct trace *trace, double voltage_v);

#endif
