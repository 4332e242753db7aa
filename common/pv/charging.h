/* The course of a capacitor's charge, in the figures that a design needs. */
#ifndef IV_CHARGING_H
#define IV_CHARGING_H

#include "pv/transient.h"

/* Where a sweep is taken to end, unless the user says otherwise. */
#define DEFAULT_VOC_SHARE 0.98

/* A charge is over at this share of Voc, where the current is some 0.4 % of
 * Isc; or, if that comes first, at this share of Isc. */
#define SETTLED_VOC_SHARE 0.9995
#define SETTLED_ISC_SHARE 0.002

/* A discharge is over at this share of the voltage that it began with. */
#define DISCHARGED_SHARE 0.01

struct charging_circuit {
	double capacitance_f, cable_ohm, precharge_v;
};

struct charging {
	double sweep_time_s;   /* to the chosen share of Voc */
	double settled_time_s; /* until it is over, and no earlier than that */
	double half_current_time_s;
	double peak_time_s, pmp_w;	   /* of the highest power seen */
	double max_dv_dt_vs, max_di_dt_as; /* after any inrush */
	double peak_current_a, i2t_a2s;	   /* with it */
};

struct load charging_load(const struct charging_circuit *circuit);

/* Connect a lit array, which was at open circuit, and follow the charge. */
struct charging charging_follow(struct solar_array *array,
				const struct charging_circuit *circuit,
				double voc_share);

/* The same for 1 F, whatever the circuit's capacitance, and without the cells'
 * own. Times and I2t then grow in proportion to C, and slopes as 1/C. */
struct charging charging_per_farad(struct solar_array *array,
				   const struct charging_circuit *circuit,
				   double voc_share);

#endif
