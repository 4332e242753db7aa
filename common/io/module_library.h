/* The module library of NREL's SAM, with the CEC's diode parameters. */
#ifndef IV_MODULE_LIBRARY_H
#define IV_MODULE_LIBRARY_H

#include "io/reporter.h"
#include "pv/module.h"

enum lookup { LOOKUP_FOUND, LOOKUP_NO_MODULE, LOOKUP_BAD_FILE };

/* Fill the generator's datasheet, and its model if the library has one. A name
 * matches exactly, or else uniquely but for case and punctuation. Failure is
 * reported, with the nearest names. */
enum lookup module_library_find(const char *path, const char *name,
				struct generator *generator,
				const struct reporter *reporter);

#endif
