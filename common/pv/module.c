#include "pv/module.h"

#include <math.h>

#include "num/root.h"
#include "num/stats.h"

#define STC_TEMP_K (STC_TEMP_C + ZERO_CELSIUS_K)
#define BAND_GAP_PER_K (-0.0002677)

/* Crystalline silicon, for what a datasheet leaves out. */
#define TYPICAL_IMP_SHARE 0.94
#define TYPICAL_VMP_SHARE 0.81
#define TYPICAL_ALPHA_PER_K 0.0005

#define TYPICAL_CELL_VOC_V 0.64

/* Datasheets fit beta and gamma to flashes at temperatures such as this. */
#define WARM ((struct conditions){ STC_IRRADIANCE_WM2, 50 })

double coefficient_relative(struct coefficient coefficient, double stc_value)
{
	return coefficient.relative ? coefficient.per_k
				    : coefficient.per_k / stc_value;
}

struct diode module_model_at(const struct module_model *model,
			     struct conditions conditions)
{
	const double warming_k = conditions.cell_temp_c - STC_TEMP_C;
	const double heat = 1 + warming_k / STC_TEMP_K;
	const double suns = conditions.irradiance_wm2 / STC_IRRADIANCE_WM2;
	const double gap = model->band_gap_ev / thermal_voltage_v(STC_TEMP_C);

	return (struct diode){
		.iph_a =
			suns * (model->stc.iph_a + model->alpha_ak * warming_k),
		.i0_a = model->stc.i0_a * heat * heat * heat *
			exp(gap *
			    (1 - (1 + BAND_GAP_PER_K * warming_k) / heat)),
		.rs_ohm = model->stc.rs_ohm *
			  greater(0, 1 + model->rs_per_k * warming_k),
		.gsh_s = model->stc.gsh_s * suns,
		.nnsvth_v = model->stc.nnsvth_v * heat,
	};
}

struct shape {
	struct key_points points;
	double nnsvth_v;
};

/* With a and Rs fixed, the three points give Iph, I0 and Gsh linearly. */
static struct diode through_points(const struct shape *shape, double rs_ohm)
{
	const struct key_points *const p = &shape->points;
	const double a = shape->nnsvth_v;
	const double short_v = p->voc_v - p->isc_a * rs_ohm;
	const double peak_v = p->voc_v - p->vmp_v - p->imp_a * rs_ohm;
	const double short_share = -expm1(-short_v / a);
	const double peak_share = -expm1(-peak_v / a);
	const double determinant = short_share * peak_v - peak_share * short_v;
	const double open_a =
		(p->isc_a * peak_v - p->imp_a * short_v) / determinant;
	const double gsh_s =
		(short_share * p->imp_a - peak_share * p->isc_a) / determinant;
	const double i0_a = open_a * exp(-p->voc_v / a);

	return (struct diode){ open_a - i0_a + gsh_s * p->voc_v, i0_a, rs_ohm,
			       gsh_s, a };
}

/* Zero when the power peaks at the datasheet's point. */
static double peak_mismatch_ohm(double rs_ohm, const void *context)
{
	const struct shape *const shape = context;
	const struct key_points *const p = &shape->points;
	const struct diode diode = through_points(shape, rs_ohm);

	return diode_resistance_ohm(&diode, p->vmp_v, p->imp_a) -
	       p->vmp_v / p->imp_a;
}

/* A square knee needs a lower ideality than beta implies, or the resistances
 * would come out negative. */
static bool fit_shape(struct shape shape, struct diode *diode)
{
	const struct key_points *const p = &shape.points;
	const double most_rs_ohm = 0.999 * (p->voc_v - p->vmp_v) / p->imp_a;

	while (shape.nnsvth_v > p->voc_v / 150) {
		*diode = through_points(&shape,
					root_find(peak_mismatch_ohm, &shape, 0,
						  most_rs_ohm, 0));
		if (diode->gsh_s >= 0 && diode->i0_a > 0)
			return true;
		shape.nnsvth_v *= 0.98;
	}
	return false;
}

struct tuning {
	struct module_model model;
	double target;
};

static double warm_voc_error_v(double band_gap_ev, const void *context)
{
	struct tuning tuning = *(const struct tuning *)context;

	tuning.model.band_gap_ev = band_gap_ev;

	const struct diode warm = module_model_at(&tuning.model, WARM);

	return diode_voltage_v(&warm, 0) - tuning.target;
}

static double warm_pmp_error_w(double rs_per_k, const void *context)
{
	struct tuning tuning = *(const struct tuning *)context;

	tuning.model.rs_per_k = rs_per_k;

	const struct diode warm = module_model_at(&tuning.model, WARM);

	return diode_key_points(&warm).pmp_w - tuning.target;
}

/* Make the warm module have this Voc and, if it is known, this Pmp. */
static void tune(struct module_model *model, double voc_v, double pmp_w)
{
	struct tuning tuning = { *model, voc_v };

	model->band_gap_ev =
		known_or(root_find(warm_voc_error_v, &tuning, 0, 10, 1e-12),
			 SILICON_BAND_GAP_EV);
	if (isnan(pmp_w))
		return;
	tuning = (struct tuning){ *model, pmp_w };
	model->rs_per_k = known_or(
		root_find(warm_pmp_error_w, &tuning, -0.04, 0.2, 1e-12), 0);
}

bool module_model_derive(struct module_model *model,
			 const struct datasheet *datasheet)
{
	const double isc_a = datasheet->isc_a, voc_v = datasheet->voc_v;
	const double imp_a =
		known_or(datasheet->imp_a, TYPICAL_IMP_SHARE * isc_a);
	const double vmp_v =
		known_or(datasheet->vmp_v, TYPICAL_VMP_SHARE * voc_v);
	const double alpha =
		known_or(coefficient_relative(datasheet->alpha, isc_a),
			 TYPICAL_ALPHA_PER_K);
	const double beta =
		known_or(coefficient_relative(datasheet->beta, voc_v),
			 TYPICAL_BETA_PER_K);
	const double gamma =
		coefficient_relative(datasheet->gamma, imp_a * vmp_v);
	const double warming_k = WARM.cell_temp_c - STC_TEMP_C;

	/* dVoc/dT of the model, solved for a. */
	const double gap = SILICON_BAND_GAP_EV *
			   (1 - BAND_GAP_PER_K * STC_TEMP_K) /
			   thermal_voltage_v(STC_TEMP_C);
	const struct shape shape = {
		{ isc_a, voc_v, imp_a, vmp_v, imp_a * vmp_v },
		voc_v * (1 - beta * STC_TEMP_K) /
			(3 + gap - alpha * STC_TEMP_K),
	};

	*model = (struct module_model){ .alpha_ak = alpha * isc_a };
	if (!(imp_a < isc_a && vmp_v < voc_v) || !fit_shape(shape, &model->stc))
		return false;
	tune(model, voc_v * (1 + beta * warming_k),
	     imp_a * vmp_v * (1 + gamma * warming_k));
	return true;
}

long datasheet_cells(const struct datasheet *datasheet)
{
	if (datasheet->cells)
		return datasheet->cells;
	return lround(fmax(1, datasheet->voc_v / TYPICAL_CELL_VOC_V));
}

long datasheet_substrings(const struct datasheet *datasheet)
{
	const long cells = datasheet_cells(datasheet);

	if (datasheet->substrings)
		return datasheet->substrings;
	return cells >= 45 ? 3 : cells >= 28 ? 2 : 1;
}

double generator_cells(const struct generator *generator)
{
	const long cells = generator->datasheet.cells * generator->series;

	return cells ? (double)cells : NAN;
}

struct diode generator_diode(const struct generator *generator,
			     struct conditions conditions)
{
	const struct diode module =
		module_model_at(&generator->model, conditions);

	return diode_scaled(&module, (double)generator->series,
			    (double)generator->parallel);
}
