/* ivanalyze - find the key points of I-V curves, and what is wrong with them.
 */
#include "job.h"
#include "settings.h"

int main(int argc, char *argv[])
{
	struct analyze_settings settings = { 0 };
	enum status status;

	if (!options_parse(&analyze_program, argc, argv, &settings,
			   &settings.input.files, &status))
		return (int)status;
	status = analyze_settings_resolve(&settings);
	if (status == STATUS_OK && input_is_missing(&settings.input))
		status = options_usage(&analyze_program);
	if (status == STATUS_OK) {
		struct output output = output_open();

		status = output_close(&output, analyze_run(&settings, &output));
	}
	options_release(&analyze_program, &settings, &settings.input.files);
	return (int)status;
}
