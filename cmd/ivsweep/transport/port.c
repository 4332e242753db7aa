#include "port.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>

#include "cli/diag.h"

static void explain(const char *path, int error)
{
	if (error == ENOENT || error == ENXIO || error == ENODEV)
		diag_at(path, 0,
			"no such port; plug the tracer in, and see 'ivsweep "
			"--list-ports'");
	else if (error == EACCES || error == EPERM)
		diag_at(path, 0,
			"permission denied; join the dialout group (sudo "
			"usermod -aG dialout $USER) and log in again");
	else if (error == EBUSY || error == EWOULDBLOCK)
		diag_at(path, 0,
			"the port is busy; close the program that is using it, "
			"such as a serial monitor or another ivsweep");
	else if (error == ENOTTY)
		diag_at(path, 0,
			"not a serial port; see 'ivsweep --list-ports'");
	else
		diag_at(path, 0,
			"cannot open the port: %s; unplug the tracer and plug "
			"it in again",
			strerror(error));
}

static int open_device(struct port *port, const char *device)
{
	const struct port_kind *kind = &serial_port_kind;
	struct stat facts;

	if (stat(device, &facts) != 0)
		return errno;
	if (!S_ISCHR(facts.st_mode))
		return ENOTTY;

	int error = kind->open(port, device);

	if (error == ENOTTY) {
		kind = &terminal_port_kind;
		error = kind->open(port, device);
	}
	if (error)
		return error;
	port->kind = kind;
	return flock(port->fd, LOCK_EX | LOCK_NB) == 0 ? 0 : errno;
}

bool port_open(struct port *port, const char *path, long baud)
{
	/* libserialport 0.1.1 cannot follow a link in /dev/serial/by-id. */
	char *const device = realpath(path, NULL);
	const int error = device ? open_device(port, device) : errno;

	free(device);
	if (error || !port->kind)
		explain(path, error);
	else if (!port->kind->configure(port, baud))
		diag_at(path, 0,
			"the port cannot run at %ld baud; give a usual speed "
			"to --baud, such as 9600 or 115200",
			baud);
	else
		return true;
	port_close(port);
	return false;
}

void port_close(struct port *port)
{
	if (port->kind)
		port->kind->close(port);
	*port = (struct port){ 0 };
}
