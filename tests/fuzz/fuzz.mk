# libFuzzer under AddressSanitizer and UBSan. tests/fuzz/fuzz_NAME.c starts from seeds/NAME.

# For each target. With FUZZ_SEED=0 every run tries something new.
FUZZ_SECONDS ?= 5
FUZZ_SEED ?= 1

FUZZ_NAMES := $(patsubst tests/fuzz/fuzz_%.c,%,$(wildcard tests/fuzz/fuzz_*.c))
# The list of models brings the tables of keys, and with them all else that a model calls. The time
# steppers and the solvers, which no reader runs, come from the ordinary library.
FUZZ_SOURCES := $(wildcard $(foreach folder,base case store well models models/*,src/$(folder)/*.c))
FUZZ_OBJECTS := $(FUZZ_SOURCES:%.c=$(BUILD)/fuzz/%.o)
FUZZ_CC = OMPI_CC=clang MPICH_CC=clang $(CC) $(PROJECT_CFLAGS) -Itests $(LIBRARY_CFLAGS) $(SANITIZE)

.PHONY: fuzz setup-fuzz
fuzz: $(FUZZ_NAMES:%=fuzz-%) ## fuzz the readers, each for FUZZ_SECONDS (installs clang)

setup-fuzz: | $(AFTER_SETUP)
	$(call apt_install,clang libclang-rt-14-dev)

$(BUILD)/fuzz/%.o: %.c | setup-fuzz
	@mkdir -p $(@D)
	@$(FUZZ_CC) -fsanitize=fuzzer-no-link -MMD -MP -c $< -o $@

$(BUILD)/fuzz/readers.a: $(FUZZ_OBJECTS)
	@rm -f $@
	@$(AR) qcs $@ $^

$(FUZZ_NAMES:%=$(BUILD)/fuzz/fuzz_%): $(BUILD)/fuzz/%: $(BUILD)/fuzz/tests/fuzz/%.o $(BUILD)/fuzz/readers.a \
    $(BUILD)/libdrillmc.a
	@$(FUZZ_CC) -fsanitize=fuzzer -Wl,--start-group $^ -Wl,--end-group -Wl,--as-needed $(LIBRARY_LIBS) -o $@

# An input that fails is kept beside the log; give it to the target to see the fault again.
.PHONY: $(FUZZ_NAMES:%=fuzz-%)
$(FUZZ_NAMES:%=fuzz-%): fuzz-%: $(BUILD)/fuzz/fuzz_%
	@rm -rf $<.corpus && mkdir $<.corpus
	@$(if $(filter case,$*),cp input/*.ini $<.corpus)
	@$< -seed=$(FUZZ_SEED) -max_total_time=$(FUZZ_SECONDS) -max_len=4096 -timeout=30 \
	    -artifact_prefix=$<. $<.corpus $(wildcard tests/fuzz/seeds/$*) >$<.log 2>&1 || \
	    { tail -n 60 $<.log; exit 1; }
	@echo "fuzz $*: $$(tail -n 1 $<.log)"

-include $(wildcard $(BUILD)/fuzz/*/*/*.d $(BUILD)/fuzz/*/*/*/*.d)
