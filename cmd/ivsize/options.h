/* The command line of ivsize. */
#ifndef IVSIZE_OPTIONS_H
#define IVSIZE_OPTIONS_H

#include "cli/capacitance_options.h"
#include "cli/generator_options.h"
#include "pv/design.h"

#define LEAST_LIGHT_WM2 0.01

enum { METHOD_ALL = METHOD_COUNT };

struct size_options {
	struct string_list files;
	struct design_request request;
	int method; /* an enum sizing_method, or METHOD_ALL */
	int e_series, format;
	long samples;
	const char *bank_path;
	bool chart;

	struct generator_options generator;
	struct quantity_list irradiance_wm2, irradiance_range_wm2;
	double cell_temp_c, min_temp_c;
	struct capacitance_options capacitance;
	struct cell_capacitance cell; /* the same, resolved */
};

extern const struct program size_program;
extern const char *const size_method_names[];

/* Check the parsed options against each other, and complete the request but for
 * its bank. False after a message: a usage error. */
bool size_options_resolve(struct size_options *options);

#endif
