TEST_OBJECTS += $(call objects,tests/reader/reading.c)
