/* Tables with the key points of one sweep in each row, such as ivanalyze's or
 * a flasher's matrix. Each row passes for a sweep without samples. */
#ifndef IVSTC_KEY_TABLE_H
#define IVSTC_KEY_TABLE_H

#include "cli/batch.h"
#include "setup.h"

/* Whether every input is such a table. Standard input is left as it was. */
bool key_tables_offered(const struct input_options *input);

/* Remove a row's key points from its tags. */
struct key_points key_table_take(struct tags *tags);

/* Do the job on the rows if setup->reads_points, and else on the curves. */
enum status stc_run_job(const struct batch_job *job,
			const struct stc_setup *setup, struct output *output);

#endif
