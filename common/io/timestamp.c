#include "io/timestamp.h"

#include <math.h>
#include <stdio.h>
#include <string.h>
#include <time.h>

#define YEAR_0_S (-62167219200.0)
#define YEAR_10000_S 253402300800.0

bool date_is_valid(int year, int month, int day)
{
	static const int days[] = { 31, 28, 31, 30, 31, 30,
				    31, 31, 30, 31, 30, 31 };
	const bool leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);

	return year >= 0 && year <= 9999 && month >= 1 && month <= 12 &&
	       day >= 1 && day <= days[month - 1] + (month == 2 && leap);
}

/* Years are counted from March, which puts the leap day last, and from one
 * 400-year cycle before year 0, which keeps them positive. */
static long day_number(int year, int month, int day)
{
	const long years = year + 400 - (month < 3);
	const long months = (month + 9) % 12;

	return 365 * years + years / 4 - years / 100 + years / 400 +
	       (153 * months + 2) / 5 + day;
}

static bool take(const char **at, char character)
{
	if (**at != character)
		return false;
	++*at;
	return true;
}

static bool take_digits(const char **at, int count, int *value)
{
	for (*value = 0; count > 0; count--, ++*at) {
		if (**at < '0' || **at > '9')
			return false;
		*value = *value * 10 + (**at - '0');
	}
	return true;
}

static double take_time_s(const char **at)
{
	int hour, minute, second = 0, digit;
	double fraction = 0, place = 1;

	if (!take_digits(at, 2, &hour) || !take(at, ':') ||
	    !take_digits(at, 2, &minute) ||
	    (take(at, ':') && !take_digits(at, 2, &second)) || hour > 24 ||
	    minute > 59 || second > 60)
		return NAN;
	if (take(at, '.') || take(at, ','))
		while (take_digits(at, 1, &digit)) {
			place /= 10;
			fraction += digit * place;
		}
	return hour * 3600 + minute * 60 + second + fraction;
}

static double take_offset_s(const char **at)
{
	const bool west = take(at, '-');
	int hours, minutes = 0;

	if (!west && !take(at, '+')) {
		take(at, 'Z');
		return 0;
	}
	if (!take_digits(at, 2, &hours) ||
	    ((take(at, ':') || **at) && !take_digits(at, 2, &minutes)) ||
	    hours > 23 || minutes > 59)
		return NAN;
	return (west ? -60 : 60) * (hours * 60 + minutes);
}

double timestamp_parse(const char *string)
{
	const char *at = string;
	int year, month, day;

	if (!at || !take_digits(&at, 4, &year) || !take(&at, '-') ||
	    !take_digits(&at, 2, &month) || !take(&at, '-') ||
	    !take_digits(&at, 2, &day) || !date_is_valid(year, month, day))
		return NAN;

	double seconds = (double)(day_number(year, month, day) -
				  day_number(1970, 1, 1)) *
			 SECONDS_PER_DAY;

	if (take(&at, 'T') || take(&at, ' ')) {
		seconds += take_time_s(&at);
		seconds -= take_offset_s(&at);
	}
	return *at ? NAN : seconds;
}

bool timestamp_has_zone(const char *string)
{
	const char *const time = strchr(string, ':');

	return time && strpbrk(time, "Z+-");
}

void timestamp_format(char buffer[TIMESTAMP_SIZE], double seconds)
{
	const double milliseconds = round(seconds * 1000);
	const double whole = floor(milliseconds / 1000);
	struct tm parts;

	*buffer = '\0';
	if (!(whole >= YEAR_0_S && whole < YEAR_10000_S) ||
	    !gmtime_r(&(time_t){ (time_t)whole }, &parts))
		return;

	const int fraction = (int)(milliseconds - whole * 1000);
	size_t size = (size_t)snprintf(buffer, TIMESTAMP_SIZE, "%04d",
				       parts.tm_year + 1900);

	size += strftime(buffer + size, TIMESTAMP_SIZE - size,
			 "-%m-%dT%H:%M:%S", &parts);
	snprintf(buffer + size, TIMESTAMP_SIZE - size,
		 fraction ? ".%03dZ" : "Z", fraction);
}
