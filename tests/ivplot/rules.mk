TEST_OBJECTS += $(call objects,tests/ivplot/plots.c)
