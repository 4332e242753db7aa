#include "io/reporter.h"

void report(const struct reporter *reporter, enum severity severity,
	    const char *file, long line, const char *format, ...)
{
	struct text message = { 0 };
	va_list arguments;

	if (!reporter)
		return;
	va_start(arguments, format);
	text_vprintf(&message, format, arguments);
	va_end(arguments);
	reporter->deliver(reporter->context, severity, file, line,
			  message.failed ? "out of memory"
					 : text_string(&message));
	text_release(&message);
}
