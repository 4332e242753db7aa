# Fake tracers for the runner, and the shim that is preloaded into ivsweep.

SERIAL_SHIM := $(BUILD)/tests/serial_shim.so

TEST_OBJECTS += $(call objects,$(wildcard tests/ivsweep/fake*.c)) $(FRONTEND_PARTS)
TEST_NEEDS += $(SERIAL_SHIM)

$(SERIAL_SHIM): tests/ivsweep/serial_shim.c
	@mkdir -p $(@D)
	$(CC) -std=c11 -Wall -Wextra -shared -fPIC -o $@ $< -ldl
