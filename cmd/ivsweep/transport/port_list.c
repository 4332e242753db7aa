#include "port_list.h"

#include <glob.h>
#include <libserialport.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "cli/output.h"

/* The name that stays the same in whatever order devices are plugged in. */
static const char *lasting_name(const glob_t *links, const char *device)
{
	for (size_t k = 0; k < links->gl_pathc; k++) {
		char *const target = realpath(links->gl_pathv[k], NULL);
		const bool same = target && strcmp(target, device) == 0;

		free(target);
		if (same)
			return links->gl_pathv[k];
	}
	return NULL;
}

/* `port` is NULL for the header. */
static void write_port(struct row row, const struct sp_port *port,
		       const glob_t *links)
{
	const char *const name = port ? sp_get_port_name(port) : "";
	int vendor = 0, product = 0;
	const bool usb = port && sp_get_port_usb_vid_pid(port, &vendor,
							 &product) == SP_OK;
	char id[sizeof "ffff:ffff"];

	snprintf(id, sizeof id, "%04x:%04x", vendor & 0xffff, product & 0xffff);
	row_text(&row, "port", name);
	row_text(&row, "usb_id", usb ? id : NULL);
	row_text(&row, "manufacturer",
		 usb ? sp_get_port_usb_manufacturer(port) : NULL);
	row_text(&row, "product", usb ? sp_get_port_usb_product(port) : NULL);
	row_text(&row, "serial_number",
		 usb ? sp_get_port_usb_serial(port) : NULL);
	row_text(&row, "description",
		 port ? sp_get_port_description(port) : NULL);
	row_text(&row, "by_id", lasting_name(links, name));
	row_end(&row);
}

enum status port_list_print(void)
{
	struct output output = output_open();
	const enum format format = output_format(&output, OPTION_UNSET);
	struct sp_port **ports = NULL;
	struct text out = { 0 };
	glob_t links = { 0 };

	/* It fails where the system has no serial devices to list at all. */
	if (sp_list_ports(&ports) != SP_OK)
		ports = NULL;
	if (glob("/dev/serial/by-id/*", 0, NULL, &links) != 0)
		links.gl_pathc = 0;
	write_port(row_begin(&out, format, true), NULL, &links);
	for (size_t k = 0; ports && ports[k]; k++)
		write_port(row_begin(&out, format, false), ports[k], &links);
	output_write(&output, &out);
	if (!ports || !ports[0])
		diag("no serial port was found; plug the tracer in, with a "
		     "cable that carries data");
	if (ports)
		sp_free_port_list(ports);
	globfree(&links);
	text_release(&out);
	return output_close(&output, STATUS_OK);
}
