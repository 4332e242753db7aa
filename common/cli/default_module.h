/* The module that is simulated when the options describe none, or part. */
#ifndef IV_DEFAULT_MODULE_H
#define IV_DEFAULT_MODULE_H

#include "cli/generator_options.h"

/* As generator_resolve(), but the generator always has a model: without both
 * Isc and Voc it is the default module, scaled to whatever was given. */
enum status simulated_generator(const struct generator_options *options,
				struct generator *generator);

#endif
