/* Fake tracers, each a process on a pseudo-terminal that ends with the test. */
#ifndef TEST_FAKE_H
#define TEST_FAKE_H

#include <stdatomic.h>

#include "frontend/terminal.h"
#include "support/run.h"

#define PRELOADING(shim)                                                       \
	"LD_PRELOAD=$BUILD/tests/" shim                                        \
	".so ASAN_OPTIONS=verify_asan_link_order=0 "

/* Put before ivsweep to send it through libserialport. */
#define WITH_SHIM PRELOADING("serial_shim")

/* Both processes see it. */
struct fake {
	struct terminal terminal;
	const char *port;
	int test_pid;
	char heard[1 << 16];  /* the host's lines */
	char complaint[128];  /* what the host did wrong */
	atomic_bool live;     /* a power switch is closed */
	atomic_int timed_out; /* how often the watchdog had to open it */
};

struct fake *fake_start(void (*serve)(struct fake *fake, const void *script),
			const void *script);

/* These are for `serve`. A line has no newline, and lasts until the next. */
const char *fake_hear(struct fake *fake);
const char *fake_hear_within(struct fake *fake, int wait_ms); /* or NULL */
void fake_say(struct fake *fake, const char *format, ...) PRINTF_LIKE(2, 3);
void fake_complain(struct fake *fake, const char *complaint);
void fake_unplug(struct fake *fake);

/* A tracer that prints the text, in which '\f' waits for a line from the host,
 * '\v' pauses for half a second and '\a' unplugs. */
struct fake *fake_printer(const char *text);

/* A tracer that plays the device's side of a recording, or of a --trace. */
struct fake *fake_replayer(const char *path);

/* The firmware of an IV Swinger 2 on truth_test_module at STC. */
struct swinger_script {
	const char *version; /* "1.4.6" if NULL */
	const char *eeprom;  /* the lines of the dump */
	const char *sensors; /* the lines before each sweep's points */
	double supply_v;     /* 5 if 0 */
	double droop;	     /* of the supply during the charge */
	int creep;	     /* of the threshold, with each sweep */
	/* In the first sweep, print `damaged` for the line that starts so. */
	const char *victim, *damaged;
};

struct fake *fake_swinger(const struct swinger_script *script);

/* The reference front-end on truth_test_module at STC, with a fault. */
enum fault {
	FAULT_NONE,
	/* At the first request that starts with `step`. */
	FAULT_REQUEST_GARBLED,
	FAULT_ANSWER_GARBLED,
	FAULT_ANSWER_LOST,
	FAULT_DEAF, /* from then on */
	FAULT_UNPLUGGED,
	FAULT_RESTART,
	FAULT_SIGNAL, /* to the process in the file `pid_path` */
	/* In the hardware. */
	FAULT_BLEEDER_OPEN,
	FAULT_LOAD_OPEN,
	FAULT_SENSOR_DEAD,
};

struct frontend_script {
	enum fault fault;
	const char *step, *pid_path;
	int signal;
	double probe_factor;	 /* on the current outside a sweep; 1 if 0 */
	double rated_v, rated_a; /* 100 V and 20 A if 0 */
	double range_a;		 /* as the board has it if 0 */
	int bank_factor;	 /* its true size over the nominal; 1 if 0 */
	unsigned late_us;	 /* the charge runs so long before a sample */
	bool real;		 /* it does not admit to being simulated */
};

struct fake *fake_frontend(const struct frontend_script *script);

/* Every sample is on the curve of truth_test_module, within a share of its Isc
 * or of its Voc. */
void assert_on_true_curve(const char *csv, double share);

#endif
