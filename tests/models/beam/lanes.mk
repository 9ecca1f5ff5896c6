KERNEL_eight := -DLANES=8 -Wno-psabi
$(BUILD)/tests/models/beam/test_lanes: $(call kernel_objects,eight)
