/* The simulator against a circuit of the same parts in ngspice. The netlist has
 * the default module's diode parameters, not those fitted to its datasheet. */
#include "support/run.h"
#include "support/truth.h"

enum { MODULES = 3, STEPS = 100 };

struct circuit {
	double light_wm2[MODULES], capacitance_f, time_s, lifetime_s;
};

static void add_substring(struct text *net, int k, double light_wm2)
{
	struct true_device d = truth_device(&truth_test_module, light_wm2, 25);

	text_printf(net, "I%d n%d j%d %.9g\n", k, k, k, d.il_a);
	text_printf(net, "D%d j%d n%d cells\n", k, k, k);
	text_printf(net, "Rp%d j%d n%d %.9g\n", k, k, k, d.rsh_ohm / 3);
	text_printf(net, "Rs%d j%d n%d %.9g\n", k, k, k + 1, d.rs_ohm / 3);
	text_printf(net, "Vb%d n%d b%d 0.445\n", k, k, k);
	text_printf(net, "Db%d b%d n%d bypass\n", k, k, k + 1);
}

static void write_netlist(const struct circuit *circuit)
{
	struct text net = { 0 };

	text_add(&net, "string\nVground n0 0 0\n");
	for (int k = 0; k < 3 * MODULES; k++)
		add_substring(&net, k, circuit->light_wm2[k / 3]);
	text_printf(&net,
		    ".model cells D(IS=1e-10 N=%.9g TT=%g)\n"
		    ".model bypass D(IS=1e-8 N=0.01 RS=0.0103)\n"
		    "Vcoil coil 0 PWL(0 0 1u 1)\n"
		    "Vmeter n%d in 0\n"
		    "Brelay in top I=v(in,top)*v(coil)/0.1\nC1 top 0 %g\n"
		    ".ic v(top)=0\n"
		    ".options temp=25 tnom=25 reltol=1e-5 abstol=1e-6 "
		    "method=gear\n"
		    ".control\ntran %g %g 0 %g\nlinearize v(in) i(Vmeter)\n"
		    "wrdata spice.txt v(in) i(Vmeter)\nquit\n.endc\n.end\n",
		    1.56 / 3 / (8.617333262e-5 * 298.15), circuit->lifetime_s,
		    3 * MODULES, circuit->capacitance_f,
		    circuit->time_s / STEPS, circuit->time_s,
		    circuit->time_s / 4000);
	write_scratch("string.cir", text_string(&net));
	text_release(&net);
}

static void compare(struct circuit circuit)
{
	if (run("command -v ngspice").status != 0)
		cr_skip_test("ngspice is not installed; run make setup test");
	write_netlist(&circuit);

	const char *spice = output_of(
		"ngspice -n -b string.cir >&2 && echo voltage_V,current_A && "
		"awk '{ print $2 \",\" $4 }' spice.txt");
	const char *ours = output_of(
		"ivsweep --simulate --series %d --irradiance %g,%g,%g "
		"--capacitance %g --time %g --carrier-lifetime %g --samples %d "
		"--cable-resistance 0.1",
		MODULES, circuit.light_wm2[0], circuit.light_wm2[1],
		circuit.light_wm2[2], circuit.capacitance_f, circuit.time_s,
		circuit.lifetime_s, STEPS + 1);

	/* At time 0, ngspice's relay is still open. */
	cr_assert_eq(csv_rows(spice), STEPS + 1);
	for (size_t k = 1; k <= STEPS; k++) {
		assert_within(csv_number(ours, k, "voltage_V"),
			      csv_number(spice, k, "voltage_V"), 1e-3 * 118);
		assert_within(csv_number(ours, k, "current_A"),
			      csv_number(spice, k, "current_A"), 1e-3 * 9.7);
	}
}

Test(ngspice, agrees_on_an_evenly_lit_string)
{
	compare((struct circuit){ { 1000, 1000, 1000 }, 3.7e-3, 0.08, 0 });
}

Test(ngspice, agrees_on_a_shaded_string)
{
	compare((struct circuit){ { 1000, 600, 300 }, 3.7e-3, 0.12, 0 });
}

Test(ngspice, agrees_on_cells_that_store_charge)
{
	compare((struct circuit){ { 1000, 1000, 1000 }, 1e-3, 0.02, 2e-4 });
}
