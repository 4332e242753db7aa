/* ivstc: translate I-V curves to standard test conditions, or to any others. */
#include "jobs.h"
#include "key_table.h"

static enum status run(struct stc_options *options)
{
	struct output output = output_open();
	struct stc_setup setup;

	if (input_is_missing(&options->input))
		return options_usage(&stc_program);

	enum status status = stc_setup_resolve(&setup, options);

	if (status != STATUS_OK)
		return status;

	const bool writes_rows =
		options->derive || setup.procedure == PROCEDURE_POWER;

	options->input.area_m2 = options->generator.datasheet.area_m2;
	setup.reads_points =
		options->key_points ||
		(writes_rows && key_tables_offered(&options->input));
	setup.format = options->format == OPTION_UNSET
			       ? FORMAT_CSV
			       : (enum format)options->format;
	if (options->derive)
		status = stc_derive(&setup, &output);
	else if (setup.procedure == PROCEDURE_3)
		status = stc_interpolate(&setup, &output);
	else
		status = stc_translate_each(&setup, &output);
	return output_close(&output, status);
}

int main(int argc, char *argv[])
{
	struct stc_options options = { 0 };
	enum status status;

	if (!options_parse(&stc_program, argc, argv, &options,
			   &options.input.files, &status))
		return (int)status;
	status = run(&options);
	options_release(&stc_program, &options, &options.input.files);
	return (int)status;
}
