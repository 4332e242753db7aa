#include "io/number.h"

#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "num/array.h"

/* Every power of ten that a double holds exactly. */
enum { MAX_EXACT_POWER = 22 };
static const double powers_of_ten[MAX_EXACT_POWER + 1] = {
	1e0,  1e1,  1e2,  1e3,	1e4,  1e5,  1e6,  1e7,	1e8,  1e9,  1e10, 1e11,
	1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22,
};

static double times_power_of_ten(double value, long power)
{
	return power < 0 ? value / powers_of_ten[-power]
			 : value * powers_of_ten[power];
}

static bool is_digit(char character)
{
	return character >= '0' && character <= '9';
}

/* The sum wraps past 19 digits; callers then do not use it. */
static const char *scan_digits(const char *at, const char *end, uint64_t *sum)
{
	uint64_t value = *sum;

	for (; at != end; at++) {
		const uint64_t digit = (uint64_t)(unsigned char)*at - '0';

		if (digit > 9)
			break;
		value = value * 10 + digit;
	}
	*sum = value;
	return at;
}

/* An "e" with no digits after it is not part of the number. */
static const char *scan_exponent(const char *at, const char *end, long *power)
{
	if (*at != 'e' && *at != 'E')
		return at;

	const char *digit = at + 1;
	const bool negative = digit < end && *digit == '-';
	long exponent = 0;

	if (negative || (digit < end && *digit == '+'))
		digit++;
	if (digit == end || !is_digit(*digit))
		return at;
	for (; digit < end && is_digit(*digit); digit++)
		if (exponent < 100000)
			exponent = exponent * 10 + (*digit - '0');
	*power += negative ? -exponent : exponent;
	return digit;
}

/* Inlined, its buffer would slow every call of the quick way. */
NOT_INLINED static size_t scan_slowly(const char *bytes, size_t size,
				      double *value)
{
	char copy[400]; /* "%f" of the largest double fits */

	if (size >= sizeof copy)
		return 0;
	memcpy(copy, bytes, size);
	copy[size] = '\0';

	const double parsed = strtod(copy, NULL);

	if (!isfinite(parsed))
		return 0;
	*value = parsed;
	return size;
}

size_t number_scan(const char *bytes, size_t size, double *value)
{
	if (size == 0)
		return 0;

	const char *const end = bytes + size;
	const char *const first = bytes + (*bytes == '-' || *bytes == '+');
	uint64_t mantissa = 0;
	const char *at = scan_digits(first, end, &mantissa);
	long digits = at - first, power = 0;

	if (at < end && *at == '.') {
		const char *const fraction = at + 1;

		at = scan_digits(fraction, end, &mantissa);
		power = fraction - at;
		digits -= power;
	}
	if (digits == 0)
		return 0;
	if (at != end)
		size = (size_t)(scan_exponent(at, end, &power) - bytes);

	/* Clinger: two exact operands give a correctly rounded result. */
	if (digits > 19 || mantissa > UINT64_C(1) << 53 ||
	    labs(power) > MAX_EXACT_POWER)
		return scan_slowly(bytes, size, value);

	const double magnitude =
		times_power_of_ten((double)(int64_t)mantissa, power);

	*value = *bytes == '-' ? -magnitude : magnitude;
	return size;
}

bool number_parse(const char *bytes, size_t size, double *value)
{
	return size > 0 && number_scan(bytes, size, value) == size;
}

/* mantissa x 10^(exponent - digits + 1), with exactly `digits` digits. */
struct decimal {
	uint64_t mantissa;
	int exponent;
};

/* False when one rounded product cannot settle the last digit. */
static bool round_quickly(double magnitude, int digits, struct decimal *decimal)
{
	uint64_t bits;

	memcpy(&bits, &magnitude, sizeof bits);

	/* floor(log10(2) x the binary exponent): right, or one too low. */
	int exponent =
		(((int)(bits >> 52) - 1023) * 78913 + (400 << 18)) / (1 << 18) -
		400;

	if (digits > 12 || abs(digits - 1 - exponent) >= MAX_EXACT_POWER)
		return false;

	double scaled = times_power_of_ten(magnitude, digits - 1 - exponent);

	if (scaled >= powers_of_ten[digits])
		scaled = times_power_of_ten(magnitude, digits - 1 - ++exponent);

	const int64_t rounded = (int64_t)(scaled + 0.5);

	if (fabs(scaled - (double)rounded) > 0.499)
		return false;
	*decimal = (struct decimal){ (uint64_t)rounded, exponent };
	if ((double)rounded == powers_of_ten[digits])
		*decimal = (struct decimal){ (uint64_t)rounded / 10,
					     exponent + 1 };
	return true;
}

/* Write the last `count` digits before `end`, two at a time; returns the rest.
 */
static uint64_t write_digits(char *end, uint64_t value, int count)
{
	static const char pairs[] =
		"00010203040506070809101112131415161718192021222324"
		"25262728293031323334353637383940414243444546474849"
		"50515253545556575859606162636465666768697071727374"
		"75767778798081828384858687888990919293949596979899";

	for (; count >= 2; count -= 2, value /= 100)
		memcpy(end -= 2, &pairs[2 * (value % 100)], 2);
	if (count == 0)
		return value;
	end[-1] = (char)('0' + value % 10);
	return value / 10;
}

/* Write `count` digits, the last `decimals` of them behind a point, and drop
 * trailing zeroes of the fraction. Returns the end. */
static char *write_fixed(char *out, uint64_t mantissa, int count, int decimals)
{
	char *const point = out + count - decimals;
	char *end = out + count + 1;

	write_digits(point, write_digits(end, mantissa, decimals),
		     count - decimals);
	*point = '.';
	while (end[-1] == '0')
		end--;
	return end - 1 == point ? point : end;
}

size_t number_format(char buffer[NUMBER_SIZE], double value, int digits)
{
	struct decimal decimal;
	char *at = buffer;

	if (!isfinite(value) || value == 0) {
		if (value == 0)
			*at++ = '0';
		*at = '\0';
		return (size_t)(at - buffer);
	}
	if (!round_quickly(fabs(value), digits, &decimal))
		return (size_t)snprintf(buffer, NUMBER_SIZE, "%.*g",
					digits < 17 ? digits : 17, value);

	const int exponent = decimal.exponent;

	if (value < 0)
		*at++ = '-';
	if (exponent >= -4 && exponent < digits) {
		at = write_fixed(at, decimal.mantissa,
				 exponent < 0 ? digits - exponent : digits,
				 digits - 1 - exponent);
	} else {
		at = write_fixed(at, decimal.mantissa, digits, digits - 1);
		*at++ = 'e';
		*at++ = exponent < 0 ? '-' : '+';
		at = write_fixed(at, (uint64_t)abs(exponent), 2, 0);
	}
	*at = '\0';
	return (size_t)(at - buffer);
}

void text_add_number(struct text *text, double value, int digits)
{
	char *const room = text_room(text, NUMBER_SIZE);

	if (room)
		text_advance(text, number_format(room, value, digits));
}

static bool takes_prefix(const char *unit)
{
	static const char *const units[] = {
		"V",   "A",   "W",   "F",   "s",   "J",	  "Hz", "Ω",
		"V/s", "A/s", "V/K", "A/K", "W/K", "Ω/K", "F/V"
	};

	for (size_t k = 0; k < COUNT_OF(units); k++)
		if (strcmp(unit, units[k]) == 0)
			return true;
	return false;
}

void text_add_quantity(struct text *text, double value, const char *unit,
		       int digits)
{
	static const char *const prefixes[] = { "f", "p", "n", "µ", "m",
						"",  "k", "M", "G" };
	enum { NO_PREFIX = 5 };
	char rounded[NUMBER_SIZE];
	long step = 0;

	if (!isfinite(value)) {
		text_add_char(text, '-');
		return;
	}
	/* Round first, so that 999.96 W becomes 1.000 kW. */
	snprintf(rounded, sizeof rounded, "%.*e", digits - 1, value);

	long exponent = strtol(strchr(rounded, 'e') + 1, NULL, 10);
	const bool long_time = strcmp(unit, "s") == 0 && exponent > 0;

	if (takes_prefix(unit) && !long_time && exponent >= -15 &&
	    exponent < 12)
		step = (exponent + 15) / 3 - NO_PREFIX;
	exponent -= 3 * step;
	if (exponent < -4 || exponent > 8)
		text_add(text, rounded);
	else
		text_printf(text, "%.*f",
			    exponent < digits ? digits - 1 - (int)exponent : 0,
			    times_power_of_ten(value, -3 * step));
	if (*unit)
		text_printf(text, " %s%s", prefixes[NO_PREFIX + step], unit);
}
