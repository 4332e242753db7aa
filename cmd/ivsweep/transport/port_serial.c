/* Real serial ports, through libserialport. */
#include <errno.h>
#include <libserialport.h>

#include "../interrupt.h"
#include "cli/clock.h"
#include "port.h"

/* Long enough for the capacitor on an Arduino's reset pin to recover. */
#define DTR_PULSE_S 0.1

static void close_serial(struct port *port)
{
	sp_close(port->serial);
	sp_free_port(port->serial);
}

static int open_serial(struct port *port, const char *device)
{
	if (sp_get_port_by_name(device, &port->serial) != SP_OK)
		return ENOTTY;
	if (sp_open(port->serial, SP_MODE_READ_WRITE) == SP_OK &&
	    sp_get_port_handle(port->serial, &port->fd) == SP_OK)
		return 0;

	const int error = sp_last_error_code();

	close_serial(port);
	return error ? error : EIO;
}

/* sp_open() leaves all of these as the last user set them. */
static bool configure_serial(struct port *port, long baud)
{
	return sp_set_baudrate(port->serial, (int)baud) == SP_OK &&
	       sp_set_bits(port->serial, 8) == SP_OK &&
	       sp_set_parity(port->serial, SP_PARITY_NONE) == SP_OK &&
	       sp_set_stopbits(port->serial, 1) == SP_OK &&
	       sp_set_flowcontrol(port->serial, SP_FLOWCONTROL_NONE) == SP_OK;
}

static ssize_t read_serial(struct port *port, char *bytes, size_t size)
{
	const int count = sp_nonblocking_read(port->serial, bytes, size);

	/* A hang-up reads as nothing; only this question tells them apart. */
	if (count < 0 || (count == 0 && sp_input_waiting(port->serial) < 0))
		return -1;
	return count;
}

static ssize_t write_serial(struct port *port, const char *bytes, size_t size)
{
	const int count = sp_nonblocking_write(port->serial, bytes, size);

	if (count >= 0)
		return count;
	return sp_last_error_code() == EAGAIN ? 0 : -1;
}

static void reset_serial(struct port *port)
{
	sp_set_dtr(port->serial, SP_DTR_OFF);
	interrupt_sleep_until(clock_now_s() + DTR_PULSE_S);
	sp_flush(port->serial, SP_BUF_INPUT);
	sp_set_dtr(port->serial, SP_DTR_ON);
}

const struct port_kind serial_port_kind = { open_serial,  configure_serial,
					    read_serial,  write_serial,
					    reset_serial, close_serial };
