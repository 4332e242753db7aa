#include "chart.h"

#include "num/stats.h"

/* The least that is shown; marks widen it by whole decades. */
#define FROM_V 10.0
#define TO_V 1000.0
#define FROM_A 0.1
#define TO_A 100.0

#define SLACK 1e-6 /* values this close are one, but for rounding */

struct chart_point {
	double voc_v, isc_a, capacitance_f, time_s;
	enum sizing_method method;
	bool marked;
};

static void add_point(struct row row, struct chart_point point)
{
	row_number(&row, "voc_V", point.voc_v);
	row_number(&row, "isc_A", point.isc_a);
	row_number(&row, "capacitance_F", point.capacitance_f);
	row_number(&row, "sweep_time_s", point.time_s);
	row_text(&row, "method", size_method_names[point.method]);
	row_number(&row, "marked", point.marked);
	row_end(&row);
}

static void widen(double *least, double *most, double value)
{
	*least = lesser(*least, pow(10, floor(log10(value) + SLACK)));
	*most = greater(*most, pow(10, ceil(log10(value) - SLACK)));
}

void size_chart_add(struct size_chart *chart, const struct sized *sized,
		    bool marked)
{
	const struct design *const design = &sized->design;

	if (chart->siemens_per_farad == 0) {
		chart->method = sized->method;
		chart->siemens_per_farad =
			design->isc_a / design->voc_v / design->capacitance_f;
		chart->least_v = FROM_V;
		chart->most_v = TO_V;
		chart->least_a = FROM_A;
		chart->most_a = TO_A;
	}
	if (!marked)
		return;
	widen(&chart->least_v, &chart->most_v, design->voc_v);
	widen(&chart->least_a, &chart->most_a, design->isc_a);
	add_point(row_begin(&chart->marks, chart->format, false),
		  (struct chart_point){ design->voc_v, design->isc_a,
					design->capacitance_f, chart->time_s,
					sized->method, true });
}

/* The next of 1, 2, 5, 10... that is clearly above a value. */
static double next_round(double value)
{
	const double above = value * (1 + SLACK);
	const double decade = pow(10, floor(log10(above)));

	return decade * (above < 2 * decade ? 2 : above < 5 * decade ? 5 : 10);
}

/* From edge to edge of the chart, with a point at each round voltage. */
static void add_line(struct text *out, const struct size_chart *chart,
		     double capacitance_f)
{
	const double conductance_s = capacitance_f * chart->siemens_per_farad;
	const double end_v =
		lesser(chart->most_v, chart->most_a / conductance_s);
	double voc_v = greater(chart->least_v, chart->least_a / conductance_s);

	for (;;) {
		add_point(row_begin(out, chart->format, false),
			  (struct chart_point){ voc_v, conductance_s * voc_v,
						capacitance_f, chart->time_s,
						chart->method, false });
		if (voc_v * (1 + SLACK) >= end_v)
			return;
		voc_v = lesser(next_round(voc_v), end_v);
	}
}

void size_chart_write(struct text *out, const struct size_chart *chart)
{
	if (chart->siemens_per_farad == 0)
		return;

	const double most_f =
		chart->most_a / chart->least_v / chart->siemens_per_farad;
	double capacitance_f = next_round(chart->least_a / chart->most_v /
					  chart->siemens_per_farad);

	add_point(row_begin(out, chart->format, true),
		  (struct chart_point){ 0 });
	while (capacitance_f * (1 + SLACK) < most_f) {
		add_line(out, chart, capacitance_f);
		capacitance_f = next_round(capacitance_f);
	}
	text_add(out, text_string(&chart->marks));
	out->failed |= chart->marks.failed;
}
