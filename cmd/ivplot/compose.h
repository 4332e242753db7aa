/* From what was read to the pages of the document. */
#ifndef IVPLOT_COMPOSE_H
#define IVPLOT_COMPOSE_H

#include "data/collection.h"
#include "document.h"

/* The options' kind must be settled, and the collection must have a row.
 * Anything but STATUS_OK comes after a message, and is not to be delivered. */
enum status compose(struct document *document,
		    const struct collection *collection);

#endif
