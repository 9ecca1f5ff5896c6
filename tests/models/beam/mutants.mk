.PHONY: mutants
mutants: $(BUILD)/tests/models/beam/tool_first_failure ## break each sign of each force law; verify must fail
	@$(PYTHON) tests/models/beam/mutants.py $(BUILD) '$(CC) $(PROJECT_CFLAGS) $(KERNEL_CFLAGS)' '$(LIBRARY_LIBS)'
