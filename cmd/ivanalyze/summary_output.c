/* The table and the screen of --summary. */
#include <stdlib.h>
#include <string.h>

#include "io/escape.h"
#include "io/number.h"
#include "screen.h"
#include "summary.h"

#define SHORTEST_TREND_YEARS (1 / 12.0)
#define SHORT_RECORD_YEARS 1.9

enum { LEAST_PEERS = 3, DEVIATION_COLUMN = 26 };

static const struct {
	const char *mean, *deviation, *label, *unit;
} sums[SUM_COUNT] = {
	{ "isc_mean_A", "isc_sd_A", "Isc", "A" },
	{ "voc_mean_V", "voc_sd_V", "Voc", "V" },
	{ "imp_mean_A", "imp_sd_A", "Imp", "A" },
	{ "vmp_mean_V", "vmp_sd_V", "Vmp", "V" },
	{ "pmp_mean_W", "pmp_sd_W", "Pmp", "W" },
	{ "ff_mean", "ff_sd", "FF", "" },
};

/* What follows from a group's sums and from the other groups. */
struct conclusion {
	const struct group *group;
	double deviation; /* from the median group */
	double loss_per_year, loss_margin, span_years;
	struct text outliers;
	struct flags flags;
};

static double median_group_w(const struct summary *summary, struct text *out)
{
	double *const powers_w = calloc(summary->count + 1, sizeof *powers_w);
	size_t count = 0;

	out->failed |= !powers_w;
	for (size_t k = 0; k < summary->count && powers_w; k++)
		if (summary->groups[k].comparable_w.count)
			powers_w[count++] =
				summary->groups[k].comparable_w.mean;

	const double median_w =
		count >= LEAST_PEERS ? median(powers_w, count) : NAN;

	free(powers_w);
	return median_w;
}

/* The rate is a share of the fitted power at the first sweep. */
static void conclude_trend(struct conclusion *conclusion)
{
	const struct group *const group = conclusion->group;
	const double span_years = group->last_year - group->first_year;

	if (group->trend.count < 3 || span_years < SHORTEST_TREND_YEARS)
		return;

	const struct line line = line_solve(&group->trend);
	const double start_w = line_at(&line, group->first_year);

	conclusion->span_years = span_years;
	conclusion->loss_per_year = -line.slope / start_w;
	conclusion->loss_margin = student_t95((size_t)line.count - 2) *
				  line.scatter / sqrt(line.spread_x) / start_w;
	if (span_years < SHORT_RECORD_YEARS)
		flags_set(&conclusion->flags, FLAG_SHORT_RECORD);
}

static struct conclusion conclude(const struct group *group, double median_w,
				  double tolerance)
{
	struct conclusion conclusion = {
		group, tally_mean(&group->comparable_w) / median_w - 1,
		NAN,   NAN,
		NAN,   .flags = group->flags
	};

	conclude_trend(&conclusion);
	text_add_outliers(&conclusion.outliers, &group->peers, tolerance);
	if (conclusion.outliers.length ||
	    fabs(conclusion.deviation) > tolerance)
		flags_set(&conclusion.flags, FLAG_STANDS_OUT);
	return conclusion;
}

static void write_row(struct row row, const char *column,
		      const struct conclusion *conclusion)
{
	const struct group *const group = conclusion->group;

	row_text(&row, *column ? column : "group", text_string(&group->name));
	row_digits(&row, "count", (double)group->tallies[SUM_PMP].count,
		   EXACT_DIGITS);
	row_digits(&row, "skipped", (double)group->skipped, EXACT_DIGITS);
	row_digits(&row, "simulated", (double)group->simulated, EXACT_DIGITS);
	for (size_t k = 0; k < SUM_COUNT; k++) {
		row_number(&row, sums[k].mean, tally_mean(&group->tallies[k]));
		row_number(&row, sums[k].deviation,
			   tally_deviation(&group->tallies[k]));
	}
	row_number(&row, "deviation_pct", 100 * conclusion->deviation);
	row_text(&row, "outliers", text_string(&conclusion->outliers));
	row_number(&row, "degradation_pctyr", 100 * conclusion->loss_per_year);
	row_number(&row, "degradation_ci95_pctyr",
		   100 * conclusion->loss_margin);
	row_number(&row, "span_years", conclusion->span_years);
	row_flags(&row, &conclusion->flags);
	row_end(&row);
}

static void write_title(struct text *out, const char *column,
			const struct group *group)
{
	const size_t count = group->tallies[SUM_PMP].count;

	if (*column) {
		escape_display(out, column, strlen(column));
		text_add_char(out, ' ');
		escape_display(out, text_string(&group->name),
			       group->name.length);
		text_add(out, ": ");
	}
	text_printf(out, "%zu sweep%s", count, count == 1 ? "" : "s");
	if (group->skipped)
		text_printf(out, ", and %zu without a Pmp", group->skipped);
	if (group->simulated)
		text_printf(out, " (%zu simulated)", group->simulated);
	text_add(out, count > 1 ? "; mean ± standard deviation\n\n" : "\n\n");
}

static void write_panel(struct text *out, const char *column,
			const struct conclusion *conclusion)
{
	const struct group *const group = conclusion->group;

	write_title(out, column, group);
	for (size_t k = 0; k < SUM_COUNT; k++) {
		text_printf(out, "  %-12s", sums[k].label);
		text_add_quantity(out, tally_mean(&group->tallies[k]),
				  sums[k].unit, 4);
		if (group->tallies[k].count > 1) {
			text_pad(out, DEVIATION_COLUMN);
			text_add(out, "± ");
			text_add_quantity(out,
					  tally_deviation(&group->tallies[k]),
					  sums[k].unit, 2);
		}
		text_add_char(out, '\n');
	}
	if (!isnan(conclusion->deviation))
		text_printf(out,
			    "  Peers       %+.1f %% from the median group\n",
			    100 * conclusion->deviation);
	if (!isnan(conclusion->loss_per_year))
		text_printf(
			out,
			"  Degradation %.2f ± %.2f %%/year (95 %% confidence, "
			"over %.1f years)\n",
			100 * conclusion->loss_per_year,
			100 * conclusion->loss_margin, conclusion->span_years);
	for (const char *at = text_string(&conclusion->outliers); *at;) {
		const size_t length = strcspn(at, ";");

		text_add(out, "  Stands out  ");
		escape_display(out, at, length);
		text_add_char(out, '\n');
		at += length + (at[length] == ';');
	}
	text_add_char(out, '\n');
}

void summary_write(struct text *out, const struct summary *summary,
		   enum format format, double peer_tolerance)
{
	const double median_w = median_group_w(summary, out);
	struct flags seen = { { 0 } };

	for (size_t k = 0; k < summary->count; k++) {
		struct conclusion conclusion =
			conclude(&summary->groups[k], median_w, peer_tolerance);

		if (format == FORMAT_TABLE) {
			write_panel(out, summary->column, &conclusion);
		} else {
			if (k == 0)
				write_row(row_begin(out, format, true),
					  summary->column, &conclusion);
			write_row(row_begin(out, format, false),
				  summary->column, &conclusion);
		}
		flags_merge(&seen, &conclusion.flags);
		text_release(&conclusion.outliers);
	}
	if (format == FORMAT_TABLE)
		write_warnings(out, &seen);
}
