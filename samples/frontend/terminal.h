/* A pseudo-terminal that stands in for a serial cable. */
#ifndef IV_TERMINAL_H
#define IV_TERMINAL_H

#include <stdbool.h>

struct terminal {
	int fd;	     /* the device's end; it does not block */
	int held_fd; /* the host's end, held so that hosts may come and go */
	char path[64];
};

/* False, with errno set, on failure. */
bool terminal_open(struct terminal *terminal);
void terminal_close(struct terminal *terminal);

#endif
