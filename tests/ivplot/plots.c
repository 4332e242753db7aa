#include "plots.h"

#include <stdlib.h>

struct key_points write_module(const char *name, double irradiance_wm2,
			       double shaded)
{
	struct true_device device =
		truth_device(&truth_test_module, irradiance_wm2, 25);
	struct curve curve = { 0 };

	device.light[TRUTH_SUBSTRINGS - 1] = shaded;
	truth_charge(&curve, &device, 200, 1.6 / shaded);
	write_scratch(name, curve_as_csv(&curve));
	curve_release(&curve);
	return truth_key_points(&device);
}

struct block script_block(const char *script, const char *name)
{
	const char *at = strstr(script, formatted("%s << EOD\n", name));
	struct block block = { 0, INFINITY, -INFINITY, INFINITY, -INFINITY };

	cr_assert(at, "no block %s", name);
	while (*(at = strchr(at, '\n') + 1) != 'E') {
		char *rest;

		if (*at == '\n')
			continue;

		const double x = strtod(at, &rest), y = strtod(rest, NULL);

		block = (struct block){ block.count + 1, fmin(block.least_x, x),
					fmax(block.most_x, x),
					fmin(block.least_y, y),
					fmax(block.most_y, y) };
	}
	return block;
}

double script_range(const char *script, const char *axis, int end)
{
	const char *const at = strstr(script, formatted("set %srange [", axis));

	cr_assert(at, "no range of %s", axis);
	return strtod(strchr(at, end ? ':' : '[') + 1, NULL);
}

size_t occurrences(const char *text, const char *part)
{
	size_t count = 0;

	for (; (text = strstr(text, part)); text++)
		count++;
	return count;
}
