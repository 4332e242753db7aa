#include "simulator.h"

#include <stdlib.h>

#include "cli/array_options.h"
#include "cli/default_module.h"
#include "loads.h"
#include "num/random.h"
#include "num/stats.h"

/* The full scale of an ADC whose range is not given, over Isc or Voc. */
#define DEFAULT_HEADROOM 1.25

/* It reads from -range to range, in steps of range / 2^bits. */
struct adc_channel {
	double noise, range, step; /* INFINITY and 0 for an ideal one */
	enum flag clipped;
};

struct simulator {
	struct recording recording;
	struct adc_channel voltage, current;
	struct random random;
	struct tags tags;
	double voc_v;
};

static struct adc_channel adc_channel(const struct simulator_options *options,
				      double signal, double range,
				      enum flag clipped)
{
	const int bits = (int)options->adc_bits;

	range = known_or(range, bits ? DEFAULT_HEADROOM * signal : INFINITY);
	return (struct adc_channel){
		.noise = known_or(options->noise, 0) * signal,
		.range = range,
		.step = bits ? ldexp(range, -bits) : 0,
		.clipped = clipped,
	};
}

static double adc_read(const struct adc_channel *channel, double value,
		       struct random *random, struct flags *flags)
{
	if (channel->noise > 0)
		value += channel->noise * random_normal(random);
	if (fabs(value) > channel->range) {
		flags_set(flags, channel->clipped);
		return copysign(channel->range, value);
	}
	return channel->step > 0 ? round(value / channel->step) * channel->step
				 : value;
}

static void set_tags(struct simulator *simulator,
		     const struct array_layout *layout)
{
	const struct recording *const recording = &simulator->recording;
	const struct generator *const generator = layout->generator;
	const double area_m2 = generator->datasheet.area_m2 *
			       (double)generator->series *
			       (double)generator->parallel;
	struct tags *const tags = &simulator->tags;

	/* In uneven light, a sensor in the open would read the brightest. */
	tags_set_number(tags, TAG_IRRADIANCE, array_brightest_wm2(layout));
	tags_set_number(tags, TAG_CELL_TEMP, layout->cell_temp_c);
	tags_set_number(tags, TAG_VOC_PRE, simulator->voc_v);
	tags_set_number(tags, TAG_CAPACITANCE, recording->capacitance_f);
	if (!isnan(area_m2))
		tags_set_number(tags, TAG_AREA, area_m2);
	if (!isnan(recording->discharge_time_s)) {
		tags_set_number(tags, "charge_time_s",
				recording->charge_time_s);
		tags_set_number(tags, "discharge_time_s",
				recording->discharge_time_s);
	}
	tags_set(tags, TAG_SOURCE, SOURCE_SIMULATED);
}

static enum status prepare(struct simulator *simulator,
			   const struct simulator_options *options,
			   const struct array_layout *layout)
{
	struct solar_array array;
	enum status status = STATUS_FAILED;

	if (solar_array_build(&array, layout))
		status = record_sweep(&simulator->recording, &array, options);
	else
		diag("out of memory");
	simulator->voc_v = array.voc_v;
	simulator->voltage =
		adc_channel(options, array.voc_v, options->voltage_range_v,
			    FLAG_VOLTAGE_CLIPPED);
	simulator->current =
		adc_channel(options, array.isc_a, options->current_range_a,
			    FLAG_CURRENT_CLIPPED);
	simulator->random = random_seeded((uint64_t)options->seed);
	set_tags(simulator, layout);
	solar_array_release(&array);
	return status;
}

struct simulator *simulator_open(const struct simulator_options *options,
				 const struct generator_options *generator,
				 double capacitance_f, double time_s,
				 long samples, enum status *status)
{
	struct generator resolved;
	struct array_layout layout = {
		.generator = &resolved,
		.breakdown_v = known_or(options->breakdown_v, 0),
		.no_bypass = options->no_bypass,
	};

	*status = simulated_generator(generator, &resolved);
	if (*status != STATUS_OK)
		return NULL;
	*status = STATUS_USAGE;
	if (samples == 1) {
		diag("--samples 1 makes no curve; give at least 2");
		return NULL;
	}
	if (!simulator_options_check(options, capacitance_f, time_s) ||
	    !capacitance_resolve(&options->cell_capacitance,
				 &layout.capacitance) ||
	    !light_resolve(&layout, &options->irradiance_wm2,
			   options->cell_temp_c))
		return NULL;

	struct simulator *const simulator = calloc(1, sizeof *simulator);

	if (!simulator) {
		diag("out of memory");
		*status = STATUS_FAILED;
		return NULL;
	}
	simulator->recording =
		(struct recording){ .capacitance_f = capacitance_f,
				    .time_s = time_s,
				    .samples = (size_t)samples };
	*status = prepare(simulator, options, &layout);
	if (*status == STATUS_OK)
		return simulator;
	simulator_close(simulator);
	return NULL;
}

bool simulator_sweep(struct simulator *simulator, struct sweep *sweep)
{
	struct random *const random = &simulator->random;

	if (!curve_copy(&sweep->curve, &simulator->recording.curve))
		return false;
	for (size_t k = 0; k < sweep->curve.count; k++) {
		struct sample *const sample = &sweep->curve.samples[k];

		sample->voltage_v =
			adc_read(&simulator->voltage, sample->voltage_v, random,
				 &sweep->flags);
		sample->current_a =
			adc_read(&simulator->current, sample->current_a, random,
				 &sweep->flags);
	}
	tags_merge(&sweep->tags, &simulator->tags);

	/* Voc is read at leisure, so it has no noise; but it can clip. */
	if (simulator->voc_v > simulator->voltage.range)
		tags_set_number(&sweep->tags, TAG_VOC_PRE, NAN);
	if (!isnan(simulator->recording.discharge_time_s))
		flags_set(&sweep->flags, FLAG_WITH_DISCHARGE);
	return !sweep_failed(sweep);
}

void simulator_close(struct simulator *simulator)
{
	if (!simulator)
		return;
	curve_release(&simulator->recording.curve);
	tags_release(&simulator->tags);
	free(simulator);
}
