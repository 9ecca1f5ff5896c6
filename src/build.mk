# Compiles the library and the command.

PROJECT_CFLAGS := -std=c11 -D_GNU_SOURCE -Wall -Wextra -fPIC -Iinclude -Isrc
COMPILE = $(CC) $(PROJECT_CFLAGS) $(LIBRARY_CFLAGS) $(CPPFLAGS) $(CFLAGS) -MMD -MP
LINK = $(CC) $(CFLAGS) $(LDFLAGS)

# The one kernel source is compiled once for each instruction set.
KERNELS := scalar generic $(if $(filter x86_64,$(shell uname -m)),avx2 avx512)
KERNEL_CFLAGS := -fno-math-errno -ffp-contract=off
KERNEL_scalar := -DLANES=1
KERNEL_generic := -DLANES=2
KERNEL_avx2 := -DLANES=4 -mavx2 -mfma
KERNEL_avx512 := -DLANES=8 -mavx512f -mfma

CLI_OBJECTS := $(patsubst %.c,$(BUILD)/%.o,$(wildcard src/cli/*.c))
LIBRARY_OBJECTS := $(filter-out $(CLI_OBJECTS),$(patsubst %.c,$(BUILD)/%.o,$(wildcard src/*/*.c))) \
    $(KERNELS:%=$(BUILD)/kernel/%.o) $(KERNELS:%=$(BUILD)/paired/%.o)

$(BUILD)/%.o: %.c | $(AFTER_SETUP)
	@mkdir -p $(@D)
	@echo "  CC  $<"
	@$(COMPILE) -c $< -o $@

define COMPILE_KERNEL
@mkdir -p $(@D)
@echo "  CC  $< ($*)"
@$(COMPILE) $(KERNEL_CFLAGS) $(KERNEL_$*) -DKERNEL=$* -c $< -o $@
endef

$(BUILD)/kernel/%.o: src/rom/kernel/kernel.c | $(AFTER_SETUP)
	$(COMPILE_KERNEL)

$(BUILD)/paired/%.o: src/rom/kernel/paired.c | $(AFTER_SETUP)
	$(COMPILE_KERNEL)

$(BUILD)/libdrillmc.a: $(LIBRARY_OBJECTS)
	@rm -f $@
	@$(AR) qcs $@ $^

$(BUILD)/drillmc: $(CLI_OBJECTS) $(BUILD)/libdrillmc.a
	@echo "  LD  $@"
	@$(LINK) $^ $(LIBRARY_LIBS) -o $@

-include $(wildcard $(BUILD)/kernel/*.d $(BUILD)/paired/*.d $(BUILD)/src/*/*.d $(BUILD)/tests/*/*.d)
