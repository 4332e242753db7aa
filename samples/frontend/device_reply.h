/* Writing the lines of an answer, and the answers that switch nothing. */
#ifndef IV_DEVICE_REPLY_H
#define IV_DEVICE_REPLY_H

#include "device.h"

/* How many of a number's digits come after the point. */
enum { REPLY_WHOLE = 0, REPLY_MILLI = 3, REPLY_MICRO = 6, REPLY_NANO = 9 };

/* A line is its word, any fields, and reply_send(). */
void reply_begin(struct device *device, const char *word);
void reply_text(struct device *device, const char *name, const char *text);
void reply_number(struct device *device, const char *name, int32_t number,
		  int decimals);
void reply_send(struct device *device);

void reply_description(struct device *device);
void reply_sweep(struct device *device);

#endif
