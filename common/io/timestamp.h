/* ISO 8601 dates and times, and seconds since 1970-01-01T00:00:00Z. */
#ifndef IV_TIMESTAMP_H
#define IV_TIMESTAMP_H

#include <stdbool.h>

enum { TIMESTAMP_SIZE = 32, SECONDS_PER_DAY = 86400 };

/* Read 2024-06-21[T12:30[:05[.25]][Z|+02:00]]; a space may stand for the T.
 * A time with no zone counts as UTC. NAN if the text is anything else. */
double timestamp_parse(const char *string);

/* Whether such a text ends in Z or an offset. */
bool timestamp_has_zone(const char *string);

/* Write 2024-06-21T10:30:05Z, with milliseconds if there are any; or "" for
 * NAN and outside the years 0 to 9999. */
void timestamp_format(char buffer[TIMESTAMP_SIZE], double seconds);

bool date_is_valid(int year, int month, int day);

#endif
