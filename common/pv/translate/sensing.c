#include "pv/translate/sensing.h"

#include "num/stats.h"

/* Each round gains two digits, since Isc hardly feels the temperature. */
enum { ROUNDS = 6 };

/* voc_share(), solved for the temperature. */
static double temp_from_voc_c(double share, double beta_per_k,
			      const struct given *given, double irradiance_wm2)
{
	const double b1 = known_or(given->value[TERM_B1], USUAL_B1);
	const double factor = voc_light_factor(
		b1, known_or(given->value[TERM_B2], squared(b1)),
		irradiance_wm2);

	return STC_TEMP_C + (share - 1 / factor) / (beta_per_k * factor);
}

struct evidence {
	const struct sensors *sensors;
	const struct readings *readings;
	const struct given *given;
	double voc_v;
};

static double read_temp_c(const struct evidence *e,
			  enum thermometer thermometer, double irradiance_wm2)
{
	const double stc_voc_v = e->given->nameplate.voc_v;

	switch (thermometer) {
	case THERMOMETER_REFERENCE:
		return temp_from_voc_c(
			e->readings->ref_voc_v / e->sensors->ref_voc_v,
			e->sensors->ref_beta_per_k, e->given, irradiance_wm2);
	case THERMOMETER_BACK:
		return e->readings->back_temp_c + e->sensors->back_offset_k *
							  irradiance_wm2 /
							  STC_IRRADIANCE_WM2;
	case THERMOMETER_VOC:
		return temp_from_voc_c(
			e->voc_v / stc_voc_v,
			given_relative(e->given, TERM_BETA, stc_voc_v),
			e->given, irradiance_wm2);
	case THERMOMETER_CELL:
	case THERMOMETER_ANY:
		break;
	}
	return e->readings->stated.cell_temp_c;
}

static enum thermometer choose_thermometer(const struct evidence *evidence)
{
	enum thermometer choice = THERMOMETER_CELL;

	if (evidence->sensors->thermometer != THERMOMETER_ANY)
		return evidence->sensors->thermometer;
	while (choice != THERMOMETER_ANY &&
	       isnan(read_temp_c(evidence, choice, STC_IRRADIANCE_WM2)))
		choice++;
	return choice;
}

struct sensed sense_conditions(const struct sensors *sensors,
			       const struct readings *readings,
			       const struct given *given, double voc_v)
{
	const struct evidence evidence = { sensors, readings, given, voc_v };
	const enum thermometer thermometer = choose_thermometer(&evidence);
	const double plain_wm2 =
		STC_IRRADIANCE_WM2 * readings->ref_isc_a / sensors->ref_isc_a;
	const bool by_reference = isnan(readings->stated.irradiance_wm2);
	struct conditions found = {
		by_reference ? plain_wm2 : readings->stated.irradiance_wm2, NAN
	};

	for (int round = 0; round < (by_reference ? ROUNDS : 1); round++) {
		if (!isnan(found.cell_temp_c))
			found.irradiance_wm2 =
				plain_wm2 /
				(1 + sensors->ref_alpha_per_k *
					     (found.cell_temp_c - STC_TEMP_C));
		found.cell_temp_c = read_temp_c(&evidence, thermometer,
						found.irradiance_wm2);
	}
	return (struct sensed){ found, thermometer, by_reference };
}
