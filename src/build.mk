# Compiles the library and the command.

PROJECT_CFLAGS := -std=c11 -D_GNU_SOURCE -Wall -Wextra -pthread -fPIC -Iinclude -Isrc
COMPILE = $(CC) $(PROJECT_CFLAGS) $(LIBRARY_CFLAGS) $(CPPFLAGS) $(CFLAGS) -MMD -MP
LINK = $(CC) -pthread $(CFLAGS) $(LDFLAGS)

# A time stepper is one source, compiled once for each instruction set.
KERNELS := scalar generic $(if $(filter x86_64,$(shell uname -m)),avx2 avx512)
KERNEL_CFLAGS := -fno-math-errno -ffp-contract=off
KERNEL_scalar := -DLANES=1
KERNEL_generic := -DLANES=2
KERNEL_avx2 := -DLANES=4 -mavx2 -mfma
KERNEL_avx512 := -DLANES=8 -mavx512f -mfma

CLI_OBJECTS := $(patsubst %.c,$(BUILD)/%.o,$(wildcard src/cli/*.c)) $(BUILD)/example.o
# The sources in folders named `kernel`, each of which gives FOLDER/NAME/KERNEL.o.
KERNEL_SOURCES := $(shell find src -path '*/kernel/*.c' | sort)
SOURCES := $(filter-out src/cli/% $(KERNEL_SOURCES),$(shell find src -name '*.c' | sort))
kernel_objects = $(foreach kernel,$(1),$(KERNEL_SOURCES:%.c=$(BUILD)/%/$(kernel).o))
LIBRARY_OBJECTS := $(SOURCES:%.c=$(BUILD)/%.o) $(call kernel_objects,$(KERNELS))

$(BUILD)/%.o: %.c | $(AFTER_SETUP)
	@mkdir -p $(@D)
	@echo "  CC  $<"
	@$(COMPILE) -c $< -o $@

define KERNEL_RULE
$(BUILD)/$(1:.c=)/%.o: $(1) | $(AFTER_SETUP)
	@mkdir -p $$(@D)
	@echo "  CC  $$< ($$*)"
	@$$(COMPILE) $(KERNEL_CFLAGS) $$(KERNEL_$$*) -DKERNEL=$$* -c $$< -o $$@
endef
$(foreach source,$(KERNEL_SOURCES),$(eval $(call KERNEL_RULE,$(source))))

# `init --from` carries the examples: each file becomes an array of its bytes.
$(BUILD)/example.o: $(addprefix input/horizontal,.ini _survey.csv _parts.csv _log.csv) input/casing.ini | $(AFTER_SETUP)
	@mkdir -p $(@D)
	@for file in $^; do echo "const char cli_$$(basename $$file | tr . _)[] = {"; \
	    od -An -v -td1 $$file | sed 's/[0-9][0-9]*/&,/g'; echo '0};'; done | \
	    $(CC) -x c -c - -o $@

$(BUILD)/libdrillmc.a: $(LIBRARY_OBJECTS)
	@rm -f $@
	@$(AR) qcs $@ $^

$(BUILD)/drillmc: $(CLI_OBJECTS) $(BUILD)/libdrillmc.a
	@echo "  LD  $@"
	@$(LINK) $^ $(LIBRARY_LIBS) -o $@

-include $(shell find $(BUILD)/src $(BUILD)/tests -name '*.d' 2>/dev/null)
