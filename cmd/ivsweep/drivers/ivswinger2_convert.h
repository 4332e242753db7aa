/* From the counts of an IV Swinger 2 to a judged sweep in volts and amperes. */
#ifndef IV_IVSWINGER2_CONVERT_H
#define IV_IVSWINGER2_CONVERT_H

#include "../options.h"
#include "io/sweep.h"
#include "ivswinger2_wire.h"

/* What the handshake tells of one tracer. */
struct swinger_unit {
	long version;			  /* 0 if the banner was missed */
	double point_limit;		  /* of one sweep */
	double divider, amperes_per_volt; /* at the converter's input */
	struct scaling voltage, current;
	double bandgap_v; /* 0 if it is not calibrated */
	size_t probe_count;
	bool has_pyranometer;
};

/* Take the values that a whole record holds, and the design's for the rest.
 * False if no tracer could have them. */
bool swinger_calibrate(struct swinger_unit *unit,
		       const struct swinger_eeprom *eeprom);

double swinger_amperes_per_count(const struct swinger_unit *unit);

enum swinger_verdict {
	SWINGER_MEASURED, /* though perhaps flagged */
	SWINGER_NO_MODULE,
	SWINGER_NO_CURRENT,
	SWINGER_DAMAGED,
	SWINGER_NO_MEMORY,
};

enum swinger_verdict swinger_convert(const struct swinger_unit *unit,
				     const struct swinger_report *report,
				     const struct sweep_options *options,
				     struct sweep *sweep);

#endif
