/* The lines of ivtrace-protocol(7), as the device reads and writes them. */
#ifndef IV_FRAME_H
#define IV_FRAME_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { FRAME_MOST = 160 }; /* characters, without the line's end */

struct frame {
	char text[FRAME_MOST + 1];
	size_t length;
	bool overflowed;
};

/* Collect a line. True when the byte ends one whose checksum is right; `text`
 * then holds it, without the checksum, until the next call. */
bool frame_receive(struct frame *frame, char byte);

/* Read a number of at most nine digits and pass over it. */
bool frame_take_number(const char **at, int32_t *number);

/* Pass over `word` if the text goes on with it, up to a space or its end. */
bool frame_take_word(const char **at, const char *word);

/* The value of the field NAME=, or NULL. */
const char *frame_find(const char *fields, const char *name);

void frame_add(struct frame *frame, const char *text);

/* The number, with its last `decimals` digits after the point. */
void frame_add_number(struct frame *frame, int32_t number, int decimals);

/* Add the checksum and the newline; `text` is then no longer a C string. */
void frame_seal(struct frame *frame);

#endif
