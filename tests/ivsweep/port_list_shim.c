/* Stands in for libserialport's search, which would probe the machine's own
 * ports: one on USB, and one that is built in. */
#include <libserialport.h>

struct sp_port {
	char *name, *description, *manufacturer;
	int vendor;
};

enum sp_return sp_list_ports(struct sp_port ***list_ptr)
{
	static struct sp_port usb = { "/dev/ttyFAKE0", "Uno", "Acme, Inc.",
				      0x2341 };
	static struct sp_port built_in = { "/dev/ttyFAKE1", "UART", NULL, 0 };
	static struct sp_port *ports[] = { &usb, &built_in, NULL };

	*list_ptr = ports;
	return SP_OK;
}

void sp_free_port_list(struct sp_port **ports)
{
	(void)ports;
}

char *sp_get_port_name(const struct sp_port *port)
{
	return port->name;
}

char *sp_get_port_description(const struct sp_port *port)
{
	return port->description;
}

enum sp_return sp_get_port_usb_vid_pid(const struct sp_port *port, int *usb_vid,
				       int *usb_pid)
{
	*usb_vid = port->vendor;
	*usb_pid = 0x43;
	return port->vendor ? SP_OK : SP_ERR_ARG;
}

char *sp_get_port_usb_manufacturer(const struct sp_port *port)
{
	return port->manufacturer;
}

char *sp_get_port_usb_product(const struct sp_port *port)
{
	return port->description;
}

char *sp_get_port_usb_serial(const struct sp_port *port)
{
	(void)port;
	return NULL;
}
