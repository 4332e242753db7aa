#include "num/random.h"
#include "pv/sizing.h"
#include "support/run.h"

enum { SIZES = 5 };

/* Whole microfarads, so that every comparison is exact. */
struct pick {
	long microfarads, units;
};

static bool is_better(struct pick one, struct pick other, long wanted,
		      enum rounding rounding)
{
	long sign = rounding == ROUND_UP ? -1 : rounding == ROUND_DOWN;
	long a = one.microfarads - wanted, b = other.microfarads - wanted;

	if (one.units == 0 || other.units == 0)
		return one.units > 0;
	if ((sign * a > 0) != (sign * b > 0))
		return sign * b > 0;
	return labs(a) != labs(b) ? labs(a) < labs(b) : one.units < other.units;
}

static struct pick try_everything(const struct bank_row *rows, long wanted,
				  enum rounding rounding)
{
	struct pick best = { 0, 0 };

	for (long code = 0;; code++) {
		struct pick pick = { 0, 0 };
		long rest = code;

		for (int k = 0; k < SIZES; k++) {
			long units = rest % (rows[k].count + 1);

			pick.units += units;
			pick.microfarads +=
				units * lround(rows[k].capacitance_f * 1e6);
			rest /= rows[k].count + 1;
		}
		if (rest)
			return best;
		if (is_better(pick, best, wanted, rounding))
			best = pick;
	}
}

Test(bank, is_as_good_as_trying_every_combination)
{
	struct random random = random_seeded(5);

	for (int trial = 0; trial < 1500; trial++) {
		struct bank_row rows[SIZES];
		long used[SIZES], wanted = (long)(random_bits(&random) % 900);
		enum rounding rounding = (enum rounding)(trial % 3);
		struct pick pick = { 0, 0 };

		for (int k = 0; k < SIZES; k++)
			rows[k] = (struct bank_row){
				(double)(1 + random_bits(&random) % 30) * 5e-6,
				(long)(random_bits(&random) % 5) + (k == 0),
			};

		double chosen_f = bank_choose(rows, SIZES, (double)wanted / 1e6,
					      rounding, used);

		for (int k = 0; k < SIZES; k++) {
			cr_assert(used[k] >= 0 && used[k] <= rows[k].count);
			pick.units += used[k];
			pick.microfarads +=
				used[k] * lround(rows[k].capacitance_f * 1e6);
		}
		assert_close(chosen_f, (double)pick.microfarads / 1e6, 1e-12);
		cr_assert_not(is_better(try_everything(rows, wanted, rounding),
					pick, wanted, rounding),
			      "trial %d", trial);
	}
}

Test(bank, finds_the_one_exact_sum_of_thirty_binary_units)
{
	struct bank_row rows[30];
	long used[30], wanted_nf = 0x2aaa5555;

	for (int k = 0; k < 30; k++)
		rows[k] = (struct bank_row){ ldexp(1e-9, k), 1 };
	bank_choose(rows, 30, (double)wanted_nf * 1e-9, ROUND_NEAREST, used);
	for (int k = 0; k < 30; k++)
		cr_assert_eq(used[k], (wanted_nf >> k) & 1);
}

Test(bank, has_no_choice_when_empty)
{
	long used;

	cr_assert(isnan(bank_choose(&(struct bank_row){ 1e-3, 0 }, 1, 1e-3,
				    ROUND_NEAREST, &used)));
}

Test(e_series, rounds_in_ratio_and_across_decades)
{
	assert_close(e_series_value(21.4e-3, 6, ROUND_NEAREST), 22e-3, 1e-12);
	assert_close(e_series_value(1.23, 6, ROUND_NEAREST), 1.5, 1e-12);
	assert_close(e_series_value(1.22, 6, ROUND_NEAREST), 1.0, 1e-12);
	assert_close(e_series_value(9.3e-6, 12, ROUND_NEAREST), 1e-5, 1e-12);
	assert_close(e_series_value(4.7e-3, 3, ROUND_UP), 4.7e-3, 1e-12);
	assert_close(e_series_value(4.7e-3, 3, ROUND_DOWN), 4.7e-3, 1e-12);
	assert_close(e_series_value(48, 3, ROUND_UP), 100, 1e-12);
	assert_close(e_series_value(999, 24, ROUND_DOWN), 910, 1e-12);
}
