TEST_OBJECTS += $(call objects,tests/ivstc/fixtures.c)
