/* ivsize: size the capacitor of an I-V tracer, and the parts around it. */
#include <math.h>
#include <string.h>

#include "generator_file.h"
#include "io/walk.h"
#include "sizer.h"

static bool size_file(struct sizer *sizer, const char *path,
		      const struct generator *fallback)
{
	bool failed = false, empty = true;
	const struct reporter reporter = diag_reporter(&failed);
	struct generator_file file;
	struct subject subject = { 0 };

	if (!generator_file_open(&file, path, fallback, &reporter))
		return false;
	while (!sizer->output.error && generator_file_next(&file, &subject)) {
		empty = false;
		if (sizer_add(sizer, &subject) != STATUS_OK)
			failed = true;
	}
	if (empty)
		diag_at(path, 0,
			"there is a header but no generator; add rows");
	sweep_release(&subject.origin);
	generator_file_close(&file);
	return !failed && !empty;
}

static enum status size_files(struct sizer *sizer, const char *const *names,
			      size_t count, const struct generator *fallback)
{
	struct walk *const walk = walk_open(names, count, NULL);
	const struct walk_entry *entry;
	bool failed = false;

	if (!walk) {
		diag("out of memory");
		return STATUS_FAILED;
	}
	if (sizer->options->bank_path)
		walk_exclude(walk, sizer->options->bank_path);
	sizer->columns.has_extra = walk_peek(walk, 1) != NULL;
	if (!walk_peek(walk, 0)) {
		diag_at(names[0], 0, "there is no file to read; name one");
		failed = true;
	}
	for (; (entry = walk_peek(walk, 0)); walk_advance(walk)) {
		if (entry->error)
			diag_at(entry->path, 0, "cannot read it: %s",
				strerror(entry->error));
		if (entry->error || !size_file(sizer, entry->path, fallback))
			failed = true;
	}
	walk_close(walk);
	return failed ? STATUS_FAILED : STATUS_OK;
}

static enum status size_all(struct sizer *sizer,
			    const struct generator *generator)
{
	static const char *const standard_input[] = { "-" };
	const struct string_list *const files = &sizer->options->files;
	const struct datasheet *const sheet = &generator->datasheet;
	const bool undescribed = isnan(sheet->isc_a) && isnan(sheet->voc_v) &&
				 isnan(sheet->imp_a) && isnan(sheet->vmp_v);
	struct subject subject = { .generator = *generator, .known_at = STC };

	if (files->count)
		return size_files(sizer, files->items, files->count, generator);
	if (generator->has_model)
		return sizer_add(sizer, &subject);
	if (undescribed && sizer->options->chart)
		return sizer_add_typical(sizer, generator);
	if (undescribed && generator_file_is_offered())
		return size_files(sizer, standard_input, 1, generator);
	diag("the generator is not described; give both --isc and --voc, or "
	     "--module, or a file with the columns isc_A and voc_V");
	return STATUS_USAGE;
}

static enum status run(struct size_options *options)
{
	struct generator generator;
	struct sizer sizer;

	if (!size_options_resolve(options))
		return STATUS_USAGE;

	const enum status status =
		generator_resolve(&options->generator, &generator);

	if (status != STATUS_OK)
		return status;
	if (!sizer_open(&sizer, options))
		return sizer_close(&sizer, STATUS_FAILED);
	return sizer_close(&sizer, size_all(&sizer, &generator));
}

int main(int argc, char *argv[])
{
	struct size_options options = { 0 };
	enum status status;

	if (!options_parse(&size_program, argc, argv, &options, &options.files,
			   &status))
		return (int)status;
	status = argc == 1 ? options_usage(&size_program) : run(&options);
	options_release(&size_program, &options, &options.files);
	return (int)status;
}
