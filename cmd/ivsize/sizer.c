#include "sizer.h"

#include <math.h>

#include "report.h"

/* The closed forms do not depend on these, and the model hardly. */
#define TYPICAL_ISC_A 10.0
#define TYPICAL_VOC_V 40.0

struct answers {
	struct sized sized[METHOD_COUNT];
	size_t count;
};

bool sizer_open(struct sizer *sizer, const struct size_options *options)
{
	*sizer = (struct sizer){ .options = options, .output = output_open() };
	sizer->format = output_format(&sizer->output, options->format);
	sizer->chart.format = sizer->format;
	sizer->chart.time_s = options->request.time_s;
	return !options->bank_path ||
	       bank_file_read(&sizer->bank, options->bank_path);
}

static struct answers answers_wanted(const struct size_options *options)
{
	struct answers answers = { .count = 0 };

	for (int method = 0; method < METHOD_COUNT; method++) {
		/* That rule could not keep a limit on a slope it lacks. */
		const bool blind = method == METHOD_TIME_CONSTANT &&
				   !isnan(options->request.max_di_dt_as);

		if (options->method == method ||
		    (options->method == METHOD_ALL && !blind))
			answers.sized[answers.count++].method =
				(enum sizing_method)method;
	}
	return answers;
}

static enum status solve(struct sizer *sizer, const struct subject *subject,
			 struct answers *answers)
{
	struct design_request request = sizer->options->request;
	struct subject_arrays arrays;
	enum status status =
		subject_arrays_build(&arrays, subject, sizer->options);

	request.saturation_a *= (double)subject->generator.parallel;
	if (sizer->bank.count) {
		request.bank = sizer->bank.rows;
		request.bank_rows = sizer->bank.count;
		request.bank_rating_v = sizer->bank.rating_v;
	}
	for (size_t k = 0; k < answers->count && status == STATUS_OK; k++) {
		struct sized *const sized = &answers->sized[k];

		sized->valid =
			design_tracer(&sized->design, sized->method, &request,
				      &arrays.duty, sizer->bank.used);
		if (sized->valid) {
			bank_file_describe(&sizer->bank, &sized->bank_units);
		} else {
			diag_at(sizer->options->bank_path, 0,
				"too many combinations to compare; round the "
				"capacitances to fewer digits");
			status = STATUS_FAILED;
		}
	}
	subject_arrays_release(&arrays);
	return status;
}

static void write_header(struct sizer *sizer, const struct sweep *origin)
{
	const struct columns none = { 0 };
	const struct sized blank = { 0 };
	struct text own = { 0 };
	struct row row = row_begin(&own, FORMAT_CSV, true);

	sized_row(&row, &none, origin, &blank);
	columns_add_sweep(&sizer->columns, origin);
	columns_avoid(&sizer->columns, text_string(&own));
	row = row_begin(&sizer->rows, sizer->format, true);
	sized_row(&row, &sizer->columns, origin, &blank);
	sizer->rows.failed |= own.failed || sizer->columns.names.failed;
	text_release(&own);
}

static void write_answers(struct sizer *sizer, const struct sweep *origin,
			  const struct answers *answers)
{
	const bool first = sizer->count++ == 0;

	if (first)
		write_header(sizer, origin);
	for (size_t k = 0; k < answers->count; k++) {
		struct row row = row_begin(&sizer->rows, sizer->format, false);

		sized_row(&row, &sizer->columns, origin, &answers->sized[k]);
	}
	sizer->rows.failed |= sweep_failed(origin);
	if (first && sizer->format == FORMAT_TABLE)
		size_report(&sizer->report, origin, answers->sized,
			    answers->count);
	else if (output_write(&sizer->output, &sizer->rows))
		output_flush(&sizer->output);
}

static void answers_release(struct answers *answers)
{
	for (size_t k = 0; k < answers->count; k++)
		text_release(&answers->sized[k].bank_units);
}

enum status sizer_add(struct sizer *sizer, struct subject *subject)
{
	struct answers answers = answers_wanted(sizer->options);
	struct sweep *const origin = &subject->origin;
	const bool listed = origin->file.length > 0;
	enum status status = STATUS_FAILED;

	if (subject->generator.has_model) {
		status = solve(sizer, subject, &answers);
		if (status != STATUS_OK && listed)
			diag_at(text_string(&origin->file), origin->line,
				"so this row was not sized");
	} else {
		flags_set(&origin->flags, FLAG_NO_GENERATOR);
	}
	if (sizer->options->chart && status == STATUS_OK)
		size_chart_add(&sizer->chart, answers.sized, true);
	else if (!sizer->options->chart && (status == STATUS_OK || listed))
		write_answers(sizer, origin, &answers);
	answers_release(&answers);
	return status;
}

enum status sizer_add_typical(struct sizer *sizer,
			      const struct generator *partial)
{
	struct answers answers = answers_wanted(sizer->options);
	struct subject subject = { .generator = *partial, .known_at = STC };
	struct datasheet *const sheet = &subject.generator.datasheet;
	enum status status = STATUS_USAGE;

	sheet->isc_a = TYPICAL_ISC_A;
	sheet->voc_v = TYPICAL_VOC_V;
	if (module_model_derive(&subject.generator.model, sheet))
		status = solve(sizer, &subject, &answers);
	else
		diag("no diode curve has these coefficients; leave them out, "
		     "or give --isc and --voc too");
	if (status == STATUS_OK)
		size_chart_add(&sizer->chart, answers.sized, false);
	answers_release(&answers);
	return status;
}

enum status sizer_close(struct sizer *sizer, enum status status)
{
	size_chart_write(&sizer->rows, &sizer->chart);
	output_write(&sizer->output,
		     sizer->format == FORMAT_TABLE && sizer->count == 1
			     ? &sizer->report
			     : &sizer->rows);
	text_release(&sizer->rows);
	text_release(&sizer->report);
	text_release(&sizer->chart.marks);
	columns_release(&sizer->columns);
	bank_file_release(&sizer->bank);
	return output_close(&sizer->output, status);
}
