/* What the firmware of an IV Swinger 2 prints. It sends no checksums, so every
 * line must match in full, and a record must be complete to count. */
#ifndef IV_IVSWINGER2_WIRE_H
#define IV_IVSWINGER2_WIRE_H

#include <stdbool.h>
#include <stddef.h>

enum {
	SWINGER_FULL_SCALE = 4095,
	SWINGER_POINTS_MOST = 1024, /* the firmware keeps 275 */
	SWINGER_PROBES_MOST = 4,
	SWINGER_EEPROM_MOST = 256, /* floats in an ATmega328P */
};

#define SWINGER_VERSION(major, minor, patch)                                   \
	((major)*10000 + (minor)*100 + (patch))

enum swinger_kind {
	SWINGER_OTHER,
	SWINGER_BANNER, /* major, minor, patch */
	SWINGER_READY,
	SWINGER_PROMPT,	    /* commands are allowed from now on */
	SWINGER_OLD_PROMPT, /* any line would start a sweep */
	SWINGER_PROCESSED,
	SWINGER_NOT_PROCESSED,
	SWINGER_ERROR,
	SWINGER_EEPROM,	  /* address, value */
	SWINGER_CAPACITY, /* of points, and the limit in force */
	SWINGER_HAS_PROBE,
	SWINGER_HAS_PYRANOMETER,
	SWINGER_BANDGAP, /* total, iterations */
	SWINGER_ISC_TIMEOUT,
	SWINGER_PROBE, /* number, degrees Celsius */
	SWINGER_PHOTODIODE,
	SWINGER_PHOTODIODE_ALONE, /* its thermometer was unsteady */
	SWINGER_PHOTODIODE_TEMP,
	SWINGER_SENSOR_WARNING,
	SWINGER_ISC,   /* voltage, current */
	SWINGER_POINT, /* index, voltage, current */
	SWINGER_VOC,   /* voltage, noise floor of the current */
	SWINGER_POINT_COUNT,
	SWINGER_COMPLETE,
};

struct swinger_line {
	enum swinger_kind kind;
	double values[3];
};

struct swinger_line swinger_parse(const char *text);

/* The answer to DUMP_EEPROM. All zeroes is a blank one. */
struct swinger_eeprom {
	double values[SWINGER_EEPROM_MOST];
	size_t count;
	bool damaged;
};

void swinger_eeprom_take(struct swinger_eeprom *eeprom,
			 const struct swinger_line *line);
bool swinger_eeprom_is_whole(const struct swinger_eeprom *eeprom);

struct swinger_point {
	double voltage, current; /* in counts */
};

/* The answer to Go. What was not reported is NAN. */
struct swinger_report {
	struct swinger_point points[SWINGER_POINTS_MOST], isc, voc;
	size_t count;
	double stated_count, bandgap; /* the mean reading, of 1024 */
	double probes_c[SWINGER_PROBES_MOST], photodiode, photodiode_temp;
	bool isc_timed_out, sensor_warning, damaged;
};

void swinger_report_begin(struct swinger_report *report);

/* True if the line added to the report, which it can do only so many times. */
bool swinger_report_take(struct swinger_report *report,
			 const struct swinger_line *line);
bool swinger_report_is_whole(const struct swinger_report *report);

#endif
