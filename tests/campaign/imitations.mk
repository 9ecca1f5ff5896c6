# A library that the tests preload into the command.
IMITATIONS := $(BUILD)/tests/campaign/imitations.so
test-programs test-python: $(IMITATIONS)

$(IMITATIONS): %.so: %.o
	@$(LINK) -shared $< -ldl -o $@
