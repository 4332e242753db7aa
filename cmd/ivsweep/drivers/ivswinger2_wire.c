#include "ivswinger2_wire.h"

#include <math.h>
#include <string.h>

#include "io/number.h"
#include "num/array.h"

#define EEPROM_MARKER 123456.789
enum { EEPROM_STRIDE = 4, WHOLE_DIGITS_MOST = 9 };

/* '%' is a whole number, '~' a decimal one and '*' the rest of the line. */
static const struct {
	const char *pattern;
	enum swinger_kind kind;
} patterns[] = {
	{ "% CH0:% CH1:%", SWINGER_POINT },
	{ "IV Swinger2 sketch version %.%.%*", SWINGER_BANNER },
	{ "Ready", SWINGER_READY },
	{ "Waiting for go message or config message", SWINGER_PROMPT },
	{ "Waiting for go message*", SWINGER_OLD_PROMPT },
	{ "Config processed", SWINGER_PROCESSED },
	{ "Config not processed", SWINGER_NOT_PROCESSED },
	{ "ERROR:*", SWINGER_ERROR },
	{ "EEPROM addr: % value: ~", SWINGER_EEPROM },
	{ "MAX_IV_POINTS: % max_iv_points: %", SWINGER_CAPACITY },
	{ "ROM code of DS18B20 temp sensor #% is *", SWINGER_HAS_PROBE },
	{ "ADS1115-based pyranometer is SUPPORTED", SWINGER_HAS_PYRANOMETER },
	{ "Bandgap total ADC: % iterations: %", SWINGER_BANDGAP },
	{ "Polling for stable Isc timed out", SWINGER_ISC_TIMEOUT },
	{ "Temperature at sensor #% is ~ degrees Celsius", SWINGER_PROBE },
	{ "ADS1115 (pyranometer photodiode) raw value: ~", SWINGER_PHOTODIODE },
	{ "ADS1115 (pyranometer temp sensor) raw value: ~",
	  SWINGER_PHOTODIODE_TEMP },
	/* The firmware forgets to end this warning's line. */
	{ "WARNING: TMP36 pyranometer temp sensor not stable"
	  "ADS1115 (pyranometer photodiode) raw value: ~",
	  SWINGER_PHOTODIODE_ALONE },
	{ "WARNING: TMP36 *", SWINGER_SENSOR_WARNING },
	{ "WARNING: pyranometer *", SWINGER_SENSOR_WARNING },
	{ "Isc CH0:% CH1:%", SWINGER_ISC },
	{ "Voc CH0:% CH1:%", SWINGER_VOC },
	{ "Number of recorded points: %", SWINGER_POINT_COUNT },
	{ "Output complete", SWINGER_COMPLETE },
};

/* The length of the text that one character of a pattern stands for, or 0. */
static size_t match_one(char wanted, const char *text, double **value)
{
	const size_t digits = strspn(text, "0123456789");

	if (wanted == ' ')
		return strspn(text, " ");
	if (wanted == '%')
		return digits > WHOLE_DIGITS_MOST
			       ? 0
			       : number_scan(text, digits, (*value)++);
	if (wanted == '~')
		return number_scan(text, strspn(text, "-.0123456789"),
				   (*value)++);
	return *text == wanted;
}

static bool matches(const char *pattern, const char *text, double *values)
{
	for (; *pattern && *pattern != '*'; pattern++) {
		const size_t length = match_one(*pattern, text, &values);

		if (!length)
			return false;
		text += length;
	}
	return *pattern == '*' || !text[strspn(text, " ")];
}

struct swinger_line swinger_parse(const char *text)
{
	struct swinger_line line = { SWINGER_OTHER, { 0 } };
	/* A reset leaves stray bytes in front of the banner. */
	const char *const banner = strstr(text, "IV Swinger2 sketch");

	for (size_t k = 0; k < COUNT_OF(patterns) && !line.kind; k++)
		if (matches(patterns[k].pattern, banner ? banner : text,
			    line.values))
			line.kind = patterns[k].kind;
	return line;
}

void swinger_eeprom_take(struct swinger_eeprom *eeprom,
			 const struct swinger_line *line)
{
	if (eeprom->count < SWINGER_EEPROM_MOST &&
	    line->values[0] == (double)(EEPROM_STRIDE * eeprom->count))
		eeprom->values[eeprom->count++] = line->values[1];
	else
		eeprom->damaged = true;
}

bool swinger_eeprom_is_whole(const struct swinger_eeprom *eeprom)
{
	if (eeprom->damaged || eeprom->count == 0)
		return !eeprom->damaged;
	return fabs(eeprom->values[0] - EEPROM_MARKER) < 0.01 &&
	       eeprom->values[1] + 2 == (double)eeprom->count;
}

void swinger_report_begin(struct swinger_report *report)
{
	*report = (struct swinger_report){ .isc = { NAN, NAN },
					   .voc = { NAN, NAN },
					   .stated_count = NAN,
					   .bandgap = NAN,
					   .photodiode = NAN,
					   .photodiode_temp = NAN };
	for (size_t k = 0; k < SWINGER_PROBES_MOST; k++)
		report->probes_c[k] = NAN;
}

/* A value that comes twice means that two sweeps have run together. */
static bool set_once(struct swinger_report *report, double *target,
		     double value)
{
	const bool first = isnan(*target) && !isnan(value);

	report->damaged |= !first;
	if (first)
		*target = value;
	return first;
}

static bool set_pair(struct swinger_report *report, struct swinger_point *pair,
		     const double counts[2])
{
	report->damaged |= counts[0] > SWINGER_FULL_SCALE ||
			   counts[1] > SWINGER_FULL_SCALE;
	pair->current = counts[1];
	return set_once(report, &pair->voltage, counts[0]);
}

/* The firmware numbers its points, and never lets their voltage fall. */
static bool add_point(struct swinger_report *report, const double values[3])
{
	const size_t count = report->count;

	if (count == SWINGER_POINTS_MOST) {
		report->damaged = true;
		return false;
	}
	report->damaged |=
		values[0] != (double)count ||
		(count > 0 && values[1] < report->points[count - 1].voltage);
	report->points[count].voltage = NAN;
	return set_pair(report, &report->points[report->count++], values + 1);
}

bool swinger_report_take(struct swinger_report *report,
			 const struct swinger_line *line)
{
	const double *const values = line->values;

	report->isc_timed_out |= line->kind == SWINGER_ISC_TIMEOUT;
	report->sensor_warning |= line->kind == SWINGER_SENSOR_WARNING ||
				  line->kind == SWINGER_PHOTODIODE_ALONE;
	switch (line->kind) {
	case SWINGER_POINT:
		return add_point(report, values);
	case SWINGER_ISC:
		return set_pair(report, &report->isc, values);
	case SWINGER_VOC:
		return set_pair(report, &report->voc, values);
	case SWINGER_POINT_COUNT:
		return set_once(report, &report->stated_count, values[0]);
	case SWINGER_BANDGAP:
		return set_once(report, &report->bandgap,
				values[1] > 0 ? values[0] / values[1] : NAN);
	case SWINGER_PHOTODIODE:
	case SWINGER_PHOTODIODE_ALONE:
		return set_once(report, &report->photodiode, values[0]);
	case SWINGER_PHOTODIODE_TEMP:
		return set_once(report, &report->photodiode_temp, values[0]);
	case SWINGER_PROBE:
		return values[0] >= 1 && values[0] <= SWINGER_PROBES_MOST &&
		       set_once(report, &report->probes_c[(int)values[0] - 1],
				values[1]);
	default:
		return false;
	}
}

bool swinger_report_is_whole(const struct swinger_report *report)
{
	return !report->damaged && report->count > 0 &&
	       report->stated_count == (double)report->count &&
	       !isnan(report->isc.current) && !isnan(report->voc.voltage);
}
