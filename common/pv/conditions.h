/* The light and temperature in which a generator works. */
#ifndef IV_CONDITIONS_H
#define IV_CONDITIONS_H

#define STC_IRRADIANCE_WM2 1000.0
#define STC_TEMP_C 25.0
#define ZERO_CELSIUS_K 273.15
#define BOLTZMANN_VK 8.617333262e-5 /* k/q */

struct conditions {
	double irradiance_wm2, cell_temp_c;
};

#define STC ((struct conditions){ STC_IRRADIANCE_WM2, STC_TEMP_C })

static inline double thermal_voltage_v(double temp_c)
{
	return BOLTZMANN_VK * (temp_c + ZERO_CELSIUS_K);
}

#endif
