/* The columns in which a translated sweep tells how it was made. */
#ifndef IVSTC_RECORD_H
#define IVSTC_RECORD_H

#include "intake.h"
#include "pv/translate/interpolation.h"

/* Drop the columns that a translation makes untrue, and add its own. */
void record_columns(const struct stc_setup *setup, struct columns *columns);

/* Name the sweep's file, unless it has been named. */
void record_file(struct sweep *sweep);

/* State the new conditions and the measured ones, and drop what is untrue. */
void record_move(struct sweep *sweep, enum procedure procedure,
		 const struct specimen *specimen, struct conditions target);

/* The weights of the curves that procedure 3 mixed, and their columns. */
void record_weights(struct sweep *sweep, struct columns *columns,
		    const struct mixture *mixture);

/* record_move(), and the sensors, the coefficients and the uncertainty. */
void record_translation(struct sweep *sweep, const struct stc_setup *setup,
			const struct intake *intake,
			const struct translation *translation);

#endif
