/* A generator to size for, and the arrays that it becomes in the user's light.
 */
#ifndef IVSIZE_SUBJECT_H
#define IVSIZE_SUBJECT_H

#include "io/sweep.h"
#include "options.h"

struct subject {
	struct generator generator; /* no model: there is nothing to size */
	struct conditions known_at; /* where its "datasheet" values hold */
	struct sweep
		origin; /* its place, carried columns and flags; no curve */
};

struct subject_arrays {
	struct solar_array dimmest, brightest;
	struct duty duty; /* points at them */
};

/* The subject must have a model. Anything but STATUS_OK comes after a message.
 * Release the arrays either way. */
enum status subject_arrays_build(struct subject_arrays *arrays,
				 const struct subject *subject,
				 const struct size_options *options);
void subject_arrays_release(struct subject_arrays *arrays);

#endif
