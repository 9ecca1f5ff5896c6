KERNEL_eight := -DLANES=8 -Wno-psabi
$(BUILD)/tests/rom/test_lanes: $(BUILD)/kernel/eight.o $(BUILD)/paired/eight.o
