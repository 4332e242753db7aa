TEST_OBJECTS += $(call objects,tests/analysis/sweeps.c)
