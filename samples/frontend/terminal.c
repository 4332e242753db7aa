#include "terminal.h"

#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <termios.h>
#include <unistd.h>

/* Else the device would hear the echo of all that it says. */
static bool make_raw(int fd)
{
	struct termios settings;

	if (tcgetattr(fd, &settings) != 0)
		return false;
	settings.c_iflag = settings.c_oflag = settings.c_lflag = 0;
	return tcsetattr(fd, TCSANOW, &settings) == 0;
}

bool terminal_open(struct terminal *terminal)
{
	const int fd = posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
	const char *const path =
		fd >= 0 && !grantpt(fd) && !unlockpt(fd) ? ptsname(fd) : NULL;

	*terminal = (struct terminal){ .fd = fd, .held_fd = -1 };
	if (path) {
		snprintf(terminal->path, sizeof terminal->path, "%s", path);
		terminal->held_fd = open(path, O_RDWR | O_NOCTTY | O_CLOEXEC);
	}
	if (terminal->held_fd >= 0 && make_raw(terminal->held_fd))
		return true;
	terminal_close(terminal);
	return false;
}

void terminal_close(struct terminal *terminal)
{
	if (terminal->held_fd >= 0)
		close(terminal->held_fd);
	if (terminal->fd >= 0)
		close(terminal->fd);
	terminal->fd = terminal->held_fd = -1;
}
