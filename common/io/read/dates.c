#include "io/read/dates.h"

#include <math.h>
#include <stdlib.h>

#include "io/read/cell.h"
#include "io/read/words.h"
#include "io/timestamp.h"
#include "num/array.h"

enum { LONGEST_DATE = 80, SPREADSHEET_DAY_1970 = 25569 };

struct date_parser {
	const char *at;
	struct moment moment;
	int parts[3], digits[3], count, named_month;
	char separator;
};

static int take_number(struct date_parser *parser, int most_digits)
{
	int value = 0;

	for (; most_digits > 0 && is_ascii_digit(*parser->at); most_digits--)
		value = value * 10 + (*parser->at++ - '0');
	return value;
}

static bool take_before_digit(struct date_parser *parser, const char *marks)
{
	if (!*parser->at || !strchr(marks, *parser->at) ||
	    !is_ascii_digit(parser->at[1]))
		return false;
	parser->at++;
	return true;
}

/* 12:30:05.25, or 123005, 12-30-05 and 12_30_05 as file names have it. */
static bool take_time(struct date_parser *parser)
{
	struct moment *const moment = &parser->moment;

	moment->has_time = true;
	moment->hour = take_number(parser, 2);

	const char mark[] = {
		(char)(is_ascii_digit(*parser->at) ? '\0' : *parser->at), '\0'
	};

	if (!take_before_digit(parser, mark) && !is_ascii_digit(*parser->at))
		return false;
	moment->minute = take_number(parser, 2);
	if (take_before_digit(parser, mark) || is_ascii_digit(*parser->at))
		moment->second = take_number(parser, 2);
	if (take_before_digit(parser, ".,"))
		for (size_t k = 0; is_ascii_digit(*parser->at); parser->at++)
			if (k < 6)
				moment->fraction[k++] = *parser->at;
	return moment->hour < 24 && moment->minute < 60 && moment->second <= 60;
}

static bool take_offset(struct date_parser *parser)
{
	const int sign = *parser->at++ == '-' ? -1 : 1;
	const int hours = take_number(parser, 2);

	take_before_digit(parser, ":");

	const int minutes = take_number(parser, 2);

	if (take_before_digit(parser, ":"))
		take_number(parser, 2);
	parser->moment.has_zone = true;
	parser->moment.offset_minutes = sign * (60 * hours + minutes);
	return hours <= 14 && minutes < 60;
}

static void take_part(struct date_parser *parser, int digits)
{
	parser->digits[parser->count] = digits;
	parser->parts[parser->count++] = take_number(parser, digits);
}

static bool take_digits(struct date_parser *parser)
{
	const size_t digits = strspn(parser->at, "0123456789");
	const int wanted = parser->named_month ? 2 : 3;

	if (parser->at[digits] == ':' || parser->count >= wanted)
		return !parser->moment.has_time && take_time(parser);
	if (parser->count == 0 && (digits == 8 || digits == 14)) {
		take_part(parser, 4);
		take_part(parser, 2);
		take_part(parser, 2);
		return true;
	}
	if (digits > 4 || digits == 3)
		return false;
	take_part(parser, (int)digits);
	if (parser->count == 1)
		parser->separator = *parser->at;
	return true;
}

static int month_named(const char *word)
{
	static const char *const months[] = {
		"jan january januar enero ene janvier",
		"feb february februar febrero fevrier",
		"mar march marz mrz marzo mars",
		"apr april abril abr avril",
		"may mai mayo",
		"jun june juni junio juin",
		"jul july juli julio juillet",
		"aug august agosto ago aout",
		"sep sept september septiembre septembre",
		"oct october okt oktober octubre octobre",
		"nov november noviembre novembre",
		"dec december dez dezember dic diciembre decembre",
	};

	for (size_t k = 0; k < COUNT_OF(months); k++)
		if (word_in(word, months[k]))
			return (int)k + 1;
	return 0;
}

static bool is_in_word(char character)
{
	return is_ascii_letter(character) || (unsigned char)character >= 0x80;
}

static bool take_word(struct date_parser *parser)
{
	struct moment *const moment = &parser->moment;
	const char *const start = parser->at;
	struct words words;

	while (is_in_word(*parser->at))
		parser->at++;
	words_split(&words,
		    (struct span){ start, (size_t)(parser->at - start) });
	if (!words.count)
		return true;

	const char *const word = words.items[0].letters;

	if (month_named(word) && !parser->named_month)
		parser->named_month = month_named(word);
	else if (word_in(word, "am pm a p") && moment->has_time)
		moment->hour = moment->hour % 12 + (*word == 'p' ? 12 : 0);
	else if (word_in(word, "z utc gmt"))
		moment->has_zone = true;
	else /* Short words after the time are the names of zones. */
		return (moment->has_time && strlen(word) <= 4) ||
		       word_in(word, "t at de st nd rd th mon tue wed thu fri "
				     "sat sun monday tuesday wednesday "
				     "thursday friday saturday sunday");
	return true;
}

static bool take_all(struct date_parser *parser)
{
	bool valid = true;

	while (valid && *parser->at) {
		const char next = *parser->at;

		if (is_ascii_digit(next))
			valid = take_digits(parser);
		else if (is_in_word(next))
			valid = take_word(parser);
		else if ((next == '+' || next == '-') &&
			 parser->moment.has_time &&
			 is_ascii_digit(parser->at[1]) &&
			 (parser->count != 1 || parser->named_month))
			valid = take_offset(parser);
		else
			valid = strchr(" \t,;/.-_()[]\"", *parser->at++);
	}
	return valid;
}

static bool try_order(const struct date_parser *parser, enum date_order order,
		      struct moment *moment)
{
	const int year = order == DATE_YMD ? 0 : 2;
	const int month = order == DATE_MDY ? 0 : 1;
	const int day = 3 - year - month;
	int full_year = parser->parts[year];

	if (parser->digits[year] == 2)
		full_year += full_year < 70 ? 2000 : 1900;
	if (parser->digits[year] < 2 || full_year < 1900 ||
	    !date_is_valid(full_year, parser->parts[month], parser->parts[day]))
		return false;
	moment->year = full_year;
	moment->month = parser->parts[month];
	moment->day = parser->parts[day];
	moment->has_date = true;
	moment->ambiguous = false;
	return true;
}

static bool settle_named(struct date_parser *parser)
{
	if (parser->count != 2)
		return false;
	parser->parts[2] = parser->parts[1];
	parser->digits[2] = parser->digits[1];
	parser->parts[1] = parser->named_month;
	return try_order(parser, DATE_DMY, &parser->moment) ||
	       try_order(parser, DATE_YMD, &parser->moment);
}

static bool settle_numeric(struct date_parser *parser, enum date_order *order)
{
	struct moment *const moment = &parser->moment;
	enum date_order found = DATE_ORDER_UNKNOWN;
	int last = 0;

	if (*order && try_order(parser, *order, moment))
		return true;
	/* Wherever dates have dots, the day comes first. */
	if (parser->separator == '.' && try_order(parser, DATE_DMY, moment))
		return true;
	for (enum date_order tried = DATE_DMY; tried <= DATE_YMD; tried++) {
		if (!try_order(parser, tried, moment))
			continue;

		const int date = (moment->year * 100 + moment->month) * 100 +
				 moment->day;

		if (found && date != last) {
			moment->has_date = false;
			moment->ambiguous = true;
			return true;
		}
		found = tried;
		last = date;
	}
	if (!*order && found != DATE_YMD && moment->day != moment->month)
		*order = found;
	return found != DATE_ORDER_UNKNOWN;
}

static void merge(struct moment *moment, const struct moment *more)
{
	const struct moment date =
		more->has_date || more->ambiguous ? *more : *moment;

	if (more->has_time)
		*moment = *more;
	moment->has_date = date.has_date;
	moment->ambiguous = date.ambiguous;
	moment->year = date.year;
	moment->month = date.month;
	moment->day = date.day;
}

static bool read_words(struct moment *moment, const char *string,
		       enum date_order *order)
{
	struct date_parser parser = { .at = string };
	bool valid = take_all(&parser);

	if (parser.named_month)
		valid = valid && settle_named(&parser);
	else if (parser.count)
		valid = valid && parser.count == 3 &&
			settle_numeric(&parser, order);
	else
		valid = valid && parser.moment.has_time;
	if (valid)
		merge(moment, &parser.moment);
	return valid;
}

/* Unix time in seconds or milliseconds, or a spreadsheet's day number. */
static bool read_serial(struct moment *moment, double number)
{
	const bool days = number > 30000 && number < 70000;
	const double seconds =
		days ? round((number - SPREADSHEET_DAY_1970) * SECONDS_PER_DAY)
		     : number / (number > 1e11 ? 1000 : 1);
	enum date_order order = DATE_YMD;
	char iso[TIMESTAMP_SIZE];

	if (!(seconds > 3e8 && seconds < 4e9))
		return false;
	timestamp_format(iso, seconds);
	if (days)
		iso[number == floor(number) ? 10 : 19] = '\0';
	return read_words(moment, iso, &order);
}

bool moment_read(struct moment *moment, struct span text,
		 enum date_order *order)
{
	char string[LONGEST_DATE];
	double number;

	if (text.size == 0 || text.size >= sizeof string)
		return false;
	if (cell_number(text, MARK_UNKNOWN, &number) &&
	    read_serial(moment, number))
		return true;
	memcpy(string, text.bytes, text.size);
	string[text.size] = '\0';
	return read_words(moment, string, order);
}

void moment_write(struct text *text, const struct moment *moment)
{
	const int offset = abs(moment->offset_minutes);

	text_clear(text);
	if (!moment->has_date)
		return;
	text_printf(text, "%04d-%02d-%02d", moment->year, moment->month,
		    moment->day);
	if (!moment->has_time)
		return;
	text_printf(text, "T%02d:%02d:%02d%s%s", moment->hour, moment->minute,
		    moment->second, *moment->fraction ? "." : "",
		    moment->fraction);
	if (offset)
		text_printf(text, "%c%02d:%02d",
			    moment->offset_minutes < 0 ? '-' : '+', offset / 60,
			    offset % 60);
	else if (moment->has_zone)
		text_add_char(text, 'Z');
}

enum date_order date_order_stated(struct span name)
{
	struct words words;

	words_split(&words, name);
	for (size_t k = 0; k + 1 < words.count; k++) {
		const char *const first = words.items[k].letters;
		const char *const second = words.items[k + 1].letters;

		if (word_in(first, "yy yyyy") && word_in(second, "mm"))
			return DATE_YMD;
		if (word_in(first, "dd tt") && word_in(second, "mm"))
			return DATE_DMY;
		if (word_in(first, "mm") && word_in(second, "dd"))
			return DATE_MDY;
	}
	return DATE_ORDER_UNKNOWN;
}
