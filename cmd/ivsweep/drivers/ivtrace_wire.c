#include "ivtrace_wire.h"

#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "../reserved.h"
#include "io/number.h"

#define LETTERS "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz"
#define DIGITS "0123456789"

enum { SEAL_SIZE = sizeof "*FFFF" };

/* CRC-16 with the polynomial 0x1021, from 0xFFFF, a byte at a time. It is
 * written apart from the device's, so that each checks the other. */
static void make_seal(char seal[SEAL_SIZE], const char *bytes, size_t size)
{
	unsigned crc = 0xFFFF;

	for (size_t k = 0; k < size; k++) {
		unsigned top = (crc >> 8) ^ (uint8_t)bytes[k];

		top ^= top >> 4;
		crc = (crc << 8 ^ top << 12 ^ top << 5 ^ top) & 0xFFFF;
	}
	snprintf(seal, SEAL_SIZE, "*%04X", crc);
}

void wire_add_request(struct text *out, long id, const char *request)
{
	char seal[SEAL_SIZE];

	/* This ends any noise that the device has taken for a line's start. */
	text_add_char(out, '\n');

	const size_t start = out->length;

	text_printf(out, "%ld %s", id, request);
	make_seal(seal, text_string(out) + start, out->length - start);
	text_printf(out, "%s\n", seal);
}

static bool within(double value, double least, double most)
{
	return value >= least && value <= most;
}

bool wire_description_is_usable(const struct wire_description *description)
{
	const struct wire_description *const d = description;

	return within(d->simulated, 0, 1) && within(d->strings, 1, 1e9) &&
	       d->rated_v > 0 && d->rated_a > 0 && d->range_v > 0 &&
	       d->range_a > 0 && d->interlock_v > 0 && d->empty_v > 0 &&
	       within(d->precharge_v, -d->rated_v, 0) &&
	       within(d->samples, 2, 1e9) && within(d->period_s, 1e-6, 600) &&
	       within(d->window_s, d->period_s, 600) &&
	       within(d->patience_s, 0, 600) && d->group_count > 0;
}

/* The value of NAME= among fields that each follow a space, or NULL. */
static const char *find_field(const char *fields, const char *name)
{
	const size_t length = strlen(name);

	while ((fields = strchr(fields, ' ')))
		if (strncmp(++fields, name, length) == 0 &&
		    fields[length] == '=')
			return fields + length + 1;
	return NULL;
}

static double value_at(const char *text)
{
	double value;

	return text && number_parse(text, strcspn(text, " *"), &value) ? value
								       : NAN;
}

static double number_field(const char *fields, const char *name)
{
	return value_at(find_field(fields, name));
}

/* Copy a name that is followed by one of `ends`; false if there is none. */
static bool copy_name(char name[WIRE_NAME_SIZE], const char *text,
		      const char *ends)
{
	const size_t length = text ? strspn(text, LETTERS DIGITS "_") : 0;

	if (!length || length >= WIRE_NAME_SIZE || !strchr(LETTERS, *text) ||
	    !strchr(ends, text[length]))
		return false;
	memcpy(name, text, length);
	name[length] = '\0';
	return true;
}

static bool take_sample(struct wire_answer *answer, const char *fields)
{
	const struct curve *const curve = &answer->curve;
	const struct sample sample = { number_field(fields, "v"),
				       number_field(fields, "i"),
				       number_field(fields, "t") };

	return !isnan(sample.voltage_v) && !isnan(sample.current_a) &&
	       (curve->count ? sample.time_s >
				       curve->samples[curve->count - 1].time_s
			     : sample.time_s >= 0) &&
	       curve->count < WIRE_SAMPLES_MOST &&
	       curve_append(&answer->curve, sample);
}

static bool take_group(struct wire_description *description, const char *fields)
{
	const double capacitance_f = number_field(fields, "capacitance_F");
	const double count = number_field(fields, "count");

	if (description->group_count == WIRE_GROUPS_MOST ||
	    !within(capacitance_f, 1e-9, 50) ||
	    !within(count, 1, WIRE_GROUP_COUNT_MOST) ||
	    capacitance_f * count > 50)
		return false;
	description->groups[description->group_count++] =
		(struct bank_row){ capacitance_f, (long)count };
	return true;
}

static bool take_channel(struct wire_answer *answer, const char *name_text,
			 const char *ends, double value)
{
	char name[WIRE_NAME_SIZE];

	if (!copy_name(name, name_text, ends) || column_is_reserved(name) ||
	    answer->channels.count == WIRE_CHANNELS_MOST)
		return false;
	tags_set_number(&answer->channels, name, value);
	return !answer->channels.failed;
}

static bool take_reading(struct wire_answer *answer, const char *fields)
{
	const char *const equals = strchr(fields, '=');

	return equals &&
	       take_channel(answer, fields + 1, "=", value_at(equals + 1));
}

static void take_limits(struct wire_description *description, const char *word,
			const char *fields)
{
	if (strcmp(word, "DEVICE") == 0) {
		description->protocol = number_field(fields, "protocol");
		description->simulated = number_field(fields, "simulated");
		description->strings = number_field(fields, "strings");
	} else if (strcmp(word, "RATING") == 0) {
		description->rated_v = number_field(fields, "voltage_V");
		description->rated_a = number_field(fields, "current_A");
		description->interlock_v = number_field(fields, "interlock_V");
		description->empty_v = number_field(fields, "empty_V");
		description->precharge_v = number_field(fields, "precharge_V");
	} else if (strcmp(word, "RANGE") == 0) {
		description->range_v = number_field(fields, "voltage_V");
		description->range_a = number_field(fields, "current_A");
	} else if (strcmp(word, "TIMING") == 0) {
		description->samples = number_field(fields, "samples");
		description->period_s = number_field(fields, "period_s");
		description->window_s = number_field(fields, "window_s");
		description->patience_s = number_field(fields, "patience_s");
	}
}

static enum wire_progress take_end(struct wire_answer *answer, bool failed,
				   const char *fields)
{
	if (failed &&
	    !copy_name(answer->error, find_field(fields, "code"), " *"))
		answer->damaged = true;
	answer->voltage_v = number_field(fields, "voltage_V");
	answer->current_a = number_field(fields, "current_A");
	answer->capacitor_v = number_field(fields, "capacitor_V");
	return WIRE_ENDED;
}

/* Words and fields that we do not know belong to later devices. */
static enum wire_progress take_words(struct wire_answer *answer,
				     const char *word, const char *fields)
{
	if (strcmp(word, "OK") == 0 || strcmp(word, "ERROR") == 0)
		return take_end(answer, *word == 'E', fields);
	if (strcmp(word, "BUSY") == 0)
		return WIRE_BUSY;
	if (strcmp(word, "SAMPLE") == 0) {
		if (take_sample(answer, fields))
			return WIRE_SAMPLE;
		answer->damaged = true;
	} else if (strcmp(word, "GROUP") == 0) {
		answer->damaged |= !take_group(&answer->description, fields);
	} else if (strcmp(word, "CHANNEL") == 0) {
		answer->damaged |= !take_channel(
			answer, find_field(fields, "name"), " *", NAN);
	} else if (strcmp(word, "READING") == 0) {
		answer->damaged |= !take_reading(answer, fields);
	} else {
		take_limits(&answer->description, word, fields);
	}
	return WIRE_OTHER;
}

void wire_answer_begin(struct wire_answer *answer, long id)
{
	*answer = (struct wire_answer){
		.id = id,
		.voltage_v = NAN,
		.current_a = NAN,
		.capacitor_v = NAN,
		.description = { NAN, NAN, NAN, NAN, NAN, NAN, NAN, NAN, NAN,
				 NAN, NAN, NAN, NAN, NAN, .group_count = 0 },
		.channels = answer->channels,
		.curve = answer->curve,
	};
	tags_clear(&answer->channels);
	answer->curve.count = 0;
}

/* A number and the space after it; -1 if the text is anything else. */
static long take_count(const char **at)
{
	const char *const start = *at;
	const size_t length = strspn(start, DIGITS);

	if (length == 0 || length > 9 || start[length] != ' ')
		return -1;
	*at += length + 1;
	return strtol(start, NULL, 10);
}

enum wire_progress wire_answer_take(struct wire_answer *answer,
				    const char *line)
{
	const size_t length = strcspn(line, "*");
	char seal[SEAL_SIZE], word[WIRE_NAME_SIZE];

	make_seal(seal, line, length);
	if (strcmp(line + length, seal) != 0 || take_count(&line) != answer->id)
		return WIRE_IGNORED;

	const long index = take_count(&line);

	if (index < answer->next_index || !copy_name(word, line, " *"))
		return WIRE_IGNORED;
	answer->damaged |= index > answer->next_index;
	answer->next_index = index + 1;
	return take_words(answer, word, line + strlen(word));
}

void wire_answer_release(struct wire_answer *answer)
{
	tags_release(&answer->channels);
	curve_release(&answer->curve);
}
