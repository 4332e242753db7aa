/* ivsize: size the capacitor of an I-V tracer, and the parts around it. */
#include <math.h>

#include "generator_file.h"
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

static enum status size_all(struct sizer *sizer,
			    const struct generator *generator)
{
	const struct string_list *const files = &sizer->options->files;
	const struct datasheet *const sheet = &generator->datasheet;
	struct subject subject = { .generator = *generator, .known_at = STC };
	enum status status = STATUS_OK;

	for (size_t k = 0; k < files->count; k++)
		if (!size_file(sizer, files->items[k], generator))
			status = STATUS_FAILED;
	if (files->count)
		return status;
	if (generator->has_model)
		return sizer_add(sizer, &subject);
	if (isnan(sheet->isc_a) && isnan(sheet->voc_v) && isnan(sheet->imp_a) &&
	    isnan(sheet->vmp_v)) {
		if (sizer->options->chart)
			return sizer_add_typical(sizer, generator);
		if (generator_file_is_offered())
			return size_file(sizer, "-", generator) ? STATUS_OK
								: STATUS_FAILED;
	}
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
