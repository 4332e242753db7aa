/* From the input options to what the reader takes. */
#ifndef IV_INPUT_SETTINGS_H
#define IV_INPUT_SETTINGS_H

#include "cli/input.h"
#include "io/reader.h"

/* False after a message about the usage. */
bool input_settings(const struct input_options *options,
		    struct read_settings *settings);

#endif
