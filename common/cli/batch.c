#include "cli/batch.h"

#include <pthread.h>
#include <stdlib.h>
#include <unistd.h>

/* A thread reads this much at a turn: enough to make its locks rare, and
 * little enough to stay in the cache. */
enum { CHUNK_SWEEPS = 32, CHUNK_SAMPLES = 8192, MAX_THREADS = 256 };

const struct option_spec batch_options[] = {
	{ "jobs", OPTION_COUNT, 0, "N", "threads to use; 0 for all cores",
	  .letter = 'j', .preset = "1", .most = MAX_THREADS },
	{ 0 },
};

/* Each thread in turn reads a chunk, works on it alone, and waits until the
 * chunks before it are written. */
struct batch {
	const struct batch_job *job;

	pthread_mutex_t reading; /* guards the next three */
	struct input *input;
	size_t chunks_read;
	bool is_exhausted;

	pthread_mutex_t writing; /* guards the rest */
	pthread_cond_t written;
	struct output *output;
	size_t chunks_written, sweeps_written;
	bool failed, is_blocked;
};

struct slot {
	struct batch_item item;
	struct text messages;
	bool failed;
};

struct worker {
	struct batch *batch;
	pthread_t thread;
	void *state;
	char *results;
	struct text out;
	struct slot slots[CHUNK_SWEEPS];
	size_t count;  /* of sweeps; the slot after them may hold messages */
	size_t ticket; /* the chunk's place in the order */
	bool is_urgent;
};

static void queue_message(void *context, enum severity severity,
			  const char *file, long line, const char *message)
{
	struct slot *const slot = context;

	slot->failed |= severity == SEVERITY_ERROR;
	diag_compose(&slot->messages, file, line, message);
}

static bool worker_init(struct worker *worker, struct batch *batch)
{
	const struct batch_job *const job = batch->job;

	worker->batch = batch;
	worker->state = calloc(1, job->worker_size + 1);
	worker->results = calloc(CHUNK_SWEEPS, job->result_size + 1);
	for (size_t k = 0; k < CHUNK_SWEEPS && worker->results; k++)
		worker->slots[k].item = (struct batch_item){
			.out = &worker->out,
			.reporter = { queue_message, &worker->slots[k] },
			.result = worker->results + k * job->result_size,
		};
	return worker->state && worker->results;
}

static void worker_release(struct worker *worker, const struct batch_job *job)
{
	if (worker->state && job->release_worker)
		job->release_worker(worker->state);
	for (size_t k = 0; k < CHUNK_SWEEPS; k++) {
		sweep_release(&worker->slots[k].item.sweep);
		text_release(&worker->slots[k].messages);
	}
	text_release(&worker->out);
	free(worker->state);
	free(worker->results);
}

/* False if the input had already ended. */
static bool read_chunk(struct worker *worker, size_t most)
{
	struct batch *const batch = worker->batch;
	size_t samples = 0;

	pthread_mutex_lock(&batch->reading);

	const bool has_chunk = !batch->is_exhausted;

	worker->count = 0;
	worker->is_urgent = false;
	worker->ticket = batch->chunks_read++;
	while (!batch->is_exhausted && !worker->is_urgent &&
	       worker->count < most && samples < CHUNK_SAMPLES) {
		struct batch_item *const item =
			&worker->slots[worker->count].item;

		batch->is_exhausted = !input_next(batch->input, &item->sweep,
						  &item->reporter);
		if (batch->is_exhausted)
			break;
		samples += item->sweep.curve.count;
		worker->count++;
		worker->is_urgent = input_would_wait(batch->input);
	}
	pthread_mutex_unlock(&batch->reading);
	return has_chunk;
}

static void work_on_chunk(struct worker *worker)
{
	const struct batch_job *const job = worker->batch->job;

	for (size_t k = 0; k < worker->count; k++) {
		struct batch_item *const item = &worker->slots[k].item;

		if (!job->work(job->context, worker->state, item) ||
		    sweep_failed(&item->sweep))
			report(&item->reporter, SEVERITY_ERROR,
			       text_string(&item->sweep.file), item->sweep.line,
			       "out of memory; this sweep is not complete");
	}
}

static void settle_slot(struct worker *worker, size_t index)
{
	struct batch *const batch = worker->batch;
	struct slot *const slot = &worker->slots[index];

	if (index < worker->count && batch->job->collect)
		batch->job->collect(batch->job->context, &slot->item);
	diag_print(&slot->messages);
	text_clear(&slot->messages);
	batch->failed |= slot->failed;
	/* One huge sweep must not leave its memory in every slot. */
	if (slot->item.sweep.curve.capacity > CHUNK_SAMPLES)
		curve_release(&slot->item.sweep.curve);
}

/* False once the output has failed. */
static bool write_chunk(struct worker *worker)
{
	struct batch *const batch = worker->batch;

	pthread_mutex_lock(&batch->writing);
	while (batch->chunks_written != worker->ticket)
		pthread_cond_wait(&batch->written, &batch->writing);
	for (size_t k = 0; k <= worker->count && k < CHUNK_SWEEPS; k++)
		settle_slot(worker, k);
	batch->is_blocked |=
		!output_write(batch->output, &worker->out) ||
		(worker->is_urgent && !output_flush(batch->output));
	batch->sweeps_written += worker->count;
	batch->chunks_written++;
	if (worker->count && !worker->is_urgent)
		progress_show("%zu sweeps; %s", batch->sweeps_written,
			      text_string(&worker->slots->item.sweep.file));

	const bool is_open = !batch->is_blocked;

	pthread_cond_broadcast(&batch->written);
	pthread_mutex_unlock(&batch->writing);
	return is_open;
}

static void *run_worker(void *argument)
{
	struct worker *const worker = argument;

	while (read_chunk(worker, CHUNK_SWEEPS)) {
		work_on_chunk(worker);
		if (!write_chunk(worker))
			break;
	}
	return NULL;
}

/* The first sweep settles the header, so it is done before any thread starts.
 */
static bool run_first(struct worker *worker, struct columns *columns)
{
	const struct batch_job *const job = worker->batch->job;
	const struct sweep *const first = &worker->slots->item.sweep;

	read_chunk(worker, 1);
	if (worker->count && job->begin) {
		columns_add_sweep(columns, first);
		input_survey(worker->batch->input, columns);
		job->begin(job->context, first, columns, &worker->out);
	}
	work_on_chunk(worker);
	return write_chunk(worker) && worker->count;
}

static void run_all(struct batch *batch, struct worker *workers, size_t count)
{
	const struct batch_job *const job = batch->job;
	struct columns columns = { .has_extra = true };
	size_t started = 1;

	if (!worker_init(workers, batch)) {
		diag("out of memory");
		batch->failed = true;
	} else if (run_first(workers, &columns)) {
		/* Fewer threads than asked for only take longer. */
		while (started < count &&
		       worker_init(&workers[started], batch) &&
		       pthread_create(&workers[started].thread, NULL,
				      run_worker, &workers[started]) == 0)
			started++;
		run_worker(workers);
		while (started > 1)
			pthread_join(workers[--started].thread, NULL);
		if (job->end && !batch->is_blocked) {
			job->end(job->context, &workers->out);
			output_write(batch->output, &workers->out);
		}
	}
	columns_release(&columns);
}

static size_t thread_count(long wanted)
{
	const long count = wanted ? wanted : sysconf(_SC_NPROCESSORS_ONLN);

	return count < 1	     ? 1
	       : count > MAX_THREADS ? MAX_THREADS
				     : (size_t)count;
}

enum status batch_run(const struct batch_job *job,
		      const struct input_options *options, long threads,
		      struct output *output)
{
	enum status status = STATUS_OK;
	struct batch batch = { .job = job,
			       .reading = PTHREAD_MUTEX_INITIALIZER,
			       .input = input_open(options, &status),
			       .writing = PTHREAD_MUTEX_INITIALIZER,
			       .written = PTHREAD_COND_INITIALIZER,
			       .output = output };

	if (!batch.input)
		return status;

	const size_t count = thread_count(threads);
	struct worker *const workers = calloc(count, sizeof *workers);

	if (workers) {
		run_all(&batch, workers, count);
		for (size_t k = 0; k < count; k++)
			worker_release(&workers[k], job);
	} else {
		diag("out of memory");
	}
	free(workers);
	input_close(batch.input);
	return batch.failed || !workers ? STATUS_FAILED : STATUS_OK;
}
