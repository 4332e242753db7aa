# `make fuzz` builds every tests/fuzz/fuzz_NAME.c with libFuzzer, ASan and
# UBSan, and runs each for FUZZ_SECONDS; FUZZ=NAME picks some. A target starts
# from tests/fuzz/seeds/NAME/ and uses tests/fuzz/NAME.dict, if they exist.
# What it learns, and any input that fails, is kept in $(BUILD)/fuzz.

FUZZ ?= $(patsubst tests/fuzz/fuzz_%.c,%,$(sort $(wildcard tests/fuzz/fuzz_*.c)))
FUZZ_SECONDS ?= 600
FUZZ_CC ?= clang
FUZZ_BUILD := $(BUILD)/fuzz
FUZZ_CFLAGS := -O1 -g -fsanitize=address,undefined,fuzzer-no-link \
	-fno-sanitize-recover=all

# An archive, so that a target links only the parts that it calls.
FUZZ_PARTS := $(BUILD)/libfuzzed.a
FUZZ_SOURCES := $(filter-out %/main.c,$(wildcard samples/frontend/*.c) \
	$(foreach name,$(NAMES),$(call program_sources,$(name))))

$(FUZZ_PARTS): $(call objects,$(FUZZ_SOURCES))
	$(RM) $@
	$(AR) qcs $@ $^

$(BUILD)/fuzz_%: $(BUILD)/obj/tests/fuzz/fuzz_%.o $(FUZZ_PARTS) $(COMMON)
	$(LINK) -fsanitize=fuzzer -o $@ $^ -lserialport $(LIBS)

.PRECIOUS: $(BUILD)/obj/tests/fuzz/%.o
.PHONY: fuzz
fuzz: ## fuzz the parsers for FUZZ_SECONDS each; FUZZ=reader picks one
	$(MAKE) BUILD=$(FUZZ_BUILD) CC=$(FUZZ_CC) CFLAGS='$(FUZZ_CFLAGS)' \
		HARDEN_CFLAGS=-fPIE $(FUZZ:%=$(FUZZ_BUILD)/fuzz_%)
	set -e; for name in $(FUZZ); do \
		mkdir -p $(FUZZ_BUILD)/corpus/$$name; \
		seeds=tests/fuzz/seeds/$$name dict=tests/fuzz/$$name.dict; \
		$(FUZZ_BUILD)/fuzz_$$name -max_total_time=$(FUZZ_SECONDS) \
			-timeout=20 -max_len=4096 -print_final_stats=1 \
			-artifact_prefix=$(FUZZ_BUILD)/$$name- \
			$$(test ! -f $$dict || echo -dict=$$dict) \
			$(FUZZ_BUILD)/corpus/$$name \
			$$(test ! -d $$seeds || echo $$seeds); \
	done
