/* A model of modules and tracers that shares no physics code with the product:
 * plain iteration in small steps, slow but easy to check by eye. */
#ifndef TEST_TRUTH_H
#define TEST_TRUTH_H

#include "num/random.h"
#include "pv/module.h"

enum { TRUTH_SUBSTRINGS = 3 };

/* De Soto's parameters at STC. */
struct true_module {
	int cells;
	double il_a, i0_a, a_v, rs_ohm, rsh_ohm, alpha_ak;
};

/* A module in its conditions: three substrings with 0.5 V bypass diodes, each
 * with its share of the light. */
struct true_device {
	double il_a, i0_a, a_v, rs_ohm, rsh_ohm;
	double light[TRUTH_SUBSTRINGS];
};

/* 60 cells; at STC 9.6927 A, 39.4489 V and 292.582 W. */
extern const struct true_module truth_test_module;

/* 36 to 72 cells of crystalline silicon. */
struct true_module truth_random_module(struct random *random);

struct true_device truth_device(const struct true_module *module,
				double irradiance_wm2, double cell_temp_c);

double truth_voltage_v(const struct true_device *device, double current_a);
double truth_current_a(const struct true_device *device, double voltage_v);
struct key_points truth_key_points(const struct true_device *device);

/* What its maker would print, from flashes at 25 and 50 C. */
struct datasheet truth_datasheet(const struct true_module *module);

/* Replace the curve by `count` samples, even in time, of the charge of 1 mF
 * from 1 % of Voc for `span` x C Voc/Isc. */
void truth_charge(struct curve *curve, const struct true_device *device,
		  size_t count, double span);

/* Replace the curve by samples that are even in voltage, and not timed. */
void truth_ramp(struct curve *curve, const struct true_device *device,
		size_t count, double from_v, double to_v);

void truth_add_noise(struct curve *curve, struct random *random, double sigma_v,
		     double sigma_a);

/* The curve as CSV, with time_s if it is timed. */
const char *curve_as_csv(const struct curve *curve);

#endif
