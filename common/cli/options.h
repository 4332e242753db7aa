/* Command lines, from tables that also give --help and the completions. */
#ifndef IV_OPTIONS_H
#define IV_OPTIONS_H

#include <stdbool.h>
#include <stddef.h>

#include "cli/diag.h"
#include "cli/quantity.h"

/* Each kind with the type of its target, and its value when not given. */
enum option_kind {
	OPTION_SWITCH,	      /* bool: false */
	OPTION_COUNT,	      /* long: 0 */
	OPTION_QUANTITY,      /* double: NAN */
	OPTION_QUANTITIES,    /* struct quantity_list, from A,B,...: empty */
	OPTION_COEFFICIENT,   /* struct coefficient: NAN */
	OPTION_CHOICE,	      /* int, the index in `choices`: OPTION_UNSET */
	OPTION_TEXT,	      /* const char *: NULL */
	OPTION_FILE,	      /* the same, completed with file names */
	OPTION_PORT,	      /* the same, completed with serial ports */
	OPTION_OPTIONAL_TEXT, /* the same; "" when given without =VALUE */
	OPTION_TEXTS,	      /* struct string_list, one each time: empty */
};

enum { OPTION_UNSET = -1 };

struct quantity_list {
	double *values;
	size_t count, capacity;
};

struct string_list {
	const char **items;
	size_t count, capacity;
};

/* A table ends with { 0 }. */
struct option_spec {
	const char *name; /* without the dashes */
	enum option_kind kind;
	size_t offset;		    /* of the target, in its group's struct */
	const char *argument;	    /* its name in --help; NULL for a switch */
	const char *help;	    /* short, lower case, no full stop */
	char letter;		    /* the short form, if any */
	const char *preset;	    /* the default, as a user would type it */
	enum unit unit;		    /* of quantities and coefficients */
	double least, most;	    /* both allowed; unchecked if both are 0 */
	bool positive;		    /* refuses 0 and below */
	const char *const *choices; /* ends with NULL */
};

/* A list of groups ends with { 0 }. A group with no title continues the one
 * before it in --help. */
struct option_group {
	const char *title;
	const struct option_spec *specs;
	size_t offset; /* of the group's struct, in the program's */
};

struct program {
	const char *name;
	const char *operands; /* "[FILE]...", or NULL if it takes none */
	const char *summary;
	const char *examples; /* whole lines */
	const struct option_group *groups;
};

/* Fill `options` from the command line; `files` gets the operands, and may be
 * NULL if the program takes none. True: go on, and call options_release() at
 * the end. False: exit with *status, since help or an error has been shown.
 * Names cannot be abbreviated, so that a new option never breaks a script. */
bool options_parse(const struct program *program, int argc, char *argv[],
		   void *options, struct string_list *files,
		   enum status *status);

void options_release(const struct program *program, void *options,
		     struct string_list *files);

/* Print the short usage on standard error; returns STATUS_USAGE. */
enum status options_usage(const struct program *program);

#endif
