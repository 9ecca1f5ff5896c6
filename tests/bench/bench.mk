# The benchmark. Its one-lane code and its peak loop get all of this processor's instructions.

NATIVE := $(KERNEL_CFLAGS) -march=native
KERNEL_narrow := -DLANES=1 -march=native
$(BUILD)/tests/bench/peak.o: PROJECT_CFLAGS += $(NATIVE)

$(BUILD)/tests/bench/forces.o: src/models/beam/rom/forces.c
	@mkdir -p $(@D)
	@$(COMPILE) $(NATIVE) -c $< -o $@

$(BUILD)/tests/bench/kernels $(BUILD)/tests/bench/rod: $(BUILD)/tests/bench/peak.o $(call kernel_objects,narrow)
$(BUILD)/tests/bench/rivals: $(BUILD)/tests/bench/forces.o
BENCHMARKS := $(addprefix $(BUILD)/tests/bench/,rod kernels rivals batch)
$(BENCHMARKS): %: %.o $(BUILD)/tests/bench/timing.o $(BUILD)/libdrillmc.a
	@$(LINK) $(filter %.o,$^) $(BUILD)/libdrillmc.a $(LIBRARY_LIBS) -o $@

$(BUILD)/tests/bench/counting.so: %.so: %.o
	@$(LINK) -shared $< -ldl -o $@

.PHONY: bench
bench: $(BUILD)/drillmc $(BENCHMARKS) $(BUILD)/tests/bench/counting.so ## speed and memory; run it on an idle machine
	@$(PYTHON) tests/bench/bench.py $(abspath $(BUILD)) $(BENCH)
