/* The value of one option: reading it, checking it and storing it. */
#ifndef IV_OPTION_VALUE_H
#define IV_OPTION_VALUE_H

#include "cli/options.h"

/* Give the target its preset, or mark it as not given. */
void option_reset(const struct option_spec *spec, void *target);

/* False after printing what is wrong with the value. */
bool option_store(const struct option_spec *spec, void *target,
		  const char *value);

void option_release(const struct option_spec *spec, void *target);

bool string_list_add(struct string_list *list, const char *item);

/* Add "a, b or c". */
void text_add_choices(struct text *text, const char *const *choices);

#endif
