/* Pseudo-terminals, such as those of socat, through termios. */
#include <errno.h>
#include <fcntl.h>
#include <termios.h>
#include <unistd.h>

#include "num/array.h"
#include "port.h"

static int open_terminal(struct port *port, const char *device)
{
	port->fd = open(device, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
	if (port->fd < 0)
		return errno;
	if (isatty(port->fd))
		return 0;
	close(port->fd);
	return ENOTTY;
}

/* The speed means nothing to a pseudo-terminal, but a bridge may copy it. */
static void set_speed(struct termios *settings, long baud)
{
	static const struct {
		long baud;
		speed_t code;
	} speeds[] = {
		{ 1200, B1200 },     { 2400, B2400 },	  { 4800, B4800 },
		{ 9600, B9600 },     { 19200, B19200 },	  { 38400, B38400 },
		{ 57600, B57600 },   { 115200, B115200 }, { 230400, B230400 },
		{ 460800, B460800 }, { 921600, B921600 },
	};

	for (size_t k = 0; k < COUNT_OF(speeds); k++)
		if (speeds[k].baud == baud) {
			cfsetispeed(settings, speeds[k].code);
			cfsetospeed(settings, speeds[k].code);
		}
}

static bool configure_terminal(struct port *port, long baud)
{
	struct termios settings;

	if (tcgetattr(port->fd, &settings) != 0)
		return false;
	settings.c_iflag = settings.c_oflag = settings.c_lflag = 0;
	settings.c_cflag &= ~(tcflag_t)(CSIZE | PARENB | CSTOPB);
	settings.c_cflag |= CS8 | CREAD | CLOCAL;
	settings.c_cc[VMIN] = 1;
	settings.c_cc[VTIME] = 0;
	set_speed(&settings, baud);
	return tcsetattr(port->fd, TCSANOW, &settings) == 0;
}

static ssize_t count_or_gone(ssize_t count)
{
	if (count > 0)
		return count;
	return count < 0 && (errno == EAGAIN || errno == EINTR) ? 0 : -1;
}

static ssize_t read_terminal(struct port *port, char *bytes, size_t size)
{
	return count_or_gone(read(port->fd, bytes, size));
}

static ssize_t write_terminal(struct port *port, const char *bytes, size_t size)
{
	return count_or_gone(write(port->fd, bytes, size));
}

static void close_terminal(struct port *port)
{
	close(port->fd);
}

const struct port_kind terminal_port_kind = { open_terminal, configure_terminal,
					      read_terminal, write_terminal,
					      NULL,	     close_terminal };
