# Everything that is built goes under $(BUILD). `make help` lists the targets.

VERSION := 0.1.0
BUILD ?= build
CFLAGS ?= -O2 -g

PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
DATADIR ?= $(PREFIX)/share
MANDIR ?= $(DATADIR)/man
ZSHDIR ?= $(DATADIR)/zsh/site-functions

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
WITH_PROGRAMS := PATH="$(abspath $(BUILD))/bin:$$PATH"

.PHONY: all setup demo install uninstall dist deb completions samples help clean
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
	@$(WITH_PROGRAMS) samples/demo.sh $(BUILD)/demo

# The programs, and the simulated tracer with which users try them.
INSTALLED := $(NAMES) ivtrace-frontend
MANUALS := $(wildcard man/*.[157])
SHARE = $(DESTDIR)$(DATADIR)
BASH_COMPLETIONS = $(SHARE)/bash-completion/completions
FISH_COMPLETIONS = $(SHARE)/fish/vendor_completions.d
manual_path = "$(DESTDIR)$(MANDIR)/man$(subst .,,$(suffix $(1)))/$(notdir $(1))"

install: all ## install under PREFIX (/usr/local), within DESTDIR
	install -d "$(DESTDIR)$(BINDIR)" "$(SHARE)/ivtrace/samples/frontend" \
		$(foreach section,1 5 7,"$(DESTDIR)$(MANDIR)/man$(section)") \
		"$(BASH_COMPLETIONS)" "$(FISH_COMPLETIONS)" "$(DESTDIR)$(ZSHDIR)"
	install -m 755 $(INSTALLED:%=$(BUILD)/bin/%) "$(DESTDIR)$(BINDIR)"
	$(foreach page,$(MANUALS),install -m 644 $(page) $(call manual_path,$(page)) &&) \
		ln -sf ../man7/ivtrace-protocol.7 $(call manual_path,ivtrace-frontend.1)
	install -m 755 samples/*.sh "$(SHARE)/ivtrace/samples"
	install -m 644 samples/*.csv samples/*.awk "$(SHARE)/ivtrace/samples"
	install -m 644 samples/frontend/*.[ch] "$(SHARE)/ivtrace/samples/frontend"
	install -m 644 completions/_ivtrace "$(DESTDIR)$(ZSHDIR)"
	for name in $(NAMES); do \
		install -m 644 completions/ivtrace.bash "$(BASH_COMPLETIONS)/$$name" && \
		install -m 644 completions/ivtrace.fish "$(FISH_COMPLETIONS)/$$name.fish" || exit; \
	done

uninstall: ## remove what `make install` placed
	$(RM) $(INSTALLED:%="$(DESTDIR)$(BINDIR)/%") "$(DESTDIR)$(ZSHDIR)/_ivtrace" \
		$(foreach page,$(MANUALS) ivtrace-frontend.1,$(call manual_path,$(page))) \
		$(NAMES:%="$(BASH_COMPLETIONS)/%") $(NAMES:%="$(FISH_COMPLETIONS)/%.fish")
	$(RM) -r "$(SHARE)/ivtrace"

dist: ## make a source tarball in build
	@mkdir -p $(BUILD)
	tar -czf $(BUILD)/ivtrace-$(VERSION).tar.gz --sort=name --owner=0 --group=0 \
		--transform 's|^|ivtrace-$(VERSION)/|' .ci .clang-format .clang-tidy \
		.gitignore Makefile README.md cmd common completions man samples tests

deb: all ## make a Debian package in build
	$(RM) -r $(BUILD)/package
	$(MAKE) install DESTDIR=$(BUILD)/package PREFIX=/usr \
		ZSHDIR=/usr/share/zsh/vendor-completions
	.ci/deb $(BUILD)/package $(VERSION)

completions: all ## write the shell completions again from the option tables
	$(WITH_PROGRAMS) completions/generate.sh bash >completions/ivtrace.bash
	$(WITH_PROGRAMS) completions/generate.sh zsh >completions/_ivtrace
	$(WITH_PROGRAMS) completions/generate.sh fish >completions/ivtrace.fish

samples: all ## simulate the sample sweeps again, and draw the README's figure
	cd samples && $(WITH_PROGRAMS) ./simulate.sh

help: ## list these targets
	@sed -n 's/^\([a-z]*\):.*## /\1\t/p' $(filter-out %.d,$(MAKEFILE_LIST))

clean: ## remove what was built
	$(RM) -r $(BUILD)

include $(wildcard samples/*/rules.mk tests/*/rules.mk) tests/rules.mk
-include $(shell find $(BUILD)/obj -name '*.d' 2>/dev/null)
