/* Signs and limits, on curves from a diode with a shunt and a bypass. */
#include "io/read/polarity.h"
#include "num/random.h"
#include "reader/reading.h"

enum trouble {
	PLAIN,
	DARK,
	SPIKES,
	INRUSH,
	PRECHARGE,
	REVERSE_BIAS,
	FAR_PAST_VOC,
	PLATEAU_ONLY,
	SHUFFLED,
	TAILS,
	STEPPED,
	TROUBLES
};

enum { SAMPLES = 120 };

/* Isc 1 A and Voc 1 V. */
static double current_at(double voltage_v, enum trouble trouble)
{
	const double diode_a = fmin(exp((voltage_v - 1) / 0.07),
				    1 + 40 * fmax(voltage_v - 1, 0));
	const double light_a = trouble == DARK			       ? 0
			       : trouble == STEPPED && voltage_v > 0.3 ? 0.4
								       : 1;

	return light_a - diode_a - 0.02 * voltage_v +
	       30 * fmax(-voltage_v - 2.8, 0);
}

static struct sample sample_at(size_t index, enum trouble trouble,
			       struct random *random)
{
	const double from_v = trouble == REVERSE_BIAS			? -3
			      : trouble == PRECHARGE || trouble == DARK ? -0.3
									: 0.01;
	const double to_v = trouble == FAR_PAST_VOC   ? 1.6
			    : trouble == PLATEAU_ONLY ? 0.5
						      : 1;
	const double share = trouble == SHUFFLED
				     ? random_uniform(random, 0, 1)
				     : (double)index / (SAMPLES - 1);
	const double voltage_v =
		from_v +
		(to_v - from_v) * (trouble == TAILS ? 3 * share - 1 : share);
	struct sample sample = { voltage_v, current_at(voltage_v, trouble),
				 NAN };

	if (trouble == TAILS && voltage_v < 0)
		sample = (struct sample){ 0, 0, NAN };
	if (trouble == TAILS && voltage_v > 1)
		sample = (struct sample){ 2 - voltage_v,
					  -0.02 * (2 - voltage_v), NAN };
	if ((trouble == INRUSH || trouble == PRECHARGE) && index < 4)
		sample.current_a *= 2.5;
	if (trouble == SPIKES && index % 40 == 0)
		sample.current_a = -30;
	if (trouble == SPIKES && index == 20)
		sample.voltage_v = -50;
	sample.voltage_v += 0.002 * random_normal(random);
	sample.current_a += 0.003 * random_normal(random);
	return sample;
}

Test(read_polarity, every_convention_is_undone_whatever_the_trouble)
{
	struct random random = random_seeded(4);
	struct sample samples[SAMPLES];
	const struct curve curve = { samples, SAMPLES, SAMPLES };

	for (int round = 0; round < 400; round++)
		for (enum trouble trouble = PLAIN; trouble < TROUBLES;
		     trouble++) {
			const bool flip_v = round & 1, flip_a = round & 2,
				   backwards = round & 4;

			for (size_t k = 0; k < SAMPLES; k++) {
				samples[k] = sample_at(
					backwards ? SAMPLES - 1 - k : k,
					trouble, &random);
				samples[k].voltage_v *= flip_v ? -40 : 40;
				samples[k].current_a *= flip_a ? -9 : 9;
			}

			const struct polarity found = polarity_find(&curve);

			cr_assert(found.flip_voltage == flip_v &&
					  found.flip_current == flip_a,
				  "trouble %d, round %d", trouble, round);
		}
}

Test(read_polarity, noise_is_never_certain)
{
	struct random random = random_seeded(5);
	struct sample samples[SAMPLES];

	for (int round = 0; round < 2000; round++) {
		const double offset = random_normal(&random);

		for (size_t k = 0; k < SAMPLES; k++)
			samples[k] = (struct sample){
				offset + random_normal(&random),
				offset + random_normal(&random), NAN
			};
		cr_assert_not(polarity_find(&(struct curve){ samples, SAMPLES,
							     SAMPLES })
				      .certain);
	}
}

Test(read_polarity, our_own_stream_keeps_its_signs)
{
	const char *const rising =
		"voltage_V,current_A,samples\n<$v,$ve-3,30\n>";

	cr_assert_str_eq(flags_of(read_well(rising, 1).sweeps), "");
	cr_assert_str_eq(
		flags_of(read_well("voltage_V,current_A,samples\n<$v,$n,30\n>",
				   1)
				 .sweeps),
		"current_flipped");
}

Test(read_polarity, keep_sign)
{
	const struct reading reading =
		read_pattern("Volts,Amps\n<$v,$n\n>",
			     &(struct read_settings){ .keep_sign = true });

	assert_known(reading.sweeps, -1, "the table");
}

Test(read_polarity, points_at_the_limit_are_left_out)
{
	static const char *const tables[] = {
		"Volts,Amps\n<$v,$n\n>40,10.001\n41,10.002\n42,10.001\n",
		"Compliance (mA): "
		"10000\nVolts,Amps\n-1,-10\n<$v,$n\n>40,10.001\n",
	};

	for (size_t k = 0; k < 2; k++) {
		const struct reading reading = read_well(tables[k], 1);

		assert_known(reading.sweeps, 1, tables[k]);
		cr_assert_str_eq(flags_of(reading.sweeps),
				 "current_flipped;compliance_removed");
	}
}

Test(read_polarity, a_tail_at_voc_is_no_limit)
{
	const struct reading reading = read_well(
		"Volts,Amps\n<$v,$i\n>38,-0.01\n37,-0.01\n36,-0.01\n35,-0.01\n",
		1);

	cr_assert_eq(reading.sweeps->curve.count, POINTS + 4);
}
