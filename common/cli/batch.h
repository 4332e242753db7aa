/* The loop over every sweep of a run, on any number of threads. Output and
 * messages come in input order, whatever that number is. */
#ifndef IV_BATCH_H
#define IV_BATCH_H

#include "cli/input.h"
#include "cli/output.h"

/* What work() makes of one sweep. */
struct batch_item {
	struct sweep sweep;	  /* the work may change it */
	struct text *out;	  /* add what is to be printed */
	struct reporter reporter; /* for messages about this sweep */
	void *result;		  /* result_size bytes, for collect() */
};

/* Only work() is required. */
struct batch_job {
	void *context;
	size_t worker_size, result_size;

	/* Called once, with the first sweep and the carried columns that the
	 * input seems to have: settle them and write the header. */
	void (*begin)(void *context, const struct sweep *first,
		      struct columns *columns, struct text *out);

	/* Called on any thread, each of which has worker_size bytes of its own
	 * that start as zeroes. False if memory ran out. */
	bool (*work)(const void *context, void *worker,
		     struct batch_item *item);
	void (*release_worker)(void *worker);

	/* Called after work(), for one sweep at a time and in order. */
	void (*collect)(void *context, struct batch_item *item);

	/* Called at the end, unless there was no sweep. */
	void (*end)(void *context, struct text *out);
};

/* -j, into a long. */
extern const struct option_spec batch_options[];

/* Read, work and write; `threads` is 0 for all cores. The caller closes the
 * output. */
enum status batch_run(const struct batch_job *job,
		      const struct input_options *options, long threads,
		      struct output *output);

#endif
