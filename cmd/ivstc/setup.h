/* What the options come to, checked and scaled to the whole generator. */
#ifndef IVSTC_SETUP_H
#define IVSTC_SETUP_H

#include "options.h"

struct stc_setup {
	const struct stc_options *options;
	enum procedure procedure;
	struct conditions target;
	struct given given;
	struct sensors sensors;
	double deviations[ERROR_COUNT]; /* standard uncertainties */
	bool has_uncertainty;
	bool reads_points; /* the input is tables of key points */
	enum format format;
};

/* Anything but STATUS_OK comes after a message. */
enum status stc_setup_resolve(struct stc_setup *setup,
			      const struct stc_options *options);

#endif
