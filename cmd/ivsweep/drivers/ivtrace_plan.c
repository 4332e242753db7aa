#include "ivtrace_plan.h"

#include <math.h>

#include "num/stats.h"
#include "pv/sizing.h"

#define DEFAULT_WINDOW_S 0.1
#define DEFAULT_SAMPLES 200.0
#define CAPACITANCE_TOLERANCE 0.2 /* as that of the capacitors themselves */

static bool bank_has(const struct wire_description *device, double wanted_f)
{
	long counts[WIRE_GROUPS_MOST];
	const double nearest_f =
		bank_choose(device->groups, device->group_count, wanted_f,
			    ROUND_NEAREST, counts);

	if (fabs(nearest_f / wanted_f - 1) <= CAPACITANCE_TOLERANCE)
		return true;
	diag("--capacitance %g F: the nearest in the tracer's bank is %g F; "
	     "give that, or leave the choice to ivsweep",
	     wanted_f, nearest_f);
	return false;
}

bool plan_is_possible(const struct wire_description *device,
		      const struct sweep_options *options)
{
	const double samples = greater((double)options->samples, 2);
	const double shortest_s = (samples - 1) * device->period_s;

	if (samples > device->samples || shortest_s > device->window_s)
		diag("--samples %ld: the tracer takes %g at most",
		     options->samples,
		     lesser(device->samples,
			    floor(device->window_s / device->period_s) + 1));
	else if (options->time_s < shortest_s * (1 - 1e-9) ||
		 options->time_s > device->window_s)
		diag("--time %g s: the tracer needs from %g s to %g s for %g "
		     "samples",
		     options->time_s, shortest_s, device->window_s, samples);
	else
		return isnan(options->capacitance_f) ||
		       bank_has(device, options->capacitance_f);
	return false;
}

double plan_pace_sf(const struct wire_description *device, double isc_a,
		    double voc_v)
{
	return 1 / sizing_capacitance_f(isc_a, voc_v - device->precharge_v, 1);
}

static void plan_sampling(struct sweep_plan *plan,
			  const struct wire_description *device,
			  const struct sweep_options *options, double window_s)
{
	const double least_us = ceil(1e6 * device->period_s - 1e-6);
	const double room_s = known_or(options->time_s, device->window_s);
	const double samples =
		options->samples ? (double)options->samples
				 : clamp(floor(1e6 * room_s / least_us) + 1, 2,
					 lesser(DEFAULT_SAMPLES,
						floor(device->samples)));

	plan->samples = lround(samples);
	plan->period_us = lround(greater(
		floor(1e6 * lesser(window_s, device->window_s) / (samples - 1)),
		least_us));
}

bool plan_make(struct sweep_plan *plan, const struct wire_description *device,
	       const struct sweep_options *options, double pace_sf)
{
	const bool fixed = !isnan(options->capacitance_f);

	/* First the window that the device can give, to size the bank for. */
	plan_sampling(plan, device, options,
		      known_or(options->time_s, DEFAULT_WINDOW_S));
	plan->capacitance_f = bank_choose(
		device->groups, device->group_count,
		fixed ? options->capacitance_f : plan_window_s(plan) / pace_sf,
		fixed ? ROUND_NEAREST : ROUND_DOWN, plan->counts);
	if (isnan(plan->capacitance_f))
		return false;
	if (isnan(options->time_s))
		plan_sampling(plan, device, options,
			      pace_sf * plan->capacitance_f);
	return true;
}

double plan_window_s(const struct sweep_plan *plan)
{
	return 1e-6 * (double)plan->period_us * (double)(plan->samples - 1);
}
