# The reference front-end of ivtrace-protocol(7), on a simulated board.

FRONTEND := $(BUILD)/bin/ivtrace-frontend
FRONTEND_DEVICE := $(call objects,$(wildcard samples/frontend/device*.c) \
	samples/frontend/frame.c)
FRONTEND_PARTS := $(FRONTEND_DEVICE) \
	$(call objects,$(addprefix samples/frontend/,simulated_board.c terminal.c))

# With only the compiler's own headers, the device half cannot use a library.
$(FRONTEND_DEVICE): LANGUAGE += -ffreestanding -nostdinc \
	-isystem $(shell $(CC) -print-file-name=include)

$(FRONTEND): $(FRONTEND_PARTS) $(call objects,samples/frontend/main.c) $(COMMON)
	@mkdir -p $(@D)
	$(LINK) -o $@ $^ $(LIBS)

all: $(FRONTEND)
