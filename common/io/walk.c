#include "io/walk.h"

#include <dirent.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "io/read/sidefiles.h"
#include "num/array.h"

enum { MOST_EXCLUDED = 4, LONGEST_PATH = 4096 };

struct identity {
	dev_t device;
	ino_t inode;
};

struct directory {
	struct directory *parent;
	struct identity identity;
	struct text path, names; /* each name ends with a NUL */
	const char **sorted;
	size_t count, next;
};

struct queued {
	struct walk_entry entry;
	struct text path;
};

struct walk {
	const char *const *names;
	size_t count, next;

	const char *list_path;
	FILE *list;
	char lead[LONGEST_PATH]; /* read first, to see how names end */
	size_t lead_size, lead_used;
	int terminator;

	struct directory *directory;
	struct identity excluded[MOST_EXCLUDED];
	size_t excluded_count;

	struct text path;
	struct queued *queue;
	size_t first, end, capacity;
};

static bool is_file(struct identity identity, const struct stat *status)
{
	return identity.device == status->st_dev &&
	       identity.inode == status->st_ino;
}

static void exclude(struct walk *walk, const struct stat *status)
{
	if (S_ISREG(status->st_mode) && walk->excluded_count < MOST_EXCLUDED)
		walk->excluded[walk->excluded_count++] =
			(struct identity){ status->st_dev, status->st_ino };
}

void walk_exclude(struct walk *walk, const char *path)
{
	struct stat status;

	if (stat(path, &status) == 0)
		exclude(walk, &status);
}

static bool open_list(struct walk *walk, const char *path)
{
	walk->list_path = path;
	walk->list = strcmp(path, "-") == 0 ? stdin : fopen(path, "rb");
	if (!walk->list)
		return false;
	walk_exclude(walk, path);
	walk->lead_size = fread(walk->lead, 1, sizeof walk->lead, walk->list);
	walk->terminator = memchr(walk->lead, 0, walk->lead_size) ? 0 : '\n';
	return true;
}

struct walk *walk_open(const char *const *names, size_t count, const char *list)
{
	struct walk *const walk = calloc(1, sizeof *walk);
	struct stat status;

	if (!walk || (list && !open_list(walk, list))) {
		free(walk);
		return NULL;
	}
	walk->names = names;
	walk->count = count;
	for (int output = STDOUT_FILENO; output <= STDERR_FILENO; output++)
		if (fstat(output, &status) == 0)
			exclude(walk, &status);
	return walk;
}

/* Queue the path in hand; false when memory runs out. */
static bool enqueue(struct walk *walk, struct walk_entry entry)
{
	const size_t ready = walk->capacity;
	struct queued *const queue = array_reserve(
		walk->queue, &walk->capacity, walk->end + 1, sizeof *queue);

	if (!queue)
		return false;
	memset(queue + ready, 0, (walk->capacity - ready) * sizeof *queue);
	walk->queue = queue;

	struct queued *const last = &queue[walk->end++];

	text_set(&last->path, text_string(&walk->path));
	last->entry = entry;
	last->entry.path = text_string(&last->path);
	return true;
}

static int compare_names(const void *one, const void *other)
{
	return strcmp(*(const char *const *)one, *(const char *const *)other);
}

/* Returns 0 or an errno. */
static int list_names(struct directory *directory)
{
	DIR *const stream = opendir(text_string(&directory->path));
	const struct dirent *entry;

	if (!stream)
		return errno;
	for (errno = 0; (entry = readdir(stream)); errno = 0)
		if (*entry->d_name != '.') {
			text_add_bytes(&directory->names, entry->d_name,
				       strlen(entry->d_name) + 1);
			directory->count++;
		}

	const int error = errno;
	const char *name = directory->names.bytes;

	closedir(stream);
	directory->sorted = calloc(directory->count + 1, sizeof(const char *));
	if (!directory->sorted || directory->names.failed) {
		directory->count = 0;
		return ENOMEM;
	}
	for (size_t k = 0; k < directory->count; k++, name += strlen(name) + 1)
		directory->sorted[k] = name;
	qsort(directory->sorted, directory->count, sizeof(const char *),
	      compare_names);
	return error;
}

static int enter(struct walk *walk, const struct stat *status)
{
	/* A link may lead back to where we came from. */
	for (const struct directory *at = walk->directory; at; at = at->parent)
		if (is_file(at->identity, status))
			return 0;

	struct directory *const directory = calloc(1, sizeof *directory);

	if (!directory)
		return ENOMEM;
	directory->parent = walk->directory;
	directory->identity =
		(struct identity){ status->st_dev, status->st_ino };
	text_set(&directory->path, text_string(&walk->path));
	if (walk->path.bytes[walk->path.length - 1] != '/')
		text_add_char(&directory->path, '/');
	walk->directory = directory;
	return list_names(directory);
}

static void leave(struct walk *walk)
{
	struct directory *const directory = walk->directory;

	walk->directory = directory->parent;
	text_release(&directory->path);
	text_release(&directory->names);
	free(directory->sorted);
	free(directory);
}

static bool visit(struct walk *walk, bool found)
{
	const char *const path = text_string(&walk->path);
	struct walk_entry entry = { .found = found };
	struct stat status;

	if (strcmp(path, "-") == 0)
		return enqueue(walk, entry);
	if (stat(path, &status) != 0) {
		entry.error = errno;
		return (found && is_side_file(path)) || enqueue(walk, entry);
	}
	if (S_ISDIR(status.st_mode)) {
		entry.error = enter(walk, &status);
		return !entry.error || enqueue(walk, entry);
	}
	for (size_t k = 0; k < walk->excluded_count; k++)
		if (is_file(walk->excluded[k], &status))
			return true;
	entry.regular = S_ISREG(status.st_mode);
	return (found && (!entry.regular || is_side_file(path))) ||
	       enqueue(walk, entry);
}

static int list_byte(struct walk *walk)
{
	return walk->lead_used < walk->lead_size
		       ? (unsigned char)walk->lead[walk->lead_used++]
		       : getc(walk->list);
}

static void close_list(struct walk *walk)
{
	if (walk->list && walk->list != stdin)
		fclose(walk->list);
	walk->list = NULL;
}

static bool step_in_list(struct walk *walk)
{
	struct text *const path = &walk->path;
	int next;

	while ((next = list_byte(walk)) != EOF && next != walk->terminator &&
	       path->length <= LONGEST_PATH)
		text_add_char(path, (char)next);
	if (ferror(walk->list) || path->length > LONGEST_PATH) {
		const int error = ferror(walk->list) ? EIO : ENAMETOOLONG;

		close_list(walk);
		text_set(path, walk->list_path);
		return enqueue(walk, (struct walk_entry){ .error = error });
	}
	if (next == EOF)
		close_list(walk);
	if (walk->terminator && path->length &&
	    path->bytes[path->length - 1] == '\r')
		path->bytes[--path->length] = '\0';
	return !path->length || visit(walk, false);
}

/* Look at one more name; false if there is none. */
static bool step(struct walk *walk)
{
	struct directory *const directory = walk->directory;

	text_clear(&walk->path);
	if (directory && directory->next == directory->count) {
		leave(walk);
		return true;
	}
	if (directory) {
		text_add(&walk->path, text_string(&directory->path));
		text_add(&walk->path, directory->sorted[directory->next++]);
		return visit(walk, true);
	}
	if (walk->next < walk->count) {
		text_add(&walk->path, walk->names[walk->next++]);
		return visit(walk, false);
	}
	return walk->list && step_in_list(walk);
}

const struct walk_entry *walk_peek(struct walk *walk, size_t index)
{
	while (walk->first + index >= walk->end)
		if (!step(walk))
			return NULL;
	return &walk->queue[walk->first + index].entry;
}

void walk_advance(struct walk *walk)
{
	if (++walk->first == walk->end)
		walk->first = walk->end = 0;
}

void walk_close(struct walk *walk)
{
	if (!walk)
		return;
	while (walk->directory)
		leave(walk);
	close_list(walk);
	for (size_t k = 0; k < walk->capacity; k++)
		text_release(&walk->queue[k].path);
	free(walk->queue);
	text_release(&walk->path);
	free(walk);
}
