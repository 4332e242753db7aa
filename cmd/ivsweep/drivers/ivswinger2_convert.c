#include "ivswinger2_convert.h"

#include <math.h>
#include <stdio.h>

#include "num/stats.h"

#define WEAK_COUNTS 200 /* below this, one count is over 0.5 % of Isc */
#define NOMINAL_REFERENCE_V 5.0
#define REFERENCE_TOLERANCE_V 1.0 /* a USB supply stays well within it */
#define ADC_STEPS 4096.0
#define BANDGAP_STEPS 1024.0
#define END_COUNTS 20.0	  /* the firmware stops below this current */
#define DROOP_LEAST 0.003 /* less may be noise */
#define DROOP_MOST 0.05	  /* more is no relay coil, but a wrong digit */
#define JUMP_SHARE 0.1	  /* of Isc; far above the noise of a real unit */
#define PROBE_LOST_C (-127.0)
#define PROBE_UNREAD_C 85.0
#define CELL_OVER_BACK_K 3.0 /* in full sun, on an open rack */

enum { BOUNCE_POINTS = 2, VOC_LEAST_COUNTS = 10 };

/* Places in the record, which counts in millionths where it needs to. */
enum {
	R1_OHM = 2,
	R2_OHM,
	RF_OHM,
	RG_OHM,
	SHUNT_UOHM,
	VOLTAGE_SLOPE,
	CURRENT_SLOPE,
	VOLTAGE_INTERCEPT_UV = 12,
	CURRENT_INTERCEPT_UA,
	BANDGAP_UV,
	RECORD_SIZE,
};

bool swinger_calibrate(struct swinger_unit *unit,
		       const struct swinger_eeprom *eeprom)
{
	double record[RECORD_SIZE] = {
		[R1_OHM] = 150000,     [R2_OHM] = 7500,
		[RF_OHM] = 75000,      [RG_OHM] = 1000,
		[SHUNT_UOHM] = 5000,   [VOLTAGE_SLOPE] = 1e6,
		[CURRENT_SLOPE] = 1e6,
	};

	for (size_t k = 0; k < eeprom->count && k < RECORD_SIZE; k++)
		record[k] = eeprom->values[k];
	for (size_t k = R2_OHM; k <= CURRENT_SLOPE; k++)
		if (record[k] < 1 || record[k] > 1e8)
			return false;
	unit->divider = 1 + record[R1_OHM] / record[R2_OHM];
	unit->amperes_per_volt = 1e6 / record[SHUNT_UOHM] /
				 (1 + record[RF_OHM] / record[RG_OHM]);
	unit->voltage = (struct scaling){ record[VOLTAGE_SLOPE] / 1e6,
					  record[VOLTAGE_INTERCEPT_UV] / 1e6 };
	unit->current = (struct scaling){ record[CURRENT_SLOPE] / 1e6,
					  record[CURRENT_INTERCEPT_UA] / 1e6 };
	unit->bandgap_v = record[BANDGAP_UV] / 1e6;
	return unit->divider >= 1 && unit->divider < 1e4 &&
	       fabs(unit->voltage.gain - 1) < 0.5 &&
	       fabs(unit->current.gain - 1) < 0.5 &&
	       fabs(unit->voltage.offset) < 10 &&
	       fabs(unit->current.offset) < 1 &&
	       (unit->bandgap_v == 0 || fabs(unit->bandgap_v - 1.1) < 0.3);
}

double swinger_amperes_per_count(const struct swinger_unit *unit)
{
	return NOMINAL_REFERENCE_V / ADC_STEPS * unit->amperes_per_volt *
	       unit->current.gain;
}

/* The supply, which is the converter's reference. NAN if a calibrated unit
 * should have measured it, and no believable value came. */
static double reference_v(const struct swinger_unit *unit,
			  const struct swinger_report *report)
{
	const bool too_old =
		unit->version && unit->version < SWINGER_VERSION(1, 4, 2);

	if (unit->bandgap_v == 0 || (too_old && isnan(report->bandgap)))
		return NOMINAL_REFERENCE_V;

	const double supply_v =
		unit->bandgap_v * BANDGAP_STEPS / greater(1, report->bandgap);

	return fabs(supply_v - NOMINAL_REFERENCE_V) < REFERENCE_TOLERANCE_V
		       ? supply_v
		       : NAN;
}

/* A relay's coil pulls the supply down during the charge, which raises the
 * counts of both channels. It shows as a tail beyond the Voc that was read
 * before. Returns the factor that undoes it. */
static double droop_factor(const struct swinger_report *report)
{
	const struct swinger_point *const last =
		&report->points[report->count - 1];
	const struct swinger_point *earlier = last;
	const double noise_counts =
		greater(2, DROOP_LEAST * report->voc.voltage);

	if (last->voltage <= report->voc.voltage + noise_counts)
		return 1;
	while (earlier > report->points &&
	       earlier->current - last->current < 0.1 * report->isc.current)
		earlier--;

	const double slope = (last->voltage - earlier->voltage) /
			     greater(earlier->current - last->current, 1);

	return report->voc.voltage / (last->voltage + slope * last->current);
}

/* A charge only lowers the current. Returns the last point that jumps above the
 * one before it, or 0: a relay's bounce if it is early, else a wrong digit. */
static size_t last_jump(const struct swinger_report *report)
{
	const double allowed = END_COUNTS + JUMP_SHARE * report->isc.current;
	size_t k = report->count - 1;

	while (k > 0 && report->points[k].current <=
				report->points[k - 1].current + allowed)
		k--;
	return k;
}

/* Thinning may drop the points nearest the end, the more so the fewer it may
 * keep; at the limit it is the sweep itself that stopped. */
static bool is_cut_short(const struct swinger_unit *unit,
			 const struct swinger_report *report)
{
	const struct swinger_point last = report->points[report->count - 1];
	const double end = greater(END_COUNTS, 2 * report->voc.current);
	const double thinning = (double)report->count < unit->point_limit
					? 5 / unit->point_limit
					: 0;

	/* Deep shade can take the current below the end long before Voc. */
	return last.current > end + (0.03 + thinning) * report->isc.current ||
	       last.voltage < 0.9 * report->voc.voltage;
}

static void set_flags(const struct swinger_unit *unit,
		      const struct swinger_report *report, struct flags *flags)
{
	if (report->voc.voltage == SWINGER_FULL_SCALE ||
	    report->points[report->count - 1].voltage == SWINGER_FULL_SCALE)
		flags_set(flags, FLAG_VOLTAGE_CLIPPED);
	for (size_t k = 0; k < report->count; k++)
		if (report->points[k].current == SWINGER_FULL_SCALE ||
		    report->isc.current == SWINGER_FULL_SCALE)
			flags_set(flags, FLAG_CURRENT_CLIPPED);
	if (is_cut_short(unit, report))
		flags_set(flags, FLAG_TRUNCATED);
	if (report->isc.current < WEAK_COUNTS)
		flags_set(flags, FLAG_WEAK_SIGNAL);
	if (report->sensor_warning)
		flags_set(flags, FLAG_SENSOR_FAULT);
}

/* The photodiode gives 64 counts a millivolt, and gains 0.16 % a kelvin; the
 * TMP36 beside it gives 16 counts a millivolt, and 10 mV/K from 500 mV. */
static double irradiance_wm2(const struct swinger_report *report,
			     const struct sweep_options *options)
{
	const double temp_c =
		known_or((report->photodiode_temp / 16 - 500) / 10, STC_TEMP_C);
	const double signal_mv = fabs(report->photodiode) / 64 *
				 (1 + 0.0016 * (temp_c - STC_TEMP_C));

	return signal_mv * (options->pyranometer_gain +
			    options->pyranometer_square * signal_mv);
}

static void add_probe(struct sweep *sweep, size_t index, double temp_c,
		      double light_wm2)
{
	char name[32];

	if (isnan(temp_c) || temp_c == PROBE_LOST_C ||
	    temp_c == PROBE_UNREAD_C) {
		flags_set(&sweep->flags, FLAG_SENSOR_FAULT);
		temp_c = NAN;
	}
	snprintf(name, sizeof name, "probe%d_temp_C", (int)index + 1);
	tags_set_number(&sweep->tags, index ? name : TAG_MODULE_TEMP, temp_c);
	if (index == 0)
		tags_set_number(
			&sweep->tags, TAG_CELL_TEMP,
			temp_c +
				CELL_OVER_BACK_K *
					known_or(light_wm2 / STC_IRRADIANCE_WM2,
						 1));
}

static void add_conditions(const struct swinger_unit *unit,
			   const struct swinger_report *report,
			   const struct sweep_options *options,
			   struct sweep *sweep)
{
	const double sensed_wm2 = irradiance_wm2(report, options);
	const double light_wm2 = known_or(
		tags_number(&options->tags, TAG_IRRADIANCE), sensed_wm2);

	if (unit->has_pyranometer || !isnan(sensed_wm2))
		tags_set_number(&sweep->tags, TAG_IRRADIANCE, sensed_wm2);
	for (size_t k = 0; k < SWINGER_PROBES_MOST; k++)
		if (k < unit->probe_count || !isnan(report->probes_c[k]))
			add_probe(sweep, k, report->probes_c[k], light_wm2);
}

static struct sample to_sample(const struct swinger_unit *unit,
			       const struct sweep_options *options,
			       struct swinger_point point, double supply_v)
{
	const double step_v = supply_v / ADC_STEPS;
	const double voltage_v = scaling_apply(
		unit->voltage, point.voltage * step_v * unit->divider);
	const double current_a = scaling_apply(
		unit->current, point.current * step_v * unit->amperes_per_volt);

	return (struct sample){ scaling_apply(options->voltage, voltage_v),
				scaling_apply(options->current, current_a),
				NAN };
}

enum swinger_verdict swinger_convert(const struct swinger_unit *unit,
				     const struct swinger_report *report,
				     const struct sweep_options *options,
				     struct sweep *sweep)
{
	struct curve *const curve = &sweep->curve;

	if (!swinger_report_is_whole(report))
		return SWINGER_DAMAGED;
	if (report->voc.voltage < VOC_LEAST_COUNTS && report->count == 1)
		return SWINGER_NO_MODULE;
	if (report->isc_timed_out || report->count == 1)
		return SWINGER_NO_CURRENT;

	const double supply_v = reference_v(unit, report);
	const double droop = droop_factor(report);
	const size_t first = last_jump(report);
	struct sample open = to_sample(unit, options, report->voc, supply_v);

	if (isnan(supply_v) || droop < 1 - DROOP_MOST || first > BOUNCE_POINTS)
		return SWINGER_DAMAGED;
	if (!curve_reserve(curve, report->count + 1))
		return SWINGER_NO_MEMORY;
	set_flags(unit, report, &sweep->flags);
	add_conditions(unit, report, options, sweep);

	const bool clipped = flags_has(&sweep->flags, FLAG_VOLTAGE_CLIPPED);

	/* The Isc line is no measured pair, so it gives no sample. */
	for (size_t k = first; k < report->count; k++)
		curve_append(curve, to_sample(unit, options, report->points[k],
					      supply_v * droop));
	open.current_a = 0;
	if (!clipped && !flags_has(&sweep->flags, FLAG_TRUNCATED))
		curve_append(curve, open);
	tags_set_number(&sweep->tags, TAG_VOC_PRE,
			clipped ? NAN : open.voltage_v);
	return SWINGER_MEASURED;
}
