/* Dates and times as people and instruments write them. */
#ifndef IV_READ_DATES_H
#define IV_READ_DATES_H

#include "io/read/source.h"

enum date_order { DATE_ORDER_UNKNOWN, DATE_DMY, DATE_MDY, DATE_YMD };

/* Keeps a date that could not be turned into a timestamp. */
#define TAG_DATE_TEXT "date_text"

/* All zeroes is an unknown moment. */
struct moment {
	bool has_date, has_time, has_zone;
	bool ambiguous; /* there is a date, but its order is not certain */
	int year, month, day, hour, minute, second, offset_minutes;
	char fraction[8]; /* the digits after the point */
};

/* Add the date, the time or both that the text holds; false, and nothing is
 * added, if it holds anything else. *order settles 03/04/2024; if it is
 * unknown, a date such as 13/04/2024 sets it. */
bool moment_read(struct moment *moment, struct span text,
		 enum date_order *order);

/* Set a text to ISO 8601; empty if there is no date. */
void moment_write(struct text *text, const struct moment *moment);

/* The order that a name such as "Date (dd/mm/yyyy)" states. */
enum date_order date_order_stated(struct span name);

#endif
