/* The options that describe the generator, the same in every program. */
#ifndef IV_GENERATOR_OPTIONS_H
#define IV_GENERATOR_OPTIONS_H

#include "cli/options.h"
#include "pv/module.h"

#define GENERATOR_TITLE "Generator (the datasheet of one module, at STC)"

struct generator_options {
	struct datasheet datasheet;
	const char *module, *library;
	long series, parallel;
};

extern const struct option_spec generator_options[];

/* Look up --module, let the other options override it, and check that the
 * values fit together. The generator has a model if Isc and Voc are known.
 * Anything but STATUS_OK comes after a message. */
enum status generator_resolve(const struct generator_options *options,
			      struct generator *generator);

#endif
