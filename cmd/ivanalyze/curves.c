#include "curves.h"

#include "num/array.h"
#include "num/stats.h"
#include "pv/dynamics.h"

enum { DIRECTION, CONDUCTANCE, MEASURED_CONDUCTANCE, CHANNELS };

/* `values` holds the channels one after another. */
static void attach_channels(struct stream *stream, struct channel *channels,
			    const double *values, size_t count)
{
	static const char *const names[CHANNELS] = { "direction",
						     "conductance_S",
						     "measured_conductance_S" };

	for (size_t k = 0; k < CHANNELS; k++)
		channels[k] =
			(struct channel){ names[k],
					  values ? values + k * count : NULL };
	stream->channels = channels;
	stream->channel_count = CHANNELS;
}

void write_curves_header(struct text *out, struct stream stream,
			 const struct analyze_settings *settings)
{
	struct channel channels[CHANNELS];

	if (settings->hysteresis)
		attach_channels(&stream, channels, NULL, 0);
	stream_write_header(out, &stream);
}

static double conductance_s(const struct curve *curve,
			    const struct branch *branch, size_t index,
			    double noise_v)
{
	const struct sample change =
		branch_change(curve, branch, index, noise_v);

	return change.current_a / change.voltage_v;
}

static void fill_channels(double *values, const struct findings *findings,
			  const struct curve *written)
{
	const struct analysis *const analysis = &findings->assessment.analysis;
	const struct sequence *const sequence = &analysis->sequence;
	const double noise_v = known_or(findings->assessment.hysteresis.noise_v,
					analysis->scale.noise_v);
	const size_t count = written->count;

	for (size_t k = 0; k < CHANNELS * count; k++)
		values[k] = NAN;
	for (size_t b = 0; b < sequence->branch_count; b++) {
		const struct branch *const branch = &sequence->branches[b];

		for (size_t k = branch->first;
		     k < branch->first + branch->count; k++) {
			values[DIRECTION * count + k] = branch->rising ? 1 : -1;
			values[CONDUCTANCE * count + k] =
				conductance_s(written, branch, k, noise_v);
			values[MEASURED_CONDUCTANCE * count + k] =
				conductance_s(&sequence->curve, branch, k,
					      noise_v);
		}
	}
}

/* Every sample of the sequence is kept, so that the branches line up. */
static bool write_branches(struct text *out, struct stream stream,
			   struct sweep *sweep, struct findings *findings)
{
	const struct curve *const curve =
		findings->is_at_rest
			? &findings->at_rest
			: &findings->assessment.analysis.sequence.curve;
	double *const values =
		array_reserve(findings->channels, &findings->channel_capacity,
			      CHANNELS * curve->count, sizeof *values);
	struct channel channels[CHANNELS];

	if (values)
		findings->channels = values;
	if (!values || !curve_copy(&sweep->curve, curve))
		return false;
	if (findings->is_at_rest) {
		flags_clear(&sweep->flags, FLAG_HYSTERESIS);
		flags_set(&sweep->flags, FLAG_CAPACITANCE_REMOVED);
	}
	fill_channels(values, findings, curve);
	attach_channels(&stream, channels, values, curve->count);
	stream_write_sweep(out, &stream, sweep);
	return true;
}

bool write_cleaned_curve(struct text *out, struct stream stream,
			 const struct analyze_settings *settings,
			 struct sweep *sweep, struct findings *findings)
{
	const struct analysis *const analysis = &findings->assessment.analysis;

	if (settings->hysteresis)
		return write_branches(out, stream, sweep, findings);
	/* What is no curve to us is converted as it is. */
	if (analysis->has_curve && !analysis_samples(analysis, &sweep->curve))
		return false;
	/* The lead-in is gone, but not what it told. */
	if (!isnan(analysis->sequence.open_v) &&
	    isnan(tags_number(&sweep->tags, TAG_VOC_PRE)))
		tags_set_number(&sweep->tags, TAG_VOC_PRE,
				analysis->sequence.open_v);
	stream_write_sweep(out, &stream, sweep);
	return true;
}
