#include "calendar.h"

#include <math.h>
#include <stdio.h>

#include "io/timestamp.h"
#include "num/array.h"

#define MINUTE 60.0
#define HOUR 3600.0
#define DAY 86400.0
#define MONTH (30.436875 * DAY)
#define YEAR (12 * MONTH)

/* Where the fields of 2024-06-21T10:30:05 end. */
enum { TO_YEAR = 4, TO_MONTH = 7, TO_DAY = 10, TO_MINUTE = 16, TO_SECOND = 19 };

static double round_step(double least_s)
{
	static const double steps[] = {
		1,	     2,		  5,	      10,	  15,
		30,	     MINUTE,	  2 * MINUTE, 5 * MINUTE, 10 * MINUTE,
		15 * MINUTE, 30 * MINUTE, HOUR,	      2 * HOUR,	  3 * HOUR,
		6 * HOUR,    12 * HOUR,	  DAY,	      2 * DAY,	  4 * DAY,
		7 * DAY,     14 * DAY,	  MONTH,      2 * MONTH,  3 * MONTH,
		6 * MONTH,   YEAR,	  2 * YEAR,   5 * YEAR,
	};

	for (size_t k = 0; k < COUNT_OF(steps); k++)
		if (steps[k] >= least_s)
			return steps[k];
	return 10 * YEAR * ceil(least_s / (10 * YEAR));
}

/* Months differ in length, so a multiple of the mean one is moved to the start
 * of the month that is nearest. */
static double tick_time(double index, double step_s)
{
	char stamp[TIMESTAMP_SIZE];

	if (step_s < MONTH)
		return index * step_s;
	timestamp_format(stamp, index * step_s + MONTH / 2);
	snprintf(stamp + TO_MONTH, sizeof stamp - TO_MONTH, "-01");
	return timestamp_parse(stamp);
}

static const char *tick_words(struct pool *pool, double at, double step_s,
			      bool is_one_day)
{
	const int end = step_s >= YEAR	   ? TO_YEAR
			: step_s >= MONTH  ? TO_MONTH
			: step_s >= DAY	   ? TO_DAY
			: step_s >= MINUTE ? TO_MINUTE
					   : TO_SECOND;
	char stamp[TIMESTAMP_SIZE] = { 0 };

	timestamp_format(stamp, at);
	if (end <= TO_DAY)
		return pool_printf(pool, "%.*s", end, stamp);
	if (!is_one_day && fmod(at, DAY) == 0)
		return pool_printf(pool, "%.*s", TO_DAY, stamp);
	return pool_printf(pool, "%.*s", end - TO_DAY - 1, stamp + TO_DAY + 1);
}

void calendar_divide(struct axis *axis, struct pool *pool, double intervals)
{
	const double step_s = round_step((axis->high - axis->low) / intervals);
	const double first = floor(axis->low / step_s) - 1;
	const size_t most = (size_t)(ceil(axis->high / step_s) - first) + 2;
	const bool is_one_day =
		floor(axis->low / DAY) == floor(axis->high / DAY);
	char day[TIMESTAMP_SIZE];

	axis->ticks = pool_array(pool, most, sizeof *axis->ticks);
	axis->tick_count = 0;
	for (size_t k = 0; k < most; k++) {
		const double at = tick_time(first + (double)k, step_s);

		if (at >= axis->low && at <= axis->high)
			axis->ticks[axis->tick_count++] =
				(struct tick){ at, tick_words(pool, at, step_s,
							      is_one_day) };
	}
	timestamp_format(day, axis->low);
	if (is_one_day)
		axis->title = pool_printf(pool, "%s on %.*s", axis->title,
					  TO_DAY, day);
}
