/* A serial port or a pseudo-terminal, as raw bytes at 8N1. */
#ifndef IV_PORT_H
#define IV_PORT_H

#include <stdbool.h>
#include <sys/types.h>

/* All zeroes is a closed port. */
struct port {
	const struct port_kind *kind;
	struct sp_port *serial;
	int fd; /* for poll() and flock() */
};

struct port_kind {
	/* 0, or an errno: ENOTTY if the device is not of this kind. */
	int (*open)(struct port *port, const char *device);
	bool (*configure)(struct port *port, long baud);

	/* These never wait. They give a count, or -1 if the device is gone. */
	ssize_t (*read)(struct port *port, char *bytes, size_t size);
	ssize_t (*write)(struct port *port, const char *bytes, size_t size);

	/* Restart an Arduino by a pulse on DTR; NULL without modem lines. */
	void (*reset)(struct port *port);
	void (*close)(struct port *port);
};

/* Through libserialport; and through termios, for what that cannot open. */
extern const struct port_kind serial_port_kind, terminal_port_kind;

/* Open, lock and configure. False after a message. */
bool port_open(struct port *port, const char *path, long baud);
void port_close(struct port *port);

#endif
