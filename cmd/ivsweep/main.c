/* ivsweep: measure I-V curves over a serial port, or simulate them. */
#include "interrupt.h"
#include "options.h"
#include "series.h"
#include "transport/port_list.h"

int main(int argc, char *argv[])
{
	struct sweep_options options;
	enum status status;

	if (!sweep_options_parse(&options, argc, argv, &status))
		return (int)status;
	interrupt_catch();
	status = options.list_ports ? port_list_print() : series_run(&options);
	sweep_options_release(&options);
	interrupt_pass_on();
	return (int)status;
}
