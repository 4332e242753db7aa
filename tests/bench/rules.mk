# `make bench` measures speed, memory and accuracy beside the baselines.
# BENCH names some of its parts; PYTHON needs pandas and scipy, and may have pvlib.

PYTHON ?= /usr/bin/python3
BENCH_TOOLS := $(addprefix $(BUILD)/bench/,archive floor confusion)

$(BENCH_TOOLS): $(BUILD)/bench/%: $(BUILD)/obj/tests/bench/%.o \
		$(call objects,tests/analysis/sweeps.c tests/support/truth.c) $(COMMON)
	@mkdir -p $(@D)
	$(LINK) -o $@ $^ $(LIBS)

TEST_NEEDS += $(BENCH_TOOLS)

.PHONY: bench
bench: all $(BENCH_TOOLS) ## measure speed, memory and accuracy; BENCH=speed picks a part
	$(PYTHON) -B tests/bench/bench.py $(BUILD) $(BENCH)
