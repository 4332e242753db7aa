# Everything that is built goes under $(BUILD). `make help` lists the targets.

VERSION := 0.1.0
BUILD ?= build
CFLAGS ?= -O2 -g

WARNINGS := -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wformat=2 \
	-Wstrict-prototypes -Wmissing-prototypes -Wwrite-strings -Wcast-qual \
	-Wundef -Wvla
# No fused multiply-add, so that every machine prints the same digits.
LANGUAGE := -std=c11 -ffp-contract=off -fno-math-errno -pthread
DEFINES := -D_XOPEN_SOURCE=700 -D_FILE_OFFSET_BITS=64 -Icommon \
	-DIVTRACE_VERSION='"$(VERSION)"'
# Fortified calls need the optimiser, and the user may have chosen a level.
FORTIFY := $(if $(findstring _FORTIFY_SOURCE,$(CPPFLAGS) $(CFLAGS)),,$(if \
	$(filter-out -O0,$(filter -O%,$(CFLAGS))),-U_FORTIFY_SOURCE -D_FORTIFY_SOURCE=2))
HARDEN_CFLAGS ?= -fPIE -fstack-protector-strong $(FORTIFY)
HARDEN_LDFLAGS ?= -pie -Wl,-z,relro,-z,now

COMPILE = $(CC) $(LANGUAGE) $(DEFINES) $(WARNINGS) $(HARDEN_CFLAGS) $(CPPFLAGS) $(CFLAGS)
LINK = $(CC) -pthread $(CFLAGS) $(HARDEN_LDFLAGS) $(LDFLAGS)
LIBS = -lcsv -lm $(LDLIBS)

objects = $(patsubst %.c,$(BUILD)/obj/%.o,$(1))
program_sources = $(sort $(wildcard cmd/$(1)/*.c cmd/$(1)/*/*.c))

NAMES := $(patsubst cmd/%/main.c,%,$(sort $(wildcard cmd/*/main.c)))
PROGRAMS := $(NAMES:%=$(BUILD)/bin/%)
COMMON_SOURCES := $(sort $(wildcard common/*/*.c common/*/*/*.c))
COMMON := $(BUILD)/libivtrace.a

.PHONY: all setup demo help clean
.DELETE_ON_ERROR:

all: $(PROGRAMS) ## build the programs in build/bin

# `make -j setup demo` must not compile before the packages are there.
AFTER_SETUP := $(filter setup,$(MAKECMDGOALS))

$(BUILD)/obj/%.o: %.c Makefile | $(AFTER_SETUP)
	@mkdir -p $(@D)
	$(COMPILE) -MMD -MP -c -o $@ $<

$(COMMON): $(call objects,$(COMMON_SOURCES))
	$(RM) $@
	$(AR) rcs $@ $^

$(BUILD)/bin/ivsweep: LIBS += -lserialport

.SECONDEXPANSION:
$(PROGRAMS): $(BUILD)/bin/%: $$(call objects,$$(call program_sources,$$*)) $(COMMON)
	@mkdir -p $(@D)
	$(LINK) -o $@ $^ $(LIBS)

setup: ## install the packages that are missing (apt), or name them
	@.ci/setup build $(filter test bench fuzz deb,$(MAKECMDGOALS))

demo: all ## size, simulate, analyse, translate and draw one sweep
	@PATH="$(abspath $(BUILD))/bin:$$PATH" samples/demo.sh $(BUILD)/demo

help: ## list these targets
	@sed -n 's/^\([a-z]*\):.*## /\1\t/p' $(filter-out %.d,$(MAKEFILE_LIST))

clean: ## remove what was built
	$(RM) -r $(BUILD)

include $(wildcard samples/*/rules.mk tests/*/rules.mk) tests/rules.mk
-include $(shell find $(BUILD)/obj -name '*.d' 2>/dev/null)
