#include "cli/default_module.h"

#include "num/stats.h"

/* The curve of Iph 9.7 A, I0 0.1 nA, a 1.56 V, Rs 0.3 ohm and Rsh 400 ohm. */
static const struct datasheet standard = {
	.isc_a = 9.6927,
	.voc_v = 39.4489,
	.imp_a = 9.13086,
	.vmp_v = 32.04316,
	.area_m2 = 1.6,
	.alpha = { 0.000495, true },
	.beta = { -0.003286, true },
	.gamma = { -0.004064, true },
	.cells = 60,
};

static struct coefficient given_or(struct coefficient given,
				   struct coefficient fallback)
{
	return isnan(given.per_k) ? fallback : given;
}

static void complete(struct datasheet *sheet)
{
	if (!sheet->cells && isnan(sheet->voc_v) && isnan(sheet->vmp_v))
		sheet->cells = standard.cells;

	const double length = known_or(
		sheet->voc_v / standard.voc_v,
		known_or(sheet->vmp_v / standard.vmp_v,
			 (double)sheet->cells / (double)standard.cells));
	const double width =
		known_or(sheet->isc_a / standard.isc_a,
			 known_or(sheet->imp_a / standard.imp_a, 1));

	sheet->isc_a = known_or(sheet->isc_a, width * standard.isc_a);
	sheet->imp_a = known_or(sheet->imp_a, width * standard.imp_a);
	sheet->voc_v = known_or(sheet->voc_v, length * standard.voc_v);
	sheet->vmp_v = known_or(sheet->vmp_v, length * standard.vmp_v);
	sheet->area_m2 =
		known_or(sheet->area_m2, length * width * standard.area_m2);

	/* The default gamma would fight another alpha or beta. */
	if (isnan(sheet->alpha.per_k) && isnan(sheet->beta.per_k))
		sheet->gamma = given_or(sheet->gamma, standard.gamma);
	sheet->alpha = given_or(sheet->alpha, standard.alpha);
	sheet->beta = given_or(sheet->beta, standard.beta);
}

enum status simulated_generator(const struct generator_options *options,
				struct generator *generator)
{
	const enum status status = generator_resolve(options, generator);

	if (status != STATUS_OK || generator->has_model)
		return status;

	struct generator_options completed = {
		.datasheet = generator->datasheet,
		.series = options->series,
		.parallel = options->parallel,
	};

	complete(&completed.datasheet);
	return generator_resolve(&completed, generator);
}
