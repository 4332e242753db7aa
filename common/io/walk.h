/* The files of a run: those named, those in a list, and those in directories,
 * which are read recursively in name order without their side files. */
#ifndef IV_WALK_H
#define IV_WALK_H

#include <stdbool.h>
#include <stddef.h>

struct walk_entry {
	const char *path;
	bool found;   /* in a directory, and not named by the user */
	bool regular; /* so it can be read twice, and without waiting */
	int error;    /* an errno, if it cannot be read */
};

struct walk;

/* `list`, if not NULL, is a file of further names, one a line or each ended by
 * a NUL; "-" is standard input. NULL with errno set if it cannot be opened.
 * The files that standard output and error go to are never given. */
struct walk *walk_open(const char *const *names, size_t count,
		       const char *list);

/* Pass over this file too, under whatever name it comes. */
void walk_exclude(struct walk *walk, const char *path);

/* The entry `index` places ahead, from 0; NULL past the end. It lasts until
 * the next call. */
const struct walk_entry *walk_peek(struct walk *walk, size_t index);
void walk_advance(struct walk *walk);

void walk_close(struct walk *walk);

#endif
