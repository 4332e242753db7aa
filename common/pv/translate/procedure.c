#include "pv/translate/procedure.h"

#include "num/root.h"
#include "num/stats.h"

/* The shunt's conductance goes with this power of the irradiance. De Soto's
 * model has 1 and PVsyst's nearly 0; modules lie between them. */
#define SHUNT_EXPONENT 0.75

#define USUAL_VMP_SHARE 0.8 /* of Voc, with no cell bypassed */

#define USES(term) (1U << TERM_##term)
#define USES_THE_FOUR (USES(ALPHA) | USES(BETA) | USES(RS) | USES(KAPPA))

static const struct {
	const char *name;
	unsigned terms;
} procedures[] = {
	[PROCEDURE_1] = { "1", USES_THE_FOUR },
	[PROCEDURE_2] = { "2", USES_THE_FOUR | USES(B1) | USES(B2) },
	[PROCEDURE_2_2009] = { "2-2009", USES_THE_FOUR | USES(B_2009) },
	[PROCEDURE_3] = { "3", 0 },
	[PROCEDURE_4] = { "4", USES(ALPHA) | USES(RS) | USES(CELLS) |
				       USES(EPSILON) },
	[PROCEDURE_MODEL] = { "model", USES(ALPHA) | USES(BETA) },
	[PROCEDURE_POWER] = { "power", USES(GAMMA) },
	[PROCEDURE_STEPPED] = { "2-stepped",
				USES_THE_FOUR | USES(B1) | USES(B2) },
};

const char *procedure_name(enum procedure procedure)
{
	return procedures[procedure].name;
}

const char *term_name(enum term term)
{
	static const char *const names[TERM_COUNT] = {
		"alpha", "beta", "gamma",  "rs",    "kappa",
		"b1",	 "b2",	 "b-2009", "cells", "epsilon",
	};

	return names[term];
}

bool procedure_uses(enum procedure procedure, enum term term)
{
	return (procedures[procedure].terms >> term) & 1;
}

double voc_light_factor(double b1, double b2, double irradiance_wm2)
{
	const double x = log(STC_IRRADIANCE_WM2 / irradiance_wm2);

	return 1 + (b1 + b2 * x) * x;
}

double voc_share(double beta_per_k, double light_factor, double cell_temp_c)
{
	return 1 / light_factor +
	       beta_per_k * light_factor * (cell_temp_c - STC_TEMP_C);
}

/* What the equations call G2/G1, T2 - T1 and T2/T1. */
struct move {
	struct conditions from, to;
	double light, warming_k, heat;
};

static struct move move_between(struct conditions from, struct conditions to)
{
	return (struct move){ from, to, to.irradiance_wm2 / from.irradiance_wm2,
			      to.cell_temp_c - from.cell_temp_c,
			      (to.cell_temp_c + ZERO_CELSIUS_K) /
				      (from.cell_temp_c + ZERO_CELSIUS_K) };
}

/* The factor on a quantity with this coefficient relative to STC. */
static double thermal_gain(double per_k, const struct move *move)
{
	return (1 + per_k * (move->to.cell_temp_c - STC_TEMP_C)) /
	       (1 + per_k * (move->from.cell_temp_c - STC_TEMP_C));
}

/* A datasheet's alpha holds at 1000 W/m2; the equations want the target's. */
static double thermal_shift_a(const struct coefficients *c,
			      const struct move *move)
{
	return c->value[TERM_ALPHA] * c->isc_a * move->warming_k *
	       move->to.irradiance_wm2 / STC_IRRADIANCE_WM2;
}

/* And so for beta: Voc loses a ln(1000/G) in weak light, and a grows with T. */
static double thermal_shift_v(const struct coefficients *c,
			      const struct move *move)
{
	const double dimming =
		log(STC_IRRADIANCE_WM2 / move->to.irradiance_wm2);

	return (c->value[TERM_BETA] -
		c->value[TERM_B1] * dimming / STC_TEMP_K) *
	       c->voc_v * move->warming_k;
}

/* V2 = V1 - Rs (I2 - I1) - kappa I2 dT + shift */
static struct curve_map resistive_map(struct linear_form current, double rs_ohm,
				      double warming_ohm, double shift_v)
{
	const double total_ohm = rs_ohm + warming_ohm;

	return (struct curve_map){
		.voltage = { 1, rs_ohm - total_ohm * current.per_a,
			     shift_v - total_ohm * current.offset },
		.current = current,
	};
}

static struct curve_map map_1(const struct coefficients *c, double isc_a,
			      const struct move *move)
{
	const double shift_a =
		isc_a * (move->light - 1) + thermal_shift_a(c, move);

	return resistive_map((struct linear_form){ 0, 1, shift_a },
			     c->value[TERM_RS],
			     c->value[TERM_KAPPA] * move->warming_k,
			     thermal_shift_v(c, move));
}

static double voc_share_at(const struct coefficients *c, struct conditions at)
{
	return voc_share(c->value[TERM_BETA],
			 voc_light_factor(c->value[TERM_B1], c->value[TERM_B2],
					  at.irradiance_wm2),
			 at.cell_temp_c);
}

static struct curve_map map_2(const struct coefficients *c, double voc_v,
			      const struct move *move)
{
	const double kappa = c->value[TERM_KAPPA];
	const double gain =
		move->light * thermal_gain(c->value[TERM_ALPHA], move);
	const double voc_gain =
		voc_share_at(c, move->to) / voc_share_at(c, move->from);

	return resistive_map(
		(struct linear_form){ 0, gain, 0 },
		c->value[TERM_RS] +
			kappa * (move->from.cell_temp_c - STC_TEMP_C),
		kappa * move->warming_k, voc_v * (voc_gain - 1));
}

static struct curve_map map_2_2009(const struct coefficients *c, double voc_v,
				   const struct move *move)
{
	const double gain =
		move->light * (1 + c->value[TERM_ALPHA] * move->warming_k);

	return resistive_map(
		(struct linear_form){ 0, gain, 0 }, c->value[TERM_RS],
		c->value[TERM_KAPPA] * move->warming_k,
		voc_v * (c->value[TERM_BETA] * move->warming_k +
			 c->value[TERM_B_2009] * log(move->light)));
}

static struct curve_map map_4(const struct coefficients *c, double isc_a,
			      const struct move *move)
{
	const double shift_a = isc_a * (move->light - 1);
	const double cold_v = c->value[TERM_CELLS] * c->value[TERM_EPSILON];

	return (struct curve_map){
		.voltage = { move->heat, 0,
			     (1 - move->heat) * cold_v -
				     move->heat * c->value[TERM_RS] * shift_a },
		.current = { 0, 1, shift_a + thermal_shift_a(c, move) },
	};
}

static struct diode diode_lit(struct diode diode, double light)
{
	diode.iph_a *= light;
	diode.gsh_s *= pow(light, SHUNT_EXPONENT);
	return diode;
}

/* By alpha and beta alone, in full sun. */
static struct diode diode_warmed(struct diode diode,
				 const struct coefficients *c,
				 const struct move *move)
{
	const double voc_v = diode_voltage_v(&diode, 0) +
			     c->value[TERM_BETA] * c->voc_v * move->warming_k;

	diode.iph_a *= thermal_gain(c->value[TERM_ALPHA], move);
	diode.nnsvth_v *= move->heat;
	return diode_through_voc(diode, voc_v);
}

/* What Rs must gain on the way for gamma to hold. Gamma is that of a sound
 * module, so the diode is first rid of the losses that are its own. */
static double gamma_resistance_ohm(const struct diode *diode,
				   const struct coefficients *c,
				   const struct move *move)
{
	if (isnan(c->value[TERM_GAMMA]) || move->warming_k == 0)
		return 0;

	const struct diode sound = diode_relieved(diode, c->excess_loss);
	const struct diode warmed = diode_warmed(sound, c, move);
	const struct key_points got = diode_key_points(&warmed);
	const double wanted_w = diode_key_points(&sound).pmp_w *
				thermal_gain(c->value[TERM_GAMMA], move);

	return (got.pmp_w - wanted_w) / squared(got.imp_a);
}

/* Beta and gamma hold in full sun, so the diode is warmed there. */
struct diode specimen_diode_at(const struct specimen *specimen,
			       const struct coefficients *coefficients,
			       struct conditions target)
{
	const struct move move = move_between(specimen->conditions, target);
	const struct diode before = diode_lit(
		specimen->diode, STC_IRRADIANCE_WM2 / move.from.irradiance_wm2);
	struct diode after = diode_warmed(before, coefficients, &move);

	after.rs_ohm = greater(
		0, after.rs_ohm +
			   gamma_resistance_ohm(&before, coefficients, &move));
	return diode_lit(after, target.irradiance_wm2 / STC_IRRADIANCE_WM2);
}

/* Each sample keeps the share of the photocurrent that its diode takes. That
 * carries one model exactly onto the other, and the residuals with it. */
static struct curve_map map_model(const struct diode *from,
				  const struct diode *to)
{
	const double gain = to->iph_a / from->iph_a;
	const double stretch = to->nnsvth_v / from->nnsvth_v;
	const double shift_v = to->nnsvth_v * log(gain * from->i0_a / to->i0_a);
	const double leak_s = gain * from->gsh_s - stretch * to->gsh_s;
	const struct linear_form current = { leak_s,
					     gain + leak_s * from->rs_ohm,
					     -to->gsh_s * shift_v };

	return (struct curve_map){
		.voltage = { stretch - to->rs_ohm * current.per_v,
			     stretch * from->rs_ohm -
				     to->rs_ohm * current.per_a,
			     shift_v - to->rs_ohm * current.offset },
		.current = current,
	};
}

struct curve_map procedure_map(enum procedure procedure,
			       const struct coefficients *coefficients,
			       const struct specimen *specimen,
			       struct conditions target)
{
	const struct move move = move_between(specimen->conditions, target);
	const struct key_points *const points = &specimen->points;
	struct curve_map map = { { 1, 0, 0 }, { 0, 1, 0 }, 0 };
	struct diode moved;

	switch (procedure) {
	case PROCEDURE_1:
		return map_1(coefficients, points->isc_a, &move);
	case PROCEDURE_2:
		return map_2(coefficients, points->voc_v, &move);
	case PROCEDURE_2_2009:
		return map_2_2009(coefficients, points->voc_v, &move);
	case PROCEDURE_3:
		break;
	case PROCEDURE_4:
		return map_4(coefficients, points->isc_a, &move);
	case PROCEDURE_MODEL:
		moved = specimen_diode_at(specimen, coefficients, target);
		return map_model(&specimen->diode, &moved);
	case PROCEDURE_POWER:
		map.current.per_a = move.light;
		map.voltage.per_v =
			thermal_gain(coefficients->value[TERM_GAMMA], &move);
		break;
	case PROCEDURE_STEPPED:
		map = map_2(coefficients, points->voc_v, &move);
		map.whole_v = USUAL_VMP_SHARE * points->voc_v;
		break;
	}
	return map;
}

struct sample map_sample(const struct curve_map *map, struct sample sample)
{
	double voltage_v = linear_at(&map->voltage, sample);

	if (map->whole_v > 0 && sample.voltage_v < map->whole_v)
		voltage_v = sample.voltage_v + (voltage_v - sample.voltage_v) *
						       sample.voltage_v /
						       map->whole_v;
	return (struct sample){ voltage_v, linear_at(&map->current, sample),
				NAN };
}

double map_power_w(const struct curve_map *map, struct sample sample)
{
	const struct sample moved = map_sample(map, sample);

	return moved.voltage_v * moved.current_a;
}

struct mapped_diode {
	const struct curve_map *map;
	const struct diode *diode;
};

static double lost_power_w(double voltage_v, const void *context)
{
	const struct mapped_diode *const mapped = context;

	return -map_power_w(
		mapped->map,
		(struct sample){ voltage_v,
				 diode_current_a(mapped->diode, voltage_v),
				 NAN });
}

struct sample map_peak_source(const struct curve_map *map,
			      const struct diode *diode)
{
	const double voc_v = diode_voltage_v(diode, 0);
	const double voltage_v =
		minimum_find(lost_power_w, &(struct mapped_diode){ map, diode },
			     voc_v / 4, 1.05 * voc_v, 1e-6 * voc_v);

	return (struct sample){ voltage_v, diode_current_a(diode, voltage_v),
				NAN };
}
