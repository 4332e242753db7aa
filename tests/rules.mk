# One Criterion runner holds every tests/*/test_*.c. A folder's own rules.mk
# adds to TEST_NEEDS what its tests run, and to TEST_OBJECTS what they link.

TEST_SOURCES := $(sort $(wildcard tests/support/*.c tests/*/test_*.c))
TEST_RUNNER := $(BUILD)/tests/run
TEST_DEFINES := -Itests -Icmd -Isamples -DTEST_ROOT='"$(CURDIR)"' \
	-DTEST_BUILD='"$(abspath $(BUILD))"'

# The programs without their main(), for unit tests of their parts.
TEST_PARTS := $(BUILD)/tests/libparts.a

$(BUILD)/obj/tests/%.o: DEFINES += $(TEST_DEFINES)
$(BUILD)/obj/tests/%.o: WARNINGS := -Wall -Wextra -Wshadow

$(TEST_PARTS): $(call objects,$(filter-out %/main.c,$(foreach \
		name,$(NAMES),$(call program_sources,$(name)))))
	@mkdir -p $(@D)
	$(RM) $@
	$(AR) qcs $@ $^

$(TEST_RUNNER): $(call objects,$(TEST_SOURCES)) $(TEST_OBJECTS) $(TEST_PARTS) $(COMMON)
	$(LINK) -o $@ $^ -lcriterion -lserialport $(LIBS)

.PHONY: test lint-flags
test: all $(TEST_RUNNER) $(TEST_NEEDS) ## run the tests; ONLY='suite/*' picks some
	@test -d ../shared || echo 'No ../shared: the tests on its files are skipped.'
	$(TEST_RUNNER) --jobs 4 $(if $(ONLY),--filter '$(ONLY)') $(TEST_FLAGS)

# The compiler flags that the linters need, one a line.
lint-flags:
	@printf '%s\n' -std=c11 $(DEFINES) $(TEST_DEFINES)
