# Fake tracers for the runner, and the shims that are preloaded into ivsweep.

TEST_OBJECTS += $(call objects,$(wildcard tests/ivsweep/fake*.c)) $(FRONTEND_PARTS)
TEST_NEEDS += $(BUILD)/tests/serial_shim.so $(BUILD)/tests/port_list_shim.so

$(BUILD)/tests/%_shim.so: tests/ivsweep/%_shim.c
	@mkdir -p $(@D)
	$(CC) -std=c11 -Wall -Wextra -shared -fPIC -o $@ $< -ldl
