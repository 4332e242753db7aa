/* Running the programs as a user would, and reading what they print. Every
 * test has a scratch directory of its own; memory is freed when it ends. */
#ifndef TEST_RUN_H
#define TEST_RUN_H

#include <criterion/criterion.h>
#include <math.h>
#include <stdbool.h>
#include <string.h>

#include "io/text.h"

struct result {
	const char *command, *out, *err;
	int status;
};

/* Run a bash command line, with pipefail, in the scratch directory, for a
 * minute at most. The programs, or those in $TEST_PROGRAMS, are on PATH; $ROOT
 * is the source tree, $BUILD the build directory and $SHARED the outside data.
 */
struct result run(const char *format, ...) PRINTF_LIKE(1, 2);

/* The same, asserting status 0, for the standard output. */
const char *output_of(const char *format, ...) PRINTF_LIKE(1, 2);

const char *formatted(const char *format, ...) PRINTF_LIKE(1, 2);
const char *scratch_path(const char *name);
void write_scratch(const char *name, const char *content);
void write_scratch_bytes(const char *name, const void *bytes, size_t size);
const char *read_whole(const char *path);

/* Take over memory from malloc(), to be freed when the test ends. */
void *kept(void *memory);

/* The path of an outside file; skips the test if it is not there. */
const char *need_shared(const char *name);

/* CSV by row from 0 and column name, which must exist. Empty gives NAN. */
size_t csv_rows(const char *csv);
bool csv_has_column(const char *csv, const char *column);
const char *csv_cell(const char *csv, size_t row, const char *column);
double csv_number(const char *csv, size_t row, const char *column);
bool csv_has_flag(const char *csv, size_t row, const char *flag);

void check_near(const char *file, int line, const char *what, double actual,
		double expected, double tolerance);
void check_contains(const char *file, int line, const char *text,
		    const char *part);
void check_failure(const char *file, int line, struct result result, int status,
		   const char *message);

/* Within a share of the expected value; within an absolute tolerance. */
#define assert_close(actual, expected, share)                                  \
	check_near(__FILE__, __LINE__, #actual, actual, expected,              \
		   fabs((double)(expected)) * (share))
#define assert_within(actual, expected, tolerance)                             \
	check_near(__FILE__, __LINE__, #actual, actual, expected, tolerance)
#define assert_contains(text, part)                                            \
	check_contains(__FILE__, __LINE__, text, part)

/* The command ended with this status, and its standard error has this. */
#define assert_fails(result, status, message)                                  \
	check_failure(__FILE__, __LINE__, result, status, message)

#endif
