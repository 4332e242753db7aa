#include "cli/options.h"

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "cli/help.h"
#include "cli/option_value.h"
#include "io/spelling.h"

/* A walk over every option of a program. */
struct cursor {
	const struct option_group *group;
	const struct option_spec *spec;
};

static bool advance(struct cursor *at)
{
	at->spec = at->spec ? at->spec + 1 : at->group->specs;
	while (at->spec && !at->spec->name)
		at->spec = (++at->group)->specs;
	return at->spec != NULL;
}

static void *target_of(const struct cursor *at, void *options)
{
	return (char *)options + at->group->offset + at->spec->offset;
}

/* Whether a word such as --name, --name=VALUE, -n or -nVALUE is this option. */
static bool matches(const struct option_spec *spec, const char *word)
{
	if (word[1] != '-')
		return word[1] == spec->letter &&
		       (!word[2] || spec->kind != OPTION_SWITCH);

	const size_t length = strcspn(word + 2, "=");

	return strlen(spec->name) == length &&
	       strncmp(spec->name, word + 2, length) == 0;
}

static const char *attached_value(const char *word)
{
	const char *const equals = strchr(word, '=');

	if (word[1] != '-')
		return word[2] ? word + 2 : NULL;
	return equals ? equals + 1 : NULL;
}

/* A part of a name is nearly as good a match as a slip of one key. */
static size_t half_slips(const char *typed, const char *name)
{
	const char *const part = strlen(typed) > 2 ? strstr(name, typed) : NULL;

	if (part && strlen(name) > strlen(typed) + 1)
		return part == name ? 1 : 3;
	return 2 * spelling_distance(typed, name);
}

static void refuse_unknown(const struct program *program, const char *word)
{
	const char *const name = word + strspn(word, "-");
	const char *nearest = NULL;
	size_t least = SIZE_MAX;
	char typed[64];

	snprintf(typed, sizeof typed, "%.*s", (int)strcspn(name, "="), name);
	for (struct cursor at = { program->groups, NULL }; advance(&at);) {
		const size_t distance = half_slips(typed, at.spec->name);

		if (distance < least) {
			least = distance;
			nearest = at.spec->name;
		}
	}
	if (nearest && least / 2 <= (strlen(typed) + 2) / 3 &&
	    strlen(typed) > 1)
		diag("unknown option '%s'; did you mean --%s?", word, nearest);
	else
		diag("unknown option '%s'; '%s --help' lists them", word,
		     program->name);
}

/* Take the option at words[0]; returns the words used, or 0 on an error. */
static int take_option(const struct program *program, char *const words[],
		       void *options)
{
	struct cursor at = { program->groups, NULL };
	const char *value = attached_value(words[0]);
	int used = 1;

	while (advance(&at) && !matches(at.spec, words[0]))
		continue;
	if (!at.spec) {
		refuse_unknown(program, words[0]);
		return 0;
	}
	if (at.spec->kind == OPTION_SWITCH && value) {
		diag("--%s takes no value; leave out '=%s'", at.spec->name,
		     value);
		return 0;
	}
	if (at.spec->kind == OPTION_SWITCH ||
	    at.spec->kind == OPTION_OPTIONAL_TEXT)
		value = value ? value : "";
	else if (!value)
		value = words[used++];
	if (!value) {
		diag("--%s needs a value; write --%s %s", at.spec->name,
		     at.spec->name, at.spec->argument);
		return 0;
	}
	return option_store(at.spec, target_of(&at, options), value) ? used : 0;
}

static bool take_operand(const struct program *program, const char *word,
			 struct string_list *files)
{
	if (program->operands && files)
		return string_list_add(files, word);
	diag("unexpected argument '%s'; %s takes only options, which "
	     "'%s --help' lists",
	     word, program->name, program->name);
	return false;
}

static bool answer_request(const struct program *program, const char *word,
			   enum status *status)
{
	for (enum request request = 0; request_options[request].name; request++)
		if (matches(&request_options[request], word)) {
			*status = help_answer(program, request);
			return true;
		}
	return false;
}

bool options_parse(const struct program *program, int argc, char *argv[],
		   void *options, struct string_list *files,
		   enum status *status)
{
	bool only_operands = false;
	int used = 1;

	diag_set_program(program->name);
	*status = STATUS_USAGE;
	if (files)
		*files = (struct string_list){ 0 };
	for (struct cursor at = { program->groups, NULL }; advance(&at);)
		option_reset(at.spec, target_of(&at, options));
	for (int k = 1; k < argc && used > 0; k += used) {
		const char *const word = argv[k];

		used = 1;
		if (only_operands || word[0] != '-' || !word[1])
			used = take_operand(program, word, files);
		else if (strcmp(word, "--") == 0)
			only_operands = true;
		else if (answer_request(program, word, status))
			used = 0;
		else
			used = take_option(program, argv + k, options);
	}
	if (used > 0)
		*status = STATUS_OK;
	else
		options_release(program, options, files);
	return used > 0;
}

void options_release(const struct program *program, void *options,
		     struct string_list *files)
{
	for (struct cursor at = { program->groups, NULL }; advance(&at);)
		option_release(at.spec, target_of(&at, options));
	if (files)
		free(files->items);
}
