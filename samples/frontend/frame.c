#include "frame.h"

enum { CHECK_DIGITS = 4, SEAL_SIZE = 1 + CHECK_DIGITS };

/* CRC-16 with the polynomial 0x1021, from 0xFFFF, as four hex digits. */
static void write_check(char digits[CHECK_DIGITS], const char *text,
			size_t length)
{
	uint16_t crc = 0xFFFF;

	for (size_t k = 0; k < length; k++) {
		crc ^= (uint16_t)((unsigned)(uint8_t)text[k] << 8);
		for (int bit = 0; bit < 8; bit++)
			crc = (uint16_t)((unsigned)crc << 1 ^
					 (crc & 0x8000U ? 0x1021U : 0));
	}
	for (int k = CHECK_DIGITS; k-- > 0; crc >>= 4)
		digits[k] = "0123456789ABCDEF"[crc & 0xF];
}

static bool is_sealed(const char *text, size_t length)
{
	char digits[CHECK_DIGITS];

	if (length <= SEAL_SIZE || text[length - SEAL_SIZE] != '*')
		return false;
	write_check(digits, text, length - SEAL_SIZE);
	for (size_t k = 0; k < CHECK_DIGITS; k++)
		if (digits[k] != text[length - CHECK_DIGITS + k])
			return false;
	return true;
}

bool frame_receive(struct frame *frame, char byte)
{
	if (byte != '\n' && byte != '\r') {
		if (frame->length < FRAME_MOST)
			frame->text[frame->length++] = byte;
		else
			frame->overflowed = true;
		return false;
	}

	const bool good =
		!frame->overflowed && is_sealed(frame->text, frame->length);

	frame->text[good ? frame->length - SEAL_SIZE : 0] = '\0';
	frame->length = 0;
	frame->overflowed = false;
	return good;
}

bool frame_take_number(const char **at, int32_t *number)
{
	int digits = 0;

	for (*number = 0; **at >= '0' && **at <= '9'; ++*at) {
		if (++digits > 9)
			return false;
		*number = 10 * *number + (**at - '0');
	}
	return digits > 0;
}

/* What follows the prefix, or NULL if the text does not start with it. */
static const char *after(const char *text, const char *prefix)
{
	while (*prefix)
		if (*text++ != *prefix++)
			return NULL;
	return text;
}

bool frame_take_word(const char **at, const char *word)
{
	const char *const end = after(*at, word);

	if (!end || (*end && *end != ' '))
		return false;
	*at = end;
	return true;
}

const char *frame_find(const char *fields, const char *name)
{
	for (; *fields; fields++) {
		const char *const end =
			*fields == ' ' ? after(fields + 1, name) : NULL;

		if (end && *end == '=')
			return end + 1;
	}
	return NULL;
}

void frame_add(struct frame *frame, const char *text)
{
	while (*text && frame->length < FRAME_MOST - SEAL_SIZE)
		frame->text[frame->length++] = *text++;
}

void frame_add_number(struct frame *frame, int32_t number, int decimals)
{
	char digits[sizeof "-0.2147483648"];
	char *at = digits + sizeof digits - 1;
	uint32_t rest = number < 0 ? 0 - (uint32_t)number : (uint32_t)number;

	for (; decimals > 0 && rest % 10 == 0; decimals--)
		rest /= 10;
	*at = '\0';
	for (int place = 0; rest || place <= decimals; place++, rest /= 10) {
		if (place == decimals && place > 0)
			*--at = '.';
		*--at = (char)('0' + rest % 10);
	}
	if (number < 0)
		*--at = '-';
	frame_add(frame, at);
}

void frame_seal(struct frame *frame)
{
	char *const seal = frame->text + frame->length;

	seal[0] = '*';
	write_check(seal + 1, frame->text, frame->length);
	seal[SEAL_SIZE] = '\n';
	frame->length += SEAL_SIZE + 1;
}
